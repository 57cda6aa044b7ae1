import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { memoryFile } from "../../pipeline/load/files/input-file.js";
import { jet3Format } from "../../node_modules/mdb-reader/lib/node/JetFormat/Jet3Format.js";
import { AccessRows } from "../../pipeline/load/formats/access/rows.js";
import { withAccess } from "../../pipeline/load/formats/access/database.js";
import { examined, fixture } from "../helpers.js";

// Written, and read back, by Jackcess: see test/tools/AddedColumns.java.
const FILES = unzipSync(readFileSync(fixture("added-columns.zip")));

/** Jackcess gives false for a yes/no column that is newer than its row, where we give nothing. */
function asRead(row) {
  const [width] = row;
  return row.map((value, i) => (value === null || (i >= width && value === false) ? "" : value));
}

const typed = (cell) => (/^(true|false|[\d.]+)$/.test(cell) ? JSON.parse(cell) : cell);

test.each(["a.mdb", "a.accdb"])(
  "rows of %s that are older than a column, moved or deleted read as Jackcess reads them",
  async (name) => {
    const expected = JSON.parse(strFromU8(FILES[`${name}.json`]));
    await withAccess([memoryFile(name, FILES[name])], async (database) => {
      expect(database.tableNames.toSorted()).toEqual(Object.keys(expected).sort());
      for (const [tableName, rows] of Object.entries(expected)) {
        await database.withTable(tableName, (table) => {
          const read = (columns) => {
            const found = [];
            table.scan(columns, (cells) => found.push(cells.map(typed)));
            return found;
          };
          const whole = rows.map(asRead);
          expect(read(table.columns), tableName).toEqual(whole);
          table.columns.forEach((column, i) => {
            expect(read([column]).flat(), column).toEqual(whole.map((row) => row[i]));
          });
        });
      }
    });
  },
);

// Jackcess cannot write Access 97, so this row is laid out by hand, after HACKING in mdbtools.
test("a row of Access 97 that is longer than its one-byte offsets reach", () => {
  const texts = ["a".repeat(200), "b".repeat(100), "ccc"];
  // The texts start at 1, 201 and 301, and end at 304. The third is the first past 256.
  const [offsets, jumps, count, mask] = [[304 - 256, 301 - 256, 201, 1], [2], 3, 0b111];
  const row = Buffer.from([3, ...Buffer.from(texts.join("")), ...offsets, ...jumps, count, mask]);

  const [definition, data] = [Buffer.alloc(2048), Buffer.alloc(2048)];
  const { realIndexStartOffset, columnsDefinition: entry } = jet3Format.tableDefinitionPage;
  const columns = [0, 1, 2, 3].map((i) => {
    for (const offset of [entry.indexOffset, entry.variableIndexOffset])
      definition[realIndexStartOffset + i * entry.entrySize + offset] = i;
    return { type: "text", fixedLength: false };
  });
  data.set([1, 0, 0, 0, 1, 0, 0, 0, 1, 0]);
  data.writeUInt16LE(2048 - row.length, 10);
  row.copy(data, 2048 - row.length);
  const pages = {
    format: jet3Format,
    getPage: (number) => (number === 1 ? definition : data),
    findPageRow: () => Buffer.from([0, 2, 0, 0, 0, 1]),
  };

  const rows = new AccessRows(pages, { getColumns: () => columns }, 1);
  const read = Array.from(rows, () => rows.columns.map((column) => rows.value(column)));
  expect(read).toEqual([[...texts, null]]);
});

// Written by Jackcess: see test/tools/CalculatedColumns.java.
const CALCULATED = unzipSync(readFileSync(fixture("calculated-columns.zip")));

test.each([
  ["geo", "sat_name"],
  ["emiss", "grp_id"],
  ["emiss", "pwr_ds_min"],
])("a database is refused if %s.%s is a calculated column", async (table, field) => {
  const { errors, groups } = await examined({ "a.accdb": CALCULATED[`${table}.${field}.accdb`] });
  expect(errors).toMatchObject([
    { location: `table ${table}`, field, message: expect.stringContaining("calculated by Access") },
  ]);
  expect(groups).toEqual([]);
});

test("a calculated column that the examination does not need is no obstacle", async () => {
  const { errors, outcomes } = await examined({ "a.accdb": CALCULATED["emiss.margin.accdb"] });
  expect([errors, outcomes]).toEqual([[], ["1/1 pass"]]);
});
