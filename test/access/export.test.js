// Builds Access files with Jackcess, which needs Java.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectSameOutcomes, exported } from "../export/exporting.js";
import { asCsvFiles, snsTables } from "../forms.js";
import { fixture, folderWith, ROOT, textOf } from "../helpers.js";

const jackcess = (...args) => execFileSync("bash", [join(ROOT, "test/tools/jackcess"), ...args]);

function databaseOf(folder, files) {
  const path = join(folderWith(), "built.mdb");
  jackcess("CsvToMdb", path, ...files.map((name) => join(folder, name)));
  return path;
}

test.each(["mixed/ific0001.zip", "mixed/flat.xlsx", "mixed/nested.xml", "lifelike.csv"])(
  "an Access file built from the export of %s gives the same outcomes",
  async (name) => {
    const done = await exported(fixture(name), { parameters: { singleEmission: "assume" } });
    const tables = done.files.filter((file) => !["ids.csv", "schema.ini"].includes(file));
    const { errors } = await expectSameOutcomes(done, {
      "a.mdb": readFileSync(databaseOf(done.out, tables)),
    });
    expect(errors).toEqual([]);
  },
);

test("each of Access's types is written so that no region reads it otherwise", async () => {
  const files = asCsvFiles(snsTables());
  const path = databaseOf(folderWith(files), Object.keys(files));
  jackcess("TypedColumns", path);
  const { out } = await exported(path);
  expect(textOf(out, "typed.csv")).toBe(
    "grp_id,day,flag,single,decimal,money,short text,memo\r\n" +
      `1,2026-02-01 13:05:09,1,1234.567,-12.345,2.5000,"","é, ""b""\r\n${"x".repeat(300)}"\r\n` +
      "1,,0,,,,,\r\n",
  );
  const section = textOf(out, "schema.ini")
    .split("\r\n\r\n")
    .find((text) => text.startsWith("[typed.csv]"));
  expect(section.match(/(?<=^Col\d=).*/gm)).toEqual([
    "grp_id Long",
    "day DateTime",
    "flag Bit",
    "single Single",
    "decimal Double",
    "money Currency",
    '"short text" Text Width 255',
    "memo Memo",
  ]);
});
