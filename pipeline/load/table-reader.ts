import type { AccessTable } from "./formats/access/database.js";
import type { Database } from "./formats/table.js";
import type { ExportedTable } from "./layouts/sns-exported.js";

/** A sheet or a file that may hold a table of any name. */
export type NamedTable = Omit<ExportedTable, "name"> & { readonly name: string };

/**
 * Takes the ITU's tables from a source, in whichever format they are found. An examination reads
 * the columns that it needs, and an export reads them all.
 */
export interface TableReader {
  access(database: Database<AccessTable>): Promise<void>;
  accessXml(pieces: AsyncIterable<string>): Promise<void>;
  /** @param others The sheets or files that are named as these are, and that no examination reads. */
  exported(tables: readonly ExportedTable[], others: readonly NamedTable[]): Promise<void>;
}
