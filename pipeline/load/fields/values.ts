import type { ProblemCode } from "../../../schemas/problem.js";
import { CLASS_SEPARATORS, STATION_CLASS } from "../../../schemas/vocabulary.js";
import { cleanText, isSpreadsheetError, UNCALCULATED, type Cell } from "../formats/cells.js";
import type { Kind } from "./fields.js";
import { converted, isQuantity, unitNamed, unitsOf, type Quantity, type Unit } from "./units.js";

/** Why a cell cannot be used, worded to follow "FIELD is VALUE: ". */
export class BadValue {
  constructor(
    readonly advice: string,
    readonly code: ProblemCode = "invalid-value",
  ) {}
}

export type Value = string | number | boolean;

const asCode = (text: string): string =>
  text
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[\p{Pd}−]/gu, "-");

function choice(
  meanings: Record<string, Value>,
  advice: string,
): (text: string) => Value | BadValue {
  const byCode = new Map(
    Object.entries(meanings).flatMap(([codes, value]) =>
      codes.split("|").map((code) => [code, value] as const),
    ),
  );
  return (text) => byCode.get(asCode(text)) ?? new BadValue(advice);
}

/** A column of whole numbers with a gap in it comes out of pandas as 606.0. */
export function keyIn(cell: Cell): string {
  const text = cleanText(cell);
  return /^(\d+)[.,]0+$/.exec(text)?.[1] ?? text;
}

export const spreadsheetAdvice = (error: string): string =>
  error === UNCALCULATED
    ? "its formula was never calculated; open the workbook in Excel and save it"
    : "that is a spreadsheet's error; mend the formula, or type the value";

const WORDS = {
  text: (text) => text,
  // The symbol of an administration has up to three letters. Anything longer is a name, and stays.
  code: (text) => (/^[A-Z]{1,3}$/.test(asCode(text)) ? asCode(text) : text),
  sequence: (text) => /^0*(\d+)(?:\.0+)?$/.exec(text)?.[1] ?? text,
  key: keyIn,
  // Suppressed, withdrawn, or live. Rows that differ only in how they are live agree.
  action: (text) => (/^[SW]$/.test(asCode(text)) ? asCode(text) : "live"),
  // S, T and R are specific, typical and radio-astronomy stations on the Earth.
  noticeType: choice(
    { "G|GSO|GEO": "G", "N|NGSO|NON-GSO": "N", "S|T|R": "S" },
    "write G for a geostationary network or N for another",
  ),
  direction: choice(
    { "R|UPLINK": "R", "E|DOWNLINK": "E" },
    "write R for an uplink or E for a downlink",
  ),
  yesNo: choice({ "YES|Y|TRUE|1|1.0": true, "NO|N|FALSE|0|0.0": false }, "write yes or no"),
  classes: (text) => {
    const classes = asCode(text).split(CLASS_SEPARATORS);
    const areCodes = classes.every((code) => STATION_CLASS.test(code));
    return areCodes
      ? [...new Set(classes)].sort().join(" ")
      : new BadValue("write a class of two characters, such as UO");
  },
  designator: (text) => {
    const code = asCode(text).replace(/\s/g, "");
    return code.length >= 7 ? code.padEnd(9, "-") : code;
  },
} satisfies Record<string, (text: string) => Value | BadValue>;

/** A kind of field that holds no number. */
export type WordKind = keyof typeof WORDS;

/** What no value of the quantity can lie outside, in the unit that it is filed in. */
const RANGES: Record<Quantity, readonly [min: number, max: number, advice: string]> = {
  frequency: [Number.MIN_VALUE, Infinity, "write a frequency above 0, in MHz"],
  bandwidth: [Number.MIN_VALUE, 1e7, "write a bandwidth in kHz, above 0 and up to 10000000"],
  gain: [Number.MIN_VALUE, 100, "write a peak gain in dBi, above 0 and up to 100"],
  density: [-200, 1e6, "write a density in dB(W/Hz), between -200 and 0"],
  longitude: [-180, 180, "write degrees east from -180 to 180, or as in 13E and 9.72W"],
  latitude: [-90, 90, "write degrees north from -90 to 90, or as in 23.5N and 10S"],
  angle: [0, 180, "write an angle from 0 to 180 degrees"],
  elevation: [0, 90, "write an elevation from 0 to 90 degrees"],
  coefficient: [-200, 200, "write a number from -200 to 200"],
};

const HEMISPHERES: Partial<Record<Quantity, RegExp>> = {
  longitude: /^(?:°|deg\.?)?\s*(?:e(?:ast)?|(w(?:est)?))$/i,
  latitude: /^(?:°|deg\.?)?\s*(?:n(?:orth)?|(s(?:outh)?))$/i,
};

/** Digits with at most one decimal mark, after any marks between thousands have been taken out. */
function withoutGrouping(digits: string): string {
  const grouped = /^([1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(digits);
  // One point or comma alone is a decimal mark.
  if (grouped === null || /^\d+[.,]\d+$/.test(digits)) return digits.replace(",", ".");
  return `${(grouped[1] ?? "").replace(/\D/g, "")}.${grouped[3] ?? ""}`;
}

export type DecimalMark = "." | ",";

/** The one mark in "250,000" or "29.125", which may as well part thousands as decimals. */
const ambiguousMarkIn = (digits: string): string | undefined =>
  /^[1-9]\d{0,2}([.,])\d{3}$/.exec(digits)?.[1];

const runsToThousands = (kind: Kind): boolean => kind === "frequency" || kind === "bandwidth";

/** Whether what a cell means depends on the decimal mark of its file. */
export const needsDecimalMark = (cell: Cell, kind: Kind): boolean =>
  typeof cell === "string" &&
  runsToThousands(kind) &&
  /(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])/.test(cell);

/** The decimal mark that a cell shows unambiguously, if it does. */
export function decimalMarkIn(cell: Cell, kind: Kind): DecimalMark | undefined {
  if (typeof cell === "number" || !isQuantity(kind) || needsDecimalMark(cell, kind))
    return undefined;
  const [, whole = "", mark] = /^\D*?([\d.,' ]*\d)([.,])\d+[^\d.,]*$/.exec(cell) ?? [];
  return mark === undefined || whole.includes(mark) ? undefined : (mark as DecimalMark);
}

/** The digits of a number whose one mark may part thousands, with that settled. */
function settled(
  digits: string,
  quantity: Quantity,
  unit: Unit,
  fileMark?: DecimalMark,
): string | BadValue {
  const mark = runsToThousands(quantity) ? ambiguousMarkIn(digits) : undefined;
  // No frequency has thousands of GHz.
  if (mark === undefined || (quantity === "frequency" && unit.powerOfTen > 0)) return digits;
  const thousands = digits.replace(mark, "");
  if (fileMark !== undefined) return mark === fileMark ? digits : thousands;
  // A frequency such as 29.375 is refused later, as GHz in a MHz column.
  if (unit.powerOfTen > 0 || (quantity === "frequency" && mark === ".")) return digits;
  const advice = `that may mean ${Number(withoutGrouping(digits))} or ${thousands}, and the file's other numbers do not show which; write one of those`;
  return new BadValue(advice, "ambiguous-number");
}

function numberIn(
  text: string,
  quantity: Quantity,
  columnUnit: Unit,
  fileMark?: DecimalMark,
): number | BadValue {
  const typed = text.normalize("NFKC").replace(/[\p{Pd}−]/gu, "-");
  const [, sign = "", digits = "", exponent = "", suffix = ""] =
    /^([+-]?) ?([.,]?\d(?:[\d.,' ]*\d)?\.?)(e[+-]?\d+)? *(.*)$/i.exec(typed) ?? [];
  const value = digits === "" ? NaN : Number(sign + withoutGrouping(digits) + exponent);
  if (!Number.isFinite(value)) return new BadValue(RANGES[quantity][2]);

  const hemisphere = HEMISPHERES[quantity]?.exec(suffix);
  if (hemisphere) {
    if (sign === "-") return new BadValue("give a minus sign or a hemisphere, not both");
    return hemisphere[1] === undefined ? value : -value;
  }
  const unit =
    suffix === "" ? columnUnit : /^\p{L}|°/u.test(suffix) ? unitNamed(quantity, suffix) : undefined;
  if (unit === undefined) return new BadValue(`write a plain number in ${unitsOf(quantity)}`);
  const plain = exponent === "" ? settled(digits, quantity, unit, fileMark) : digits;
  if (plain instanceof BadValue) return plain;
  return converted(plain === digits ? value : Number(sign + plain), unit);
}

/**
 * The ITU database keeps powers, gains and angles in single precision, so −69.7 comes out of it
 * as −69.699997 or −69.69999694824219. Six digits restore such a number. Any other is left alone.
 */
function restoredSingle(value: number): number {
  const filed = Number(value.toPrecision(6));
  const stored = Math.fround(filed);
  for (let digits = 7; filed !== value && digits <= 17; digits++)
    if (Number(stored.toPrecision(digits)) === value) return filed;
  return value;
}

/** What a cell means for a field of this kind. Null if it is empty. */
export function valueOf(
  cell: Cell,
  kind: Kind,
  unit: Unit,
  fileMark?: DecimalMark,
): Value | BadValue | null {
  const text = cleanText(cell);
  if (text === "") return null;
  // As an id, an error keeps its rows apart from those above. Validation then reports it.
  if (isSpreadsheetError(text))
    return kind === "text" || kind === "key" || kind === "sequence"
      ? text
      : new BadValue(spreadsheetAdvice(text));
  if (!isQuantity(kind)) return WORDS[kind](text);

  const value =
    typeof cell === "number" ? converted(cell, unit) : numberIn(text, kind, unit, fileMark);
  if (value instanceof BadValue) return value;
  const [min, max, advice] = RANGES[kind];
  if (!(value >= min && value <= max)) return new BadValue(advice);
  // Adding 0 turns −0 into 0.
  return kind === "frequency" || kind === "bandwidth" ? value : restoredSingle(value) + 0;
}
