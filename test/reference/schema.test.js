// Checks what the export and its tests know of the ITU's tables against their whole schema.
import { expect, test } from "vitest";
import { primaryKeyOf, REPORT_TABLES, widthOf } from "../../pipeline/export/sns-schema.js";
import { Columns } from "../../pipeline/export/tables.js";
import { textFiles } from "../../pipeline/export/text-files.js";
import { listsBy } from "../../pipeline/support/lists.js";
import { SCHEMA } from "../export/spacecap.js";
import { csvOf } from "../helpers.js";

const ALL = csvOf(process.env.AESIM_REFERENCE, "sns9-columns.csv");
const TABLES = [...listsBy(ALL, ({ table }) => table)];
const EXPORTED = TABLES.filter(([table]) => !REPORT_TABLES.includes(table));
const namesOf = (columns) => columns.map(({ column }) => column);
const keyIn = (columns) => namesOf(columns.filter(({ primary_key }) => primary_key)).sort();

test.each(EXPORTED)("the export knows the key and the widths of %s", (table, columns) => {
  expect(primaryKeyOf(table).sort()).toEqual(keyIn(columns));
  expect(columns.map(({ column }) => widthOf(table, column))).toEqual(
    columns.map(({ characters }) => Number(characters || Infinity)),
  );
});

test("only the reports would repeat a key if a group's rows were copied under a new id", () => {
  const clashing = TABLES.filter(([, columns]) => {
    const key = keyIn(columns);
    return namesOf(columns).includes("grp_id") && key.length > 0 && !key.includes("grp_id");
  });
  expect(clashing.map(([table]) => table)).toEqual(REPORT_TABLES);
});

test("only grp and freq hold the finding, and only fdg_ref its provision", () => {
  const holding = (name) => ALL.filter(({ column }) => column === name).map(({ table }) => table);
  expect([holding("fdg_reg"), holding("fdg_prov")]).toEqual([["freq", "grp"], ["fdg_ref"]]);
});

test("no column of the ITU's makes the export add one of its own", () => {
  const known = new Columns();
  for (const { table, column } of ALL) known.add(table, column);
  const files = textFiles(new Map(), known, [], true, expect.unreachable);
  for (const [table, columns] of EXPORTED)
    expect(files.get(`${table}.csv`)).toBe(`${namesOf(columns).join()}\r\n`);
});

test("the test database has the real types and widths, and the whole of each key", () => {
  expect(ALL).toEqual(expect.arrayContaining(SCHEMA.map((one) => expect.objectContaining(one))));
  for (const [table, columns] of listsBy(SCHEMA, (one) => one.table))
    expect(keyIn(columns)).toEqual(keyIn(ALL.filter((one) => one.table === table)));
});
