import { Memo } from "../../support/memo.js";
import { escaped } from "../markup.js";
import { deflated, inflated, type Deflated } from "./deflated.js";
import { STYLE_INDEX, type Style } from "./styles.js";

// Cells and rows as SpreadsheetML. They carry no references, which ECMA-376 makes optional, and no
// index into shared strings, so the same bytes can stand at any place in any workbook.

export type CellValue = string | number | null | undefined;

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

/** Text is never a formula, whatever it starts with. */
export function cellXml(value: CellValue, style: Style = "plain"): string {
  const start = style === "plain" ? "<c" : `<c s="${STYLE_INDEX[style]}"`;
  if (typeof value === "number" && Number.isFinite(value)) return `${start}><v>${value}</v></c>`;
  if (typeof value !== "string" || value === "") return `${start}/>`;
  return `${start} t="inlineStr"><is>${textXml(value)}</is></c>`;
}

const LINE_PT = 15;
const MOST_LINES = 27;

/** Not every program fits a row to its wrapped text on opening, so its height is given. */
const rowStart = (lines: number): string =>
  lines <= 1 ? "<row>" : `<row ht="${LINE_PT * Math.min(lines, MOST_LINES) + 2}" customHeight="1">`;

export const rowXml = (cells: string, lines = 1): string => `${rowStart(lines)}${cells}</row>`;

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
  return Math.ceil(widest) + (style === "failed" ? 3 : 0);
}

/** The widest that a column of prose is made. */
export const PROSE_WIDTH = 90;

/** The lines that a text takes when it is wrapped in this width. */
export const linesOf = (text: string, width: number): number =>
  text
    .split("\n")
    .reduce((lines, line) => lines + Math.max(1, Math.ceil(widthOf(line) / width)), 0);

export interface Column<Row> {
  /** A line break sets its unit on a line of its own. */
  readonly header: string;
  readonly of: (row: Row) => CellValue;
  readonly style?: Style;
  /** Values that have a style of their own. */
  readonly marks?: ReadonlyMap<CellValue, Style>;
}

export interface RowsPiece extends Deflated {
  readonly rows: number;
}

/** Rows that are ready to be put into a sheet. It holds only plain data and bytes. */
export interface PackedRows {
  readonly pieces: readonly RowsPiece[];
  /** Of the widest value in each column. */
  readonly widths: readonly number[];
}

const VALUES_KEPT = 1024;

interface WrittenCell {
  readonly value: CellValue;
  readonly xml: Uint8Array;
  readonly width: number;
  readonly lines: number;
}

/** Most values of a column recur, in one network and in the next, so each is written once. */
class ColumnWriter {
  readonly #known = new Memo<CellValue, WrittenCell>(VALUES_KEPT);
  #last: WrittenCell | undefined;

  constructor(private readonly column: Column<never>) {}

  readonly #written = (value: CellValue): WrittenCell => {
    const style = this.column.marks?.get(value) ?? this.column.style;
    return {
      value,
      xml: Buffer.from(cellXml(value, style)),
      width: widthOf(value, style),
      lines: style === "prose" ? linesOf(String(value ?? ""), PROSE_WIDTH) : 1,
    };
  };

  cellOf(value: CellValue): WrittenCell {
    if (this.#last === undefined || value !== this.#last.value)
      this.#last = this.#known.get(value, this.#written);
    return this.#last;
  }
}

const columnWriters = new WeakMap<Column<never>, ColumnWriter>();

function writerOf(column: Column<never>): ColumnWriter {
  const writer = columnWriters.get(column) ?? new ColumnWriter(column);
  columnWriters.set(column, writer);
  return writer;
}

const PIECE_BYTES = 2 ** 20;
const ROW_END: Uint8Array = Buffer.from("</row>");
const rowStarts = new Memo<number, Uint8Array>();
const rowStartOf = (lines: number): Uint8Array => Buffer.from(rowStart(lines));
/** The rows of one piece. A worker packs one table at a time, into the same memory. */
let scratch = Buffer.allocUnsafeSlow(0);

export function packRows<Row>(columns: readonly Column<Row>[], rows: Iterable<Row>): PackedRows {
  const pieces: RowsPiece[] = [];
  const slots = columns.map((column) => ({
    of: column.of,
    writer: writerOf(column),
    xml: ROW_END,
    width: 0,
  }));
  let [count, length] = [0, 0];
  const append = (xml: Uint8Array): void => {
    if (length + xml.length > scratch.length)
      scratch = Buffer.concat([scratch], length + xml.length + 2 * PIECE_BYTES);
    scratch.set(xml, length);
    length += xml.length;
  };
  const endPiece = (): void => {
    if (count > 0) pieces.push({ ...deflated(scratch.subarray(0, length)), rows: count });
    [count, length] = [0, 0];
  };

  for (const row of rows) {
    let lines = 1;
    for (const slot of slots) {
      const cell = slot.writer.cellOf(slot.of(row));
      slot.xml = cell.xml;
      if (cell.width > slot.width) slot.width = cell.width;
      if (cell.lines > lines) lines = cell.lines;
    }
    append(rowStarts.get(lines, rowStartOf));
    for (const slot of slots) append(slot.xml);
    append(ROW_END);
    count++;
    if (length >= PIECE_BYTES) endPiece();
  }
  endPiece();
  return { pieces, widths: slots.map(({ width }) => width) };
}

export const pieceOf = (rows: readonly string[]): RowsPiece => ({
  ...deflated(rows.join("")),
  rows: rows.length,
});

/** Its first `count` rows, and the others. */
export function splitPiece(piece: RowsPiece, count: number): [RowsPiece, RowsPiece] {
  const rows = inflated(piece).split(/(?<=<\/row>)/);
  return [pieceOf(rows.slice(0, count)), pieceOf(rows.slice(count))];
}
