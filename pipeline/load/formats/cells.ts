/** A cell as a reader finds it. The empty string is an empty cell. */
export type Cell = string | number;

/** Stands for a formula whose result the workbook does not hold. */
export const UNCALCULATED = "#UNCALCULATED!";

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

export const isBlank = (cells: readonly Cell[]): boolean =>
  cells.every((cell) => cleanText(cell) === "");
