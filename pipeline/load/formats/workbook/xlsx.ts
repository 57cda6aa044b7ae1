import { posix } from "node:path";
import { quoted } from "../../../support/text.js";
import { attribute, isTrue, type Attributes, type Parts } from "./parts.js";
import {
  DATE_FORMAT,
  namesSpreadsheetProgram,
  type SheetCheck,
  type StoredBook,
  type StoredSheet,
} from "./stored.js";
import { isOwnText, readCells, unescaped } from "./xlsx-cells.js";

// Finds the sheets of an .xlsx or .xlsm, and what their cells refer to. See ECMA-376, part 1, §18.

interface Relation {
  readonly id: string | undefined;
  /** The last word of its type, such as "worksheet". */
  readonly type: string;
  readonly path: string;
}

/** The parts that a part refers to, or that the whole file does if `owner` is empty. */
async function relationsOf(parts: Parts, owner: string): Promise<Relation[]> {
  const { dir, base } = posix.parse(owner);
  const listPath = posix.join(dir, "_rels", `${base}.rels`);
  const relations: Relation[] = [];
  if (!parts.has(listPath)) return relations;
  await parts.read(listPath, {
    open(name, { Id: id, Type: type = "", Target: target = "" }) {
      if (name !== "relationship") return;
      const path = posix.resolve("/", dir, target.replaceAll("\\", "/")).slice(1);
      relations.push({ id, type: posix.basename(type), path });
    },
  });
  return relations;
}

const pathOf = (relations: readonly Relation[], wanted: string): string | undefined =>
  relations.find(({ type }) => type === wanted)?.path;

async function sharedStrings(parts: Parts, partPath: string): Promise<string[]> {
  const strings: string[] = [];
  if (!parts.has(partPath)) return strings;
  let text = "";
  await parts.read(partPath, {
    text(piece, path) {
      if (isOwnText(path)) text += piece;
    },
    close(name) {
      if (name !== "si") return;
      strings.push(unescaped(text));
      text = "";
    },
  });
  return strings;
}

/** The formats that a file need not spell out are plain numbers, but for these (§18.8.30). */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
] as const;

/** The number format of each style of cell. */
async function styleFormats(parts: Parts, partPath: string): Promise<(string | undefined)[]> {
  if (!parts.has(partPath)) return [];
  const codes = new Map<number, string>();
  const ids: number[] = [];
  await parts.read(partPath, {
    open(name, { numFmtId = "0", formatCode = "" }, path) {
      if (name === "numfmt" && path[1] === "numfmts")
        codes.set(Number(numFmtId), unescaped(formatCode));
      if (name === "xf" && path[1] === "cellxfs") ids.push(Number(numFmtId));
    },
  });
  const isDate = (id: number): boolean => BUILT_IN_DATES.some(([a, b]) => id >= a && id <= b);
  return ids.map((id) => codes.get(id) ?? (isDate(id) ? DATE_FORMAT : undefined));
}

/** What workbook.xml tells of how its formulas came by their results. */
interface Calculation {
  /** The attributes of its calcPr. */
  settings?: Attributes;
  /** It has the pointer to a revision that Excel writes, and libraries do not. */
  hasRevision?: true;
}

/** Libraries call themselves "Microsoft Excel", so Excel is known only by what else it writes. */
function provenance(
  { settings, hasRevision }: Calculation,
  hasChain: boolean,
  application: string,
): Pick<StoredBook, "writer" | "mayBeUncalculated"> {
  // Excel records the order in which it calculated the formulas.
  if (hasChain) return { writer: "spreadsheet", mayBeUncalculated: false };
  // Apache POI may leave 0 in its formulas without asking Excel to calculate them.
  if (application === "Apache POI") return { writer: "all-or-none", mayBeUncalculated: true };
  if (isTrue(settings?.["fullCalcOnLoad"])) return { writer: "script", mayBeUncalculated: true };
  if (hasRevision || namesSpreadsheetProgram(application))
    return { writer: "spreadsheet", mayBeUncalculated: false };
  // Google Sheets gives no name and a bare calcPr, as do some scripts that copy its files.
  const isLikeGoogle = application === "" && settings && Object.keys(settings).length === 0;
  return { writer: isLikeGoogle ? "all-or-none" : "script", mayBeUncalculated: false };
}

export async function readXlsx(parts: Parts, check?: SheetCheck): Promise<StoredBook> {
  const bookPath = pathOf(await relationsOf(parts, ""), "officeDocument") ?? "xl/workbook.xml";
  const tabs: { name: string; isHidden: boolean; id: string | undefined }[] = [];
  const calculation: Calculation = {};
  let isFrom1904 = false;
  await parts.read(bookPath, {
    open(name, attributes, path) {
      if (path[0] !== "workbook") throw new Error("it is a document of another kind");
      if (name === "calcpr") calculation.settings = attributes;
      if (name === "revisionptr") calculation.hasRevision = true;
      if (name === "workbookpr") isFrom1904 ||= isTrue(attributes["date1904"]);
      if (name !== "sheet" || path[1] !== "sheets") return;
      const { name: tab = "", state = "" } = attributes;
      const id = attribute(attributes, "id");
      tabs.push({ name: unescaped(tab), isHidden: /hidden/i.test(state), id });
    },
  });
  check?.(tabs.map(({ name }) => name));

  const relations = await relationsOf(parts, bookPath);
  const partOf = (type: string): string =>
    pathOf(relations, type) ?? posix.join(posix.dirname(bookPath), `${type}.xml`);
  const strings = await sharedStrings(parts, partOf("sharedStrings"));
  const formats = await styleFormats(parts, partOf("styles"));
  const sheets: StoredSheet[] = [];
  for (const { name, isHidden, id } of tabs) {
    // Excel keeps a module of Excel 95 as a hidden tab that has no part.
    if (id === "" && isHidden) continue;
    const relation = relations.find((one) => one.id === id);
    if (relation === undefined) throw new Error(`its sheet ${quoted(name)} is missing`);
    if (/(chart|dialog|macro)sheet/i.test(relation.type)) continue;
    const sheet: StoredSheet = { name, isHidden, grid: [], merges: [] };
    await readCells(parts, relation.path, sheet, { strings, formats });
    sheets.push(sheet);
  }
  const application = await parts.property("docProps/app.xml", "Application");
  const hasChain = parts.has(partOf("calcChain"));
  return { sheets, isFrom1904, ...provenance(calculation, hasChain, application) };
}
