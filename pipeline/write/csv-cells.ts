import { guardFormula } from "../support/text.js";

const NEEDS_CARE = /^['=+\-@]|[",\n\r\t;]/;

/** A cell of text, which no spreadsheet will split or run. */
export function textCell(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  const guarded = guardFormula(text);
  return /[",\n\r\t;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export type CsvValue = string | number | null | undefined;

/** Only text is guarded, so a negative number stays a number. */
export function cells(...values: CsvValue[]): string {
  return values
    .map((value) => (typeof value === "string" ? textCell(value) : (value ?? "")))
    .join(",");
}
