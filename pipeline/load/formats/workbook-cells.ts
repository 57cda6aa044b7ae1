import { SSF, type CellObject, type WorkBook } from "@e965/xlsx";
import { UNCALCULATED, type Cell } from "./cells.js";

// An empty cell means "as above" or "not filed", so nothing that is not understood may read as one.

const ERRORS = new Map<unknown, string>([
  [0x00, "#NULL!"],
  [0x07, "#DIV/0!"],
  [0x0f, "#VALUE!"],
  [0x17, "#REF!"],
  [0x1d, "#NAME?"],
  [0x24, "#NUM!"],
  [0x2a, "#N/A"],
]);
const OTHER_ERROR = "#ERROR!";

const formats = SSF as {
  is_date(format: string): boolean;
  format(format: string, value: number): string;
};

/** The rows of a sheet, which has gaps for those that are empty, as each row has for its cells. */
export type Grid = ((CellObject | undefined)[] | undefined)[];

export const gridOf = (book: WorkBook, name: string): Grid => book.Sheets[name]?.["!data"] ?? [];

const isFormula = (cell: CellObject): boolean => cell.f !== undefined || cell.F !== undefined;

/** A program that cannot calculate stores 0 or nothing, and asks Excel to calculate on opening. */
export function wasNeverCalculated(book: WorkBook): boolean {
  const settings = book.Workbook as { CalcPr?: { fullCalcOnLoad?: unknown } } | undefined;
  if (!/^(1|true)$/.test(String(settings?.CalcPr?.fullCalcOnLoad))) return false;
  const hasResult = (cell?: CellObject): boolean => !!cell && isFormula(cell) && Boolean(cell.v);
  return !book.SheetNames.some((name) => gridOf(book, name).some((row) => row?.some(hasResult)));
}

type FormatKind = "plain" | "date" | "worded";

function kindOf(format: string): FormatKind {
  const words = format.replace(/["\\]|\[(?!\$)[^\]]*\]/g, "");
  if (/hz|db|watt|rad/i.test(words) || /["\\°]\s*[WS](est|outh)?\b/.test(format)) return "worded";
  return formats.is_date(format) ? "date" : "plain";
}

/** A number with the unit that its format shows, as if both had been typed. */
function withShownUnit(value: number, format: string): Cell {
  const shown = formats.format(format, value);
  const [number = ""] = /\d[\d,]*\.?\d*(?:E[+-]\d+)?|\.\d+/.exec(shown) ?? [];
  const unit = shown.replace(number, "").replace(/^[\s(-]+|\s+$/g, "");
  // A negative longitude is west already, and east needs no saying.
  if (!/\p{L}/u.test(unit) || /^°?\s*[EN](ast|orth)?$/.test(unit)) return value;
  if (value < 0 && /^°?\s*[WS](est|outh)?$/.test(unit)) return value;

  // Each comma after the digits of a format shows the number in thousands.
  const ratio = Math.abs(value) / Number(number.replaceAll(",", ""));
  const isScaled = /[0#?],+(?![0#?,])/.test(format) && ratio > 0 && ratio < Infinity;
  const scale = isScaled ? 1000 ** Math.round(Math.log10(ratio) / 3) : 1;
  // A fourth decimal keeps 250.125 from looking like thousands.
  return `${String(Number((value / scale).toPrecision(15))).replace(/\.\d{3}$/, "$&0")} ${unit}`;
}

function numberCell(stored: number, format: CellObject["z"]): Cell {
  if (!Number.isFinite(stored)) return OTHER_ERROR;
  // Excel shows 15 digits, and a formula's result may differ from what it shows in the 17th.
  const value = Number.isInteger(stored) ? stored : Number(stored.toPrecision(15));
  if (typeof format !== "string") return value;
  const kind = kindOf(format);
  if (kind === "plain") return value;
  if (kind === "date") return `the date ${formats.format("yyyy-mm-dd", value)}`;
  try {
    return withShownUnit(value, format);
  } catch {
    return `${value} in the format ${format}`;
  }
}

export function cellOf(cell: CellObject | undefined, isUncalculated: boolean): Cell {
  if (cell === undefined) return "";
  if (isFormula(cell) && (isUncalculated || cell.t === "z")) return UNCALCULATED;
  const { t: type, v: value } = cell;
  if (type === "z") return "";
  if (type === "e") return ERRORS.get(value) ?? OTHER_ERROR;
  if (type === "n" && typeof value === "number") return numberCell(value, cell.z);
  if (type === "s" && typeof value === "string") return value;
  return type === "b" ? String(value) : OTHER_ERROR;
}
