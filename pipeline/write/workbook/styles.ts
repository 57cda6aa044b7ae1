import { element } from "../markup.js";

// The looks that a cell can have, and the part of a workbook that defines them.

interface Look {
  readonly format?: string;
  readonly face?: "b" | "i";
  readonly sizePt?: number;
  readonly colour?: string;
  readonly fill?: string;
  readonly wraps?: boolean;
  readonly align?: "left" | "right";
}

const HEADER = { face: "b", colour: "FFFFFF", fill: "1F3864" } as const;
const FAILED = { face: "b", colour: "9C0006", fill: "FFC7CE" } as const;
const WARNED = { face: "i", colour: "6B4700", fill: "FFEB9C" } as const;

const LOOKS = {
  plain: {},
  header: { ...HEADER, wraps: true },
  numberHeader: { ...HEADER, wraps: true, align: "right" },
  degreesHeader: { format: 'General"°"', ...HEADER, align: "right" },
  title: { face: "b", sizePt: 15, colour: "1F3864" },
  label: { face: "b" },
  prose: { wraps: true },
  /** What is typed into it stays as typed, as an id such as 007 must. */
  text: { format: "@" },
  /** A filed value, with at least one decimal. */
  filed: { format: "0.0#####" },
  whole: { format: "#,##0" },
  twoDecimals: { format: "0.00" },
  /** A cell of the power table, with room for the mark of one that lies above the filed maximum. */
  power: { format: "0.00_*" },
  aboveFiled: { format: '0.00"*"', face: "i", colour: "595959", fill: "E7E6E6" },
  filedPower: { format: "0.00_*", face: "b" },
  threeDecimals: { format: "0.000" },
  // The mark is in the format, so it shows in print and to any eye, and the value stays a plain word.
  failed: { format: 'General;General;General;"✗ "@', ...FAILED },
  failedStarred: { format: 'General;General;General;"✗ "@"*"', ...FAILED },
  starred: { format: 'General;General;General;@"*"', ...WARNED },
  warned: WARNED,
} as const satisfies Record<string, Look>;

export type Style = keyof typeof LOOKS;

export const STYLE_INDEX = Object.fromEntries(
  Object.keys(LOOKS).map((style, i) => [style, i]),
) as Readonly<Record<Style, number>>;

const FIRST_OWN_FORMAT = 164;
const BUILT_IN_FORMATS: Readonly<Record<string, number>> = {
  General: 0,
  "0.00": 2,
  "#,##0": 3,
  "@": 49,
};

/** An element that counts its items, and may not be empty. */
export const listOf = (name: string, items: readonly string[]): string =>
  items.length === 0 ? "" : element(name, { count: items.length }, items.join(""));

const fillOf = (patternType: string, colour = ""): string =>
  element("fill", {}, element("patternFill", { patternType }, colour));

/** The content of styles.xml, in the order of ECMA-376 Part 1, § 18.8.39. */
export function stylesXml(): string {
  const [formats, fonts] = [[] as string[], [] as string[]];
  // Excel takes the first two fills to be these, whatever the file says.
  const fills = [fillOf("none"), fillOf("gray125")];
  const cellFormats = Object.values<Look>(LOOKS).map((look) => {
    const { format = "General", face, sizePt = 11, colour = "000000", fill } = look;
    const numFmtId = BUILT_IN_FORMATS[format] ?? FIRST_OWN_FORMAT + formats.length;
    if (numFmtId >= FIRST_OWN_FORMAT)
      formats.push(element("numFmt", { numFmtId, formatCode: format }));
    fonts.push(
      `<font>${face ? `<${face}/>` : ""}<sz val="${sizePt}"/><color rgb="FF${colour}"/><name val="Calibri"/><family val="2"/></font>`,
    );
    if (fill) fills.push(fillOf("solid", `<fgColor rgb="FF${fill}"/><bgColor indexed="64"/>`));
    const ids = { numFmtId, fontId: fonts.length - 1, fillId: fill ? fills.length - 1 : 0 };
    const applied = { applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyAlignment: 1 };
    const alignment = { horizontal: look.align, vertical: "top", wrapText: look.wraps && 1 };
    return element(
      "xf",
      { ...ids, borderId: 0, xfId: 0, ...applied },
      element("alignment", alignment),
    );
  });
  return [
    listOf("numFmts", formats),
    listOf("fonts", fonts),
    listOf("fills", fills),
    listOf("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
    listOf("cellStyleXfs", [
      '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"><alignment vertical="top"/></xf>',
    ]),
    listOf("cellXfs", cellFormats),
    listOf("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ].join("");
}
