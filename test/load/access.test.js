import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { memoryFile } from "../../pipeline/load/files/input-file.js";
import { withAccess } from "../../pipeline/load/formats/access.js";
import { fixture } from "../helpers.js";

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
