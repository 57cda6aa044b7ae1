import { Memo } from "../../support/memo.js";
import { quoted } from "../../support/text.js";
import { type Cell, cleanText } from "../formats/cells.js";
import { factsOf, type Field } from "./fields.js";
import { AS_FILED, type Unit } from "./units.js";
import { valueOf, type Rejection, type Value } from "./values.js";

/** What a cell gives: null if it is empty, undefined if the table has no such column. */
export type Reading = Value | Rejection | null | undefined;

const READINGS_KEPT = 4096;

/** Where a table holds a field, and in which unit. */
export class Column {
  // Most cells of a column repeat an earlier one, and are read only once.
  readonly #readings = new Memo<Cell, Reading>(READINGS_KEPT);
  #lastCell: Cell = "";
  #lastReading: Reading = null;
  readonly #readAfresh = (cell: Cell): Reading =>
    valueOf(cell, factsOf(this.field).kind, this.unit);

  constructor(
    readonly field: Field,
    readonly index: number,
    readonly unit: Unit = AS_FILED,
  ) {}

  read(cell: Cell): Reading {
    if (cell !== this.#lastCell) {
      this.#lastReading = this.#readings.get(cell, this.#readAfresh);
      this.#lastCell = cell;
    }
    return this.#lastReading;
  }
}

export type Columns = ReadonlyMap<Field, Column>;

/** Columns for these fields, in this order. */
export function columnsFor(fields: readonly Field[]): Columns {
  return new Map(fields.map((field, index) => [field, new Column(field, index)]));
}

/** The shape that the rows of one table share. */
export interface Layout {
  readonly columns: Columns;
  /** What precedes a row's number in a location, such as "line" or "table grp, row". */
  readonly place: string;
}

/** A record as it stands in the input: a line of a CSV, a row of a table, an XML element. */
export class Row {
  constructor(
    readonly layout: Layout,
    readonly cells: readonly (Cell | undefined)[],
    readonly number: number,
    /** The line of each cell, where a record spans several. */
    readonly cellLines?: readonly (number | undefined)[],
  ) {}

  cell(field: Field): Cell | undefined {
    const column = this.layout.columns.get(field);
    return column && this.cells[column.index];
  }

  read(field: Field): Reading {
    const column = this.layout.columns.get(field);
    if (column === undefined) return undefined;
    const cell = this.cells[column.index];
    return cell === undefined ? undefined : column.read(cell);
  }

  /** A text field, or "" if it is empty or absent. */
  text(field: Field): string {
    const reading = this.read(field);
    return typeof reading === "string" ? reading : "";
  }

  has(field: Field): boolean {
    const reading = this.read(field);
    return reading !== undefined && reading !== null;
  }

  location(field?: Field): string {
    const line = field && this.cellLines?.[this.layout.columns.get(field)?.index ?? -1];
    return `${this.layout.place} ${line ?? this.number}`;
  }
}

/** Whether the table of any of the rows has this column. Rows of one table are asked once. */
export function haveColumn(rows: readonly Row[], field: Field): boolean {
  let layout: Layout | undefined;
  for (const row of rows) {
    if (row.layout === layout) continue;
    layout = row.layout;
    if (layout.columns.has(field)) return true;
  }
  return false;
}

/** A cell, fit to stand in a message. */
export const found = (row: Row, field: Field): string => quoted(cleanText(row.cell(field) ?? ""));
