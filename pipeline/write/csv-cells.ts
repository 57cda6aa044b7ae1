import { guardFormula } from "../support/text.js";

const SPLITS = /[",\n\r\t;]/;

/** A cell of text, which no spreadsheet will split or run. */
function textCell(text: string): string {
  const guarded = guardFormula(text);
  return SPLITS.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export type CsvValue = string | number | null | undefined;

/** Only text is guarded, so a negative number stays a number. */
export const cell = (value: CsvValue): string =>
  typeof value === "string" ? textCell(value) : String(value ?? "");

export const cells = (...values: CsvValue[]): string => values.map(cell).join(",");

/** A row with its line end. */
export const csvRow = (...values: CsvValue[]): string => `${cells(...values)}\n`;
