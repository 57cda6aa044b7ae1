import type { Scope } from "../../../schemas/parameters.js";
import { NEEDED_TABLES, TABLE_NAMES } from "../../../schemas/sns-tables.js";
import { requireColumns } from "../fields/headers.js";
import { columnsFor, Row } from "../fields/row.js";
import type { Database } from "../formats/table.js";
import type { Draft } from "./draft.js";
import { isNotLive, noticeReason } from "./scope.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, requireTables, SNS_TABLES } from "./sns-tables.js";

function joined(database: Database, scope: Scope): Promise<Draft> {
  return joinTables(scope, (name, visit, wants) =>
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

export function readDatabase(database: Database, scope: Scope): Promise<Draft> {
  requireTables(database.tableNames);
  return joined(database, scope);
}

/** Two tables may be empty beside a live notice. A row that needs one of them says so. */
const NEVER_EMPTY = NEEDED_TABLES.filter((name) => name !== "geo" && name !== "ant_type");

/** Reads a database in a format in which an empty table leaves no trace. */
export async function readSparseDatabase(database: Database, scope: Scope): Promise<Draft> {
  const draft = await joined(database, scope);
  const { notices } = draft;
  if (notices.length === 0 || notices.some((one) => !isNotLive(noticeReason(one, scope))))
    requireTables(database.tableNames, NEVER_EMPTY);
  return draft;
}

/** For a format that must be told beforehand which columns to keep. */
export const WANTED_COLUMNS = new Map(TABLE_NAMES.map((name) => [name as string, fieldsOf(name)]));
