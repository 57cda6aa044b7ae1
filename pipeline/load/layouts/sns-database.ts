import { NEEDED_TABLES, TABLE_NAMES } from "../../../schemas/sns-tables.js";
import { requireColumns } from "../fields/columns.js";
import { columnsFor, Row } from "../fields/row.js";
import { keyIn } from "../fields/values.js";
import type { Database } from "../formats/table.js";
import type { Draft } from "./draft.js";
import { isNotLive, noticeReason } from "./scope.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, KEY_KINDS, requireTables, SNS_TABLES } from "./sns-tables.js";

function joined(database: Database, draft: Draft): Promise<void> {
  return joinTables(draft, (name, visit, wants) =>
    database.withTable(name, (table) => {
      const fields = fieldsOf(name).filter((field) => table.columns.includes(field));
      const columns = columnsFor(fields, KEY_KINDS);
      requireColumns(columns, SNS_TABLES[name].required, `table ${name}`, []);
      const layout = { columns, place: table.place, decimalMark: draft.decimalMark };
      table.scan(
        fields,
        (cells, number) => {
          visit(new Row(layout, cells, number));
        },
        wants && ((cell) => wants(keyIn(cell))),
      );
    }),
  );
}

export function readDatabase(database: Database, draft: Draft): Promise<void> {
  requireTables(database.tableNames);
  return joined(database, draft);
}

/** The tables that a live notice always fills. A row that refers to an empty one is reported. */
const NEVER_EMPTY = NEEDED_TABLES.filter((name) => name !== "geo" && name !== "ant_type");

/** Reads a database in a format in which an empty table leaves no trace. */
export async function readSparseDatabase(database: Database, draft: Draft): Promise<void> {
  await joined(database, draft);
  const { notices, scope } = draft;
  if (notices.length === 0 || notices.some((one) => !isNotLive(noticeReason(one, scope))))
    requireTables(database.tableNames, NEVER_EMPTY);
}

/** For a format that must be told beforehand which columns to keep. */
export const WANTED_COLUMNS = new Map(TABLE_NAMES.map((name) => [name as string, fieldsOf(name)]));
