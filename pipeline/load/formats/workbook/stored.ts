import { pastLimit, SIZE_LIMITS } from "../../files/size-limits.js";
import { isSpreadsheetError } from "../cells.js";

// What the reader of each kind of workbook gives: what the file holds, with nothing validated yet.

export interface StoredCell {
  /** Undefined if the file holds none. An error is its text, such as #REF!. */
  readonly value: string | number | undefined;
  readonly isFormula?: boolean;
  /** Excel's code for the format of a cell that is stored as a number. */
  readonly format?: string | undefined;
}

/** The rows of a sheet, which has gaps for those that are empty, as each row has for its cells. */
export type Grid = ((StoredCell | undefined)[] | undefined)[];

/** The row and column, from 0, of its start and of its end. */
export type Range = Readonly<Record<"s" | "e", { readonly r: number; readonly c: number }>>;

export interface StoredSheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly grid: Grid;
  readonly merges: Range[];
  /** The indices, from 0, of the rows that are hidden or filtered out. */
  readonly hiddenRows: Set<number>;
}

/** Whether a file names a spreadsheet program as its writer. Libraries borrow only Excel's name. */
export const namesSpreadsheetProgram = (name: string): boolean =>
  /^\s*(LibreOffice|Collabora|(Apache.)?OpenOffice|MicrosoftOffice\/|WPS|Kingsoft|ONLYOFFICE|gnumeric)/i.test(
    name,
  );

export interface StoredBook {
  /** A tab that holds only a chart or macros is none of them. */
  readonly sheets: readonly StoredSheet[];
  /** It shows that a spreadsheet program saved it. A script stores 0 or empty text for a formula. */
  readonly isCalculated: boolean;
  /** Its dates count from 1904, as those of old Macs do. */
  readonly isFrom1904: boolean;
}

/** Sees the names of the sheets, if it can before any is read, and may refuse the workbook. */
export type SheetCheck = (names: readonly string[]) => void;

export const OTHER_ERROR = "#ERROR!";

/** An error in the shape that validation knows, which those such as Err:502 lack. */
export const errorShown = (text: string): string => (isSpreadsheetError(text) ? text : OTHER_ERROR);

/** Stands for any format of a date or a time. */
export const DATE_FORMAT = "yyyy-mm-dd";

/**
 * A cell that XML gives as a number. Some programs write it as their language does, as in -59,7.
 * That stays text, and is read as it would be in a CSV.
 */
export function storedNumber(text: string, format: string | undefined): StoredCell {
  if (text.trim() === "") return { value: undefined };
  const isPlain = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text);
  return { value: isPlain ? Number(text) : text, format };
}

export function checkSpan(rows: number, columns: number): void {
  if (rows * columns <= SIZE_LIMITS.sheetCells) return;
  throw pastLimit(
    `A sheet spans ${rows} rows and ${columns} columns; the limit is ${SIZE_LIMITS.sheetCells} cells`,
  );
}
