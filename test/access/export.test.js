// Builds Access files with Jackcess, which needs Java.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectSameOutcomes, exported } from "../export/exporting.js";
import { SCHEMA, spaceCapTables } from "../export/spacecap.js";
import { asCsvFiles, snsTables } from "../forms.js";
import { fixture, folderWith, ROOT, textOf } from "../helpers.js";

const jackcess = (...args) =>
  execFileSync("bash", [join(ROOT, "test/tools/jackcess"), ...args], { stdio: "pipe" });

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

/** A database with the ITU's keys and widths, which Jackcess enforces. */
function spaceCapFile(tables) {
  const folder = folderWith(asCsvFiles({ ...tables, schema: SCHEMA }));
  const path = join(folderWith(), "filing.mdb");
  jackcess("SpaceCap", "create", path, folder);
  return path;
}

/** Carries out the steps of docs/export.md on a copy, and gives how many rows went in. */
function replaced({ paths, out }, warnings) {
  const copy = join(folderWith({ "copy.mdb": readFileSync(paths) }), "copy.mdb");
  const places = warnings.map(({ location }) => location);
  return { copy, appended: Number(jackcess("SpaceCap", "replace", copy, out, ...places)) };
}

test.each([
  ["the default rules", {}, "X/RS169", 2],
  ["rules of the user's", { rules: { name: "Limits of a national licence" } }, "", 3],
])(
  "under %s, the manual's steps put every row in, and no group splits again",
  async (_, parameters, fdg_prov, warnings) => {
    const confirmed = [{ ntc_id: "126500001" }];
    const done = await exported(spaceCapFile(spaceCapTables()), { parameters, confirmed });
    expect([done.newGroups, done.warnings.length]).toEqual([1, warnings]);
    const { copy, appended } = replaced(done, done.warnings);
    const ofGroups = done.files
      .filter((file) => !["ids.csv", "schema.ini"].includes(file))
      .flatMap((file) => done.table(file.replace(".csv", "")))
      .filter((row) => "grp_id" in row);
    expect(appended).toBe(ofGroups.length);

    const again = await exported(copy, { parameters, confirmed });
    expect([again.groups, again.newGroups]).toEqual([done.groups, 0]);
    const sorted = ({ table }, name) =>
      table(name)
        .map((row) => JSON.stringify(row))
        .sort();
    for (const name of ["grp", "freq", "emiss", "carrier_fr", "fdg_ref", "provn"])
      expect(sorted(again, name)).toEqual(sorted(done, name));
    expect(again.table("fdg_ref").map((row) => row.fdg_prov)).toContain(fdg_prov);
  },
);

test("the test database rejects an apostrophe that is left in a full cell, and a repeated key", async () => {
  const tables = spaceCapTables();
  const done = await exported(spaceCapFile(tables));
  expect(() => replaced(done, [])).toThrow(/wrong length.*Column=fdg_plan/);
  const twice = {
    ...tables,
    vr_rep_det: [...tables.vr_rep_det, { ...tables.vr_rep_det[0], grp_id: 9 }],
  };
  expect(() => spaceCapFile(twice)).toThrow(/uniqueness/);
});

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
