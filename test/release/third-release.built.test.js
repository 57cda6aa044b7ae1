import { cpSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { aesim, csvOf, folderWith, jsonOf, newOut, published, textOf } from "../helpers.js";
import {
  copyOf,
  expectCsvKept,
  fixturesOf,
  printedByProgram,
  testFlags,
  testStoredFolder,
} from "./promises.js";

const { stored, printed } = fixturesOf("release-3");
const [CIRCULARS, REGISTER, EXPORT, TERMINALS] = [
  "circulars",
  "register",
  "export",
  "terminals",
].map((name) => stored(name));
const ALTITUDES = ["--set", "altitudesKm=1,4,10"];
const PATTERN_FILE = ["--pattern-file", `PANEL=${stored("vendor/scan.csv")}`];

const examine = (circulars, out, ...args) =>
  aesim(
    "examine",
    circulars,
    "--out",
    out,
    "--formats",
    "json,csv",
    ...ALTITUDES,
    "--confirmed",
    stored("confirmed.csv"),
    "--json",
    ...args,
  );

describe("the stored register with a modification", () => {
  testStoredFolder(REGISTER, (out) => examine(CIRCULARS, out), 0);

  /** Runs into `out` with a copy of the stored journal. `added` are its new rows, less the time. */
  function nightly(circulars, out) {
    const before = textOf(stored("journal.csv"));
    const journal = join(folderWith({ "journal.csv": before }), "journal.csv");
    const { status, stdout } = examine(
      circulars,
      out,
      "--journal",
      journal,
      "--fail-on",
      "changed",
    );
    const after = textOf(journal);
    expect(after.slice(0, before.length)).toBe(before);
    const added = parse(after.slice(before.length)).map((cells) => cells.slice(1).join());
    return { status, added, report: JSON.parse(stdout) };
  }

  test("reports nothing when no circular has changed", () => {
    expect(nightly(CIRCULARS, copyOf(REGISTER))).toMatchObject({
      status: 0,
      added: [],
      report: { group_changes: [], newly_unfavourable: [] },
    });
  });

  test("goes on from its baseline and its journal with the next circular", () => {
    const circulars = copyOf(CIRCULARS);
    cpSync(stored("later"), circulars, { recursive: true });
    const { status, added } = nightly(circulars, copyOf(REGISTER));
    expect([status, added.sort()]).toEqual([
      3,
      [
        "ific3050.csv,12,SYNTH-SOUTH,1201,gone,favourable,,input version",
        "ific3052.csv,13,SYNTH-EAST,1301,new,,favourable,input version",
        "ific3052.csv,15,SYNTH-NORTH,1501,turned,unfavourable,favourable,input version",
      ],
    ]);
  });

  test("reports the change that a killed run of that release had not reported", () => {
    const out = copyOf(REGISTER);
    cpSync(stored("unreported"), join(out, ".aesim/unreported"));
    expect(nightly(CIRCULARS, out)).toMatchObject({
      status: 3,
      added: ["ific3051.csv,14,SYNTH-NORTH,1401,turned,favourable,unfavourable,input version"],
    });
  });

  test("the same two nights print what they did, and write the same journal", () => {
    const [out, journal] = [newOut(), join(folderWith(), "journal.csv")];
    const circulars = folderWith({ "ific3050.csv": textOf(CIRCULARS, "ific3050.csv") });
    examine(circulars, out, "--journal", journal);
    cpSync(CIRCULARS, circulars, { recursive: true });
    const { stdout } = examine(circulars, out, "--journal", journal);
    expect(JSON.parse(stdout)).toMatchObject({ ...printed("examine"), out });
    const timeless = (path) => textOf(path).replace(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ,/gm, ",");
    expect(timeless(journal)).toBe(timeless(stored("journal.csv")));
  });

  test("is published with the letter that confirms Note 2", () => {
    const out = join(folderWith(), "one.html");
    expect(aesim("publish", REGISTER, "--network", "12", "--out", out).status).toBe(0);
    expect(textOf(out)).toContain("Synthetic letter 47");
  });
});

describe("the stored export", () => {
  test("is read as a filing, with the outcomes that it had", () => {
    const out = newOut();
    expect(aesim("examine", EXPORT, "--out", out, "--formats", "csv", ...ALTITUDES).status).toBe(0);
    expectCsvKept(textOf(out, "emissions.csv"), textOf(stored("printed/export-emissions.csv")));
  });

  test("is replaced by a new export of the stored register, which has its tables and values", () => {
    const [out, fresh] = [copyOf(EXPORT), newOut()];
    const exportTo = (folder) =>
      aesim(
        "export",
        REGISTER,
        "--from",
        CIRCULARS,
        "--out",
        folder,
        "--first-group-id",
        "900000001",
        "--json",
      );
    const { status, stdout } = exportTo(out);
    exportTo(fresh);
    const { files, ...counts } = jsonOf(stored("printed/export.json"));
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      { ...counts, replaced: true, files: expect.arrayContaining(files) },
    ]);
    expect(published(out)).toEqual(published(fresh));
    // A column that holds nothing may be left out.
    const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, cell]) => cell));
    for (const name of files.filter((one) => one.endsWith(".csv")))
      expect(csvOf(out, name)).toMatchObject(csvOf(EXPORT, name).map(filled));
  });
});

describe.each([
  ["the vendor's file", [...PATTERN_FILE, ...ALTITUDES]],
  ["the stored parameters", ["--params", stored("parameters.json")]],
])("the stored folder of an e.i.r.p. banner and a pattern by scan angle, from %s", (_, args) => {
  const filings = ["panel.csv", "banner.csv"].map((name) => stored("vendor", name));
  testStoredFolder(
    TERMINALS,
    (out) => aesim("examine", ...filings, "--out", out, "--formats", "csv", ...args, "--json"),
    0,
  );
});

const SCHEDULE = [
  ..."schedule --gain 36 --pattern PANEL --bandwidth 6 --elevation 10,40,90".split(" "),
  ...["--altitude", "3000ft,FL350", ...PATTERN_FILE],
];

test.each([
  ["schedule", SCHEDULE],
  ["schedule-group", ["schedule", TERMINALS, "--group", "2101", "--elevation", "10:30:20"]],
  ["explain-modified", ["explain", REGISTER, "--group", "1102", "--source", "ific3050.csv"]],
  ["explain-banner", ["explain", TERMINALS, "--group", "2201", "--altitude", "4"]],
])("%s prints what it did with --json, and writes the same with --out", (name, args) => {
  const out = join(folderWith(), "one.json");
  const { status, stdout } = aesim(...args, "--json", "--out", out);
  expect([status, JSON.parse(stdout), jsonOf(out)]).toMatchObject([
    0,
    printed(name),
    printed(name),
  ]);
});

test("schedule prints the CSV that it did", () => {
  expectCsvKept(aesim(...SCHEDULE, "--csv").stdout, textOf(stored("printed/schedule.csv")));
});

testFlags(stored("printed/flags.txt"));

test("a typed program that uses every added export compiles, and prints what it did", () => {
  expect(printedByProgram(stored("program.ts"), stored(), folderWith())).toMatchObject(
    printed("program"),
  );
});
