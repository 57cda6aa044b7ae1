import type { Remark } from "../../../schemas/problem.js";
import type { Cell } from "./cells.js";

// What every tabular format gives, and all that a layout knows of a file.

/** How far down a table its header is looked for. */
export const HEADER_ROWS = 50;

export interface HeaderRow {
  readonly index: number;
  /** The number of columns up to the last that has a name. */
  readonly width: number;
  /** How many of its names mean something to the layout. */
  readonly known: number;
  readonly headings: readonly ({ readonly field: string } | undefined)[];
}

/** Only a layout can tell a header, and a CSV needs to see one to know its own separator. */
export interface HeaderSearch<Header extends HeaderRow> {
  find(rows: readonly (readonly Cell[])[]): Header | undefined;
  /** Whether no other reading of the file could give a better one. */
  isSure(header: Header): boolean;
}

export interface Table<Header extends HeaderRow> {
  /** That of the sheet, or of the file without its extension. */
  readonly name: string;
  /** Where it lies in its file, such as `sheet "A"`. Empty if it is the whole file. */
  readonly location: string;
  /** What precedes a row's number in a location. */
  readonly place: string;
  readonly isHidden: boolean;
  /** Its first rows as text, to tell what it is when it has no header. */
  readonly start: string;
  readonly header: Header | undefined;
  readonly headerNumber: number;
  /** The warnings about a sheet as a whole, which bear on all that is read from it. */
  readonly warnings: readonly Remark[];
  /**
   * Gives each row under the header that is not blank, with its number. A merged cell is given on
   * each of its rows, except that the columns of `record`, when merged all together, are given once.
   */
  read(
    visit: (cells: Cell[], number: number) => void,
    remarks: Remark[],
    record?: readonly number[],
  ): Promise<void>;
}

/** A table of a database: its columns are declared, and it can be read in part. */
export interface StoredTable {
  readonly columns: readonly string[];
  readonly place: string;
  /** Gives these columns of each row whose first is wanted. */
  scan(
    columns: readonly string[],
    visit: (cells: Cell[], number: number) => void,
    wants?: (key: Cell) => boolean,
  ): void;
}

/** Names of tables and columns are in lower case. */
export interface Database<Stored extends StoredTable = StoredTable> {
  readonly tableNames: readonly string[];
  /** Calls `use` for each part of the database that has this table. */
  withTable(name: string, use: (table: Stored) => void): Promise<void>;
}
