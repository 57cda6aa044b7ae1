import { SSF } from "@e965/xlsx";
import { DATE_PREFIX, FORMULA_ZERO, UNCALCULATED, unguarded, type Cell } from "../cells.js";
import { OTHER_ERROR, type StoredCell } from "./stored.js";

// Every cell of every kind of workbook gets its meaning here. An empty cell means "as above" or
// "not filed", so nothing that is not understood may read as one.

const formats = SSF as {
  is_date(format: string): boolean;
  format(format: string, value: number, options?: { date1904: boolean }): string;
};

type FormatKind = "plain" | "date" | "worded";

function kindOf(format: string): FormatKind {
  const words = format.replace(/["\\]|\[(?!\$)[^\]]*\]/g, "");
  if (/hz|db|watt|rad/i.test(words) || /["\\°]\s*[WS](est|outh)?\b/.test(format)) return "worded";
  return formats.is_date(format) ? "date" : "plain";
}

/** A number with the unit that its format shows, as if both had been typed. */
function withShownUnit(value: number, format: string): Cell {
  // SSF shows a format that starts with General as the number alone.
  const shown = formats.format(format.replace(/General/gi, "0.000"), value);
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

function numberCell(stored: number, format: string, date1904: boolean): Cell {
  if (!Number.isFinite(stored)) return OTHER_ERROR;
  // Excel shows 15 digits, and a formula's result may differ from what it shows in the 17th.
  const value = Number.isInteger(stored) ? stored : Number(stored.toPrecision(15));
  const kind = kindOf(format);
  if (kind === "plain") return value;
  if (kind === "date") return DATE_PREFIX + formats.format("yyyy-mm-dd", value, { date1904 });
  try {
    return withShownUnit(value, format);
  } catch {
    return `${value} in the format ${format}`;
  }
}

/** Whether a formula has a result that a script also stores when it has calculated nothing. */
export const mayBePlaceholder = (cell: StoredCell | undefined): boolean =>
  cell?.isFormula === true && (cell.value === 0 || cell.value === "");

/** @param isFrom1904 The workbook's dates count from 1904. */
export function cellOf(stored: StoredCell | undefined, isFrom1904: boolean): Cell {
  const { value, isFormula = false, format = "General" } = stored ?? {};
  if (value === undefined) return isFormula ? UNCALCULATED : "";
  if (typeof value === "string")
    return value === "" || kindOf(format) === "plain"
      ? unguarded(value)
      : `${value} in the format ${format}`;
  const cell = numberCell(value, format, isFrom1904);
  return isFormula && cell === 0 ? FORMULA_ZERO : cell;
}
