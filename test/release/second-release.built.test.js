import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { aesim, folderWith, newOut, textOf } from "../helpers.js";
import { recordsOf, sheetsOf } from "../workbooks.js";
import {
  copyOf,
  expectCsvKept,
  fixturesOf,
  printedByProgram,
  testFlags,
  testStoredFolder,
} from "./promises.js";

const { stored, printed } = fixturesOf("release-2");
const [CIRCULARS, REGISTER, OWN_TABLES] = ["circulars", "register", "own-tables"].map((name) =>
  stored(name),
);
const VENDOR_FILING = [stored("vendor/filing.csv"), "--params", stored("parameters.json")];

const nightly = (circulars, out) =>
  aesim(
    "examine",
    circulars,
    "--out",
    out,
    "--formats",
    "json,csv,xlsx",
    "--fail-on",
    "newly-unfavourable",
    "--json",
  );

describe("the stored register", () => {
  testStoredFolder(
    REGISTER,
    (out) => aesim("examine", CIRCULARS, "--out", out, "--formats", "json,csv,xlsx", "--json"),
    0,
  );

  test.each([
    ["no new circular", [], 0, []],
    ["an unfavourable group published again", ["ific3053.csv"], 0, []],
    ["a group that turns unfavourable", ["ific3053.csv", "ific3054.csv"], 3, ["1301"]],
  ])("raises the right alarm after %s", (_, later, exitCode, groups) => {
    const circulars = copyOf(CIRCULARS);
    for (const name of later) cpSync(stored("later", name), join(circulars, name));
    const { status, stdout } = nightly(circulars, copyOf(REGISTER));
    const newly = JSON.parse(stdout).newly_unfavourable.map(({ grp_id }) => grp_id);
    expect([status, newly]).toEqual([exitCode, groups]);
  });

  test("a fresh run prints what it did, and its workbook keeps each sheet, column and value", () => {
    const out = newOut();
    const { status, stdout } = nightly(CIRCULARS, out);
    expect([status, JSON.parse(stdout)]).toMatchObject([3, { ...printed("examine"), out }]);
    const [today, released] = [out, REGISTER].map((folder) =>
      sheetsOf(readFileSync(join(folder, "results.xlsx"))),
    );
    expect(Object.keys(today)).toEqual(expect.arrayContaining(Object.keys(released)));
    const isProse = ([header]) => /^(Reason and advice|What is wrong)/.test(header);
    for (const [name, rows] of Object.entries(released).filter(([name]) => name !== "Summary")) {
      expect(today[name][0].slice(0, rows[0].length)).toEqual(rows[0]);
      expect(recordsOf(today[name])).toMatchObject(
        recordsOf(rows).map((row) =>
          Object.fromEntries(Object.entries(row).filter((cell) => !isProse(cell))),
        ),
      );
    }
  });
});

describe("the stored folder of vendors' tables", () => {
  testStoredFolder(
    OWN_TABLES,
    (out) => aesim("examine", ...VENDOR_FILING, "--out", out, "--formats", "csv", "--json"),
    0,
  );
});

test.each([
  ["a current record", [REGISTER, "--network", "SYNTH-NORTH"], "1103"],
  [
    "a superseded record",
    [REGISTER, "--network", "11", "--source", "ific3051.csv"],
    "ific3051.csv",
  ],
  ["a record under other rules", [OWN_TABLES, "--network", "SYNTH-PANEL"], "Synthetic Rule 7"],
])("%s is published from the stored folder", (_, args, words) => {
  const [html, pdf] = ["one.html", "one.pdf"].map((name) => join(folderWith(), name));
  expect([html, pdf].map((out) => aesim("publish", ...args, "--out", out).status)).toEqual([0, 0]);
  expect(textOf(html)).toContain(words);
  expect(textOf(pdf)).toMatch(/^%PDF-/);
});

const TWO_ALTITUDES = ["--set", "altitudesKm=1,10"];
const SWEEP = [
  ..."sweep --gain 33:36:3 --elevation 10,20 --frequency 28 --pattern S.580".split(" "),
  ...TWO_ALTITUDES,
];
const DIFF = ["diff", REGISTER, OWN_TABLES, "--ignore-source"];
const VENDOR_FILES = [
  "--pattern-file",
  `PANEL-1=${stored("vendor/antenna.csv")}`,
  "--fuselage-file",
  stored("vendor/fuselage.csv"),
];

test("the stored template gives what it did, less the info on its own sheet Guide", () => {
  const flags = ["--params", stored("starter-parameters.json"), "--json"];
  const { status, stdout } = aesim("check", stored("filing.xlsx"), ...flags);
  const { counts, problems, ...rest } = printed("check-template");
  expect(problems).toMatchObject([{ code: "skipped", location: 'sheet "Guide"' }]);
  const noProblems = { problems: { ...counts.problems, info: 0 }, problems_by_code: {} };
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { ...rest, counts: { ...counts, ...noProblems }, problems: [] },
  ]);
});

test.each([
  ["check", 0, ["check", CIRCULARS]],
  ["check-vendor", 0, ["check", ...VENDOR_FILING]],
  [
    "limits-preset",
    0,
    [..."limits --gain 37.5 --pattern S.580 --preset fcc-25.228".split(" "), ...TWO_ALTITUDES],
  ],
  [
    "limits-vendor",
    0,
    ["limits", "--gain", "36", "--pattern", "PANEL-1", ...VENDOR_FILES, ...TWO_ALTITUDES],
  ],
  ["sweep", 0, SWEEP],
  [
    "explain",
    0,
    ["explain", REGISTER, ..."--group 1102 --emission 1 --altitude 6 --margin 1".split(" ")],
  ],
  ["explain-superseded", 0, ["explain", REGISTER, "--group", "1102", "--source", "ific3051.csv"]],
  ["explain-vendor", 0, ["explain", OWN_TABLES, "--group", "2101"]],
  ["diff", 1, DIFF],
])("%s --json prints what it did, with exit %d", (name, exitCode, args) => {
  const { status, stdout } = aesim(...args, "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([exitCode, printed(name)]);
});

test.each([
  ["sweep", SWEEP],
  ["diff", DIFF],
])("%s --csv prints what it did", (name, args) => {
  expectCsvKept(aesim(...args, "--csv").stdout, textOf(stored("printed", `${name}.csv`)));
});

test("init writes the files that it did", () => {
  const folder = newOut();
  const { written, kept } = printed("init");
  expect(JSON.parse(aesim("init", folder, "--json").stdout)).toMatchObject({
    written: expect.arrayContaining(written),
    kept,
  });
  expect(written.filter((name) => !existsSync(join(folder, name)))).toEqual([]);
});

test.each([
  [0, "unfavourable"],
  [3, "unfavourable-if-confirmed"],
])(
  "exit %d is what --fail-on %s gives when only a superseded group is unfavourable",
  (exitCode, finding) => {
    const circulars = folderWith({
      "ific3051.csv": textOf(CIRCULARS, "ific3051.csv"),
      "ific3052.csv": textOf(CIRCULARS, "ific3052.csv").replace(/.*SYNTH-WEST.*\n/, ""),
    });
    const args = ["--out", newOut(), "--formats", "csv", "--fail-on", finding];
    expect(aesim("examine", circulars, ...args).status).toBe(exitCode);
  },
);

testFlags(stored("printed/flags.txt"));

test("a typed program that uses every added export compiles, and prints what it did", () => {
  expect(printedByProgram(stored("program.ts"), stored(), folderWith())).toMatchObject(
    printed("program"),
  );
});
