import type { Scope } from "../../../schemas/parameters.js";
import type { Remark } from "../../../schemas/problem.js";
import type { Header } from "../fields/table-header.js";
import { placeIn, within } from "../files/refusal.js";
import type { Table } from "../formats/table.js";
import type { Draft } from "./draft.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, requireTables, scanOfAllRows, SNS_TABLES } from "./sns-tables.js";
import { scanStrictly } from "./strict-table.js";

/** One of the ITU's tables, exported to any tabular format. */
export interface ExportedTable {
  /** In lower case. */
  readonly name: string;
  /** Empty if the source is one file. */
  readonly fileName: string;
  open(): Promise<Table<Header>>;
}

export async function readExportedTables(
  tables: readonly ExportedTable[],
  scope: Scope,
): Promise<Draft> {
  requireTables(tables.map(({ name }) => name));
  const remarks: Remark[] = [];
  const draft = await joinTables(
    scope,
    scanOfAllRows(async (name, visit) => {
      for (const table of tables.filter((one) => one.name === name)) {
        const { fileName } = table;
        const wanted = { required: SNS_TABLES[name].required, wanted: fieldsOf(name), fileName };
        const own = await within(fileName, async () =>
          scanStrictly(await table.open(), wanted, visit),
        );
        for (const one of own) remarks.push({ ...one, location: placeIn(fileName, one.location) });
      }
    }),
  );
  draft.remarks.unshift(...remarks);
  return draft;
}
