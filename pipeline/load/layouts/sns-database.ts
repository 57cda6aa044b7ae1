import { TABLE_NAMES, type TableName } from "../../../schemas/sns-tables.js";
import { requireColumns } from "../fields/headers.js";
import { columnsFor, Row } from "../fields/row.js";
import type { Database } from "../formats/table.js";
import type { Draft } from "./draft.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, requireTables, SNS_TABLES } from "./sns-tables.js";

/** Reads the ITU's tables from a database. `needed` are those that it must have. */
export function readDatabase(database: Database, needed?: readonly TableName[]): Promise<Draft> {
  requireTables(database.tableNames, needed);
  return joinTables((name, visit, wants) =>
    database.withTable(name, (table) => {
      const fields = fieldsOf(name).filter((field) => table.columns.includes(field));
      const layout = { columns: columnsFor(fields), place: table.place };
      requireColumns(layout.columns, SNS_TABLES[name].required, `table ${name}`);
      table.scan(
        fields,
        (cells, number) => {
          visit(new Row(layout, cells, number));
        },
        wants,
      );
    }),
  );
}

/** For a format that must be told beforehand which columns to keep. */
export const WANTED_COLUMNS = new Map(TABLE_NAMES.map((name) => [name as string, fieldsOf(name)]));

/** An empty table leaves no trace in an XML export, and two may be empty. A row that needs one says so. */
export const NEVER_EMPTY = TABLE_NAMES.filter((name) => name !== "geo" && name !== "ant_type");
