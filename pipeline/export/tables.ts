import { AS_FILED } from "../load/fields/units.js";
import { keyIn, valueOf } from "../load/fields/values.js";

// The tables of an export while it is being made.

/** The types of Access's text driver, less Memo, which follows from the length of the text. */
export type ColumnType =
  "Bit" | "Byte" | "Short" | "Long" | "Single" | "Currency" | "Double" | "DateTime" | "Text";

/** Each value as it is written: 37.5, 2026-01-31 00:00:00, 1 for true. A NULL is left out. */
export type Cells = ReadonlyMap<string, string>;
export type Values = Readonly<Record<string, string | number | null | undefined>>;

/** A row with these values changed. Null empties one. */
export function changed(row: Cells, values: Values): Cells {
  const cells = new Map(row);
  for (const [column, value] of Object.entries(values)) {
    if (value === null || value === undefined) cells.delete(column);
    else cells.set(column, String(value));
  }
  return cells;
}

/** A row from the values of a result, where an empty text is a value that was not filed. */
export const rowOf = (values: Values): Cells =>
  new Map([...changed(new Map(), values)].filter(([, text]) => text !== ""));

/** An id in a row, as the examination read it. */
export const idIn = (row: Cells, column: string): string => keyIn(row.get(column) ?? "");

/** A sequence number in a row, as the examination read it. */
export function sequenceIn(row: Cells, column: string): string {
  const value = valueOf(row.get(column) ?? "", "sequence", AS_FILED);
  return typeof value === "string" ? value : "";
}

/** Rows by the name of their table. */
export type Rows = Map<string, Cells[]>;

const WHOLE_TYPES: readonly ColumnType[] = ["Bit", "Byte", "Short", "Long"];

export const isNumeric = (type: ColumnType): boolean => type !== "Text" && type !== "DateTime";

/** The type that can hold the values of two columns. */
function widest(a: ColumnType | undefined, b: ColumnType | undefined): ColumnType | undefined {
  if (a === undefined || b === undefined || a === b) return a ?? b;
  if (!isNumeric(a) || !isNumeric(b)) return "Text";
  return WHOLE_TYPES.includes(a) && WHOLE_TYPES.includes(b) ? "Long" : "Double";
}

/** The columns of each table in their order, with their types where a source shows them. */
export class Columns {
  readonly byTable = new Map<string, Map<string, ColumnType | undefined>>();

  add(table: string, column: string, type?: ColumnType): void {
    const columns = this.byTable.get(table) ?? new Map<string, ColumnType | undefined>();
    this.byTable.set(table, columns.set(column, widest(columns.get(column), type)));
  }

  addAll(namesByTable: Readonly<Record<string, readonly string[]>>): void {
    for (const [table, names] of Object.entries(namesByTable))
      for (const name of names) this.add(table, name);
  }
}

/** What the user must know before importing an export. */
export interface ExportWarning {
  /** The file that it concerns, with the row and the column where it has them. */
  readonly location: string;
  readonly message: string;
}
export type Warn = (location: string, message: string) => void;
