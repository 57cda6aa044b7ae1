import type { Remark } from "../../../schemas/problem.js";
import type { TableName } from "../../../schemas/sns-tables.js";
import type { Header } from "../fields/table-header.js";
import { placeIn, within } from "../files/refusal.js";
import type { Table } from "../formats/table.js";
import type { Draft } from "./draft.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, KEY_KINDS, requireTables, SNS_TABLES } from "./sns-tables.js";
import { scanStrictly } from "./strict-table.js";

/** One of the ITU's tables, exported to any tabular format. */
export interface ExportedTable {
  readonly name: TableName;
  /** Empty if the source is one file. */
  readonly fileName: string;
  open(): Promise<Table<Header>>;
}

/** Some programs write no header for a table that has no rows. */
const isEmpty = ({ start }: Table<Header>): boolean => /^[\s"]*$/.test(start);

export async function readExportedTables(
  tables: readonly ExportedTable[],
  draft: Draft,
): Promise<void> {
  requireTables(tables.map(({ name }) => name));
  const remarks: Remark[] = [];
  await joinTables(draft, async (name, visit, wants) => {
    const { required } = SNS_TABLES[name];
    const scan = {
      required,
      wanted: fieldsOf(name),
      kinds: KEY_KINDS,
      decimalMark: draft.decimalMark,
    };
    for (const exported of tables.filter((one) => one.name === name)) {
      const { fileName } = exported;
      const own = await within(fileName, async () => {
        const table = await exported.open();
        if (isEmpty(table)) return table.warnings;
        return scanStrictly(table, { ...scan, fileName }, (row) => {
          if (wants?.(row.text(required[0])) ?? true) visit(row);
        });
      });
      for (const one of own) remarks.push({ ...one, location: placeIn(fileName, one.location) });
    }
  });
  // Every group rests on every table.
  const groups = draft.notices.flatMap((notice) => [...notice.groups.values()]);
  draft.report(remarks, groups);
}
