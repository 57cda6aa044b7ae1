/** A cell as a reader finds it. The empty string is an empty cell. */
export type Cell = string | number;

/** What a spreadsheet shows in place of a value that it could not work out, such as #REF!. */
export const isSpreadsheetError = (text: string): boolean => /^#[A-Z/0]+[!?]$|^#N\/A$/.test(text);

/** Stands for a formula whose result the workbook does not hold. */
export const UNCALCULATED = "#UNCALCULATED!";

/**
 * A formula's result of 0, which is also what it gives when it refers to an empty cell. It reads as
 * "0", because `cleanText` drops the space of no width that tells it from a 0 that was typed.
 */
export const FORMULA_ZERO = "0\u200b";

/** What precedes the year, month and day of a cell that a workbook holds as a date. */
export const DATE_PREFIX = "the date ";

/** Trimmed and composed, with nothing left that XML cannot hold. */
export function cleanText(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  return cell
    .replace(/[\0\u200b\ufeff]/g, "")
    .replace(/\r\n?/g, "\n")
    .trim()
    .normalize("NFC")
    .replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** A cell without the guard, as in ="001" and '-75, that keeps a spreadsheet from changing it. */
export function unguarded(text: string): string {
  if (text.startsWith("="))
    return /^="((?:[^"]|"")*)"\s*$/.exec(text)?.[1]?.replaceAll('""', '"') ?? text;
  return /^'([+-][.,]?\d|\d[\dA-Z./-]*(,\d+)?$)/.test(text) ? text.slice(1) : text;
}

export const isBlank = (cells: readonly Cell[]): boolean =>
  cells.every((cell) => cleanText(cell) === "");
