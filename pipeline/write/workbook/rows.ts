import { escaped } from "../markup.js";
import { STYLE_INDEX, type Style } from "./styles.js";

// Cells and rows as SpreadsheetML. A row is written before its place is known, so its addresses
// hold a mark in place of its number, and its text is inline, not an index into shared strings.

export type CellValue = string | number | null | undefined;

export interface Cell {
  readonly value: CellValue;
  readonly style?: Style | undefined;
}

/** No text holds this character, which `textXml` escapes. */
const ROW_NUMBER = "\0";
const MOST_CHARACTERS = 32_767;
/** What would be read as an _xHHHH_ escape, and what only such an escape can hold (§ 22.9.2.19). */
const NEEDS_ESCAPE = /_(?=x[\dA-Fa-f]{4}[_\p{Cc}])|[^\P{Cc}\t\n]/gu;

function textXml(whole: string): string {
  const text = whole.length > MOST_CHARACTERS ? `${whole.slice(0, MOST_CHARACTERS - 1)}…` : whole;
  const safe = text.replace(
    NEEDS_ESCAPE,
    (found) => `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
  return `<t${/^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : ""}>${escaped(safe)}</t>`;
}

/** A for 0, and AA for 26. */
export function columnLetters(index: number): string {
  const before = index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1);
  return before + String.fromCharCode(65 + (index % 26));
}

/** Text is never a formula, whatever it starts with. */
function cellXml({ value, style = "plain" }: Cell, column: number): string {
  const look = style === "plain" ? "" : ` s="${STYLE_INDEX[style]}"`;
  const start = `<c r="${columnLetters(column)}${ROW_NUMBER}"${look}`;
  if (typeof value === "number" && Number.isFinite(value)) return `${start}><v>${value}</v></c>`;
  if (typeof value !== "string" || value === "") return style === "plain" ? "" : `${start}/>`;
  return `${start} t="inlineStr"><is>${textXml(value)}</is></c>`;
}

export const LINE_PT = 15;
const MOST_LINES = 27;

/**
 * A row on one line, which `numbered` gives its place.
 * @param lines Its height. Not every program fits a row to its wrapped text on opening.
 */
export function rowXml(cells: readonly Cell[], lines = 1): string {
  const height =
    lines <= 1 ? "" : ` ht="${LINE_PT * Math.min(lines, MOST_LINES) + 2}" customHeight="1"`;
  return `<row r="${ROW_NUMBER}"${height}>${cells.map(cellXml).join("")}</row>`;
}

export const numbered = (row: string, number: number): string =>
  row.replaceAll(ROW_NUMBER, String(number));

/** About how many digits wide the longest line of a value is. Capitals are wider, and Chinese more so. */
export function widthOf(value: CellValue, style: Style = "plain"): number {
  if (typeof value === "number") {
    const decimals = { filed: 1, twoDecimals: 2, threeDecimals: 3 }[style as string] ?? 0;
    return Math.min(12, Math.max(String(value).length, value.toFixed(decimals).length));
  }
  const text = value ?? "";
  let [widest, width] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    width = code === 10 ? 0 : width + (code >= 0x2e80 ? 2 : code >= 65 && code <= 90 ? 1.25 : 1);
    if (width > widest) widest = width;
  }
  return Math.ceil(widest) + (style.startsWith("failed") ? 4 : 0);
}

/** The widest that a column of prose is made. */
export const PROSE_WIDTH = 90;

/** The lines that a text takes when it is wrapped in this width. */
export const linesOf = (text: string, width: number): number =>
  text
    .split("\n")
    .reduce((lines, line) => lines + Math.max(1, Math.ceil(widthOf(line) / width)), 0);
