import { describe, expect, test } from "vitest";
import { aesim, networkFolder, newOut, textOf } from "../helpers.js";
import {
  expectCsvKept,
  fixturesOf,
  printedByProgram,
  testFlags,
  testStoredFolder,
  xmlParts,
} from "./promises.js";

const { stored, printed } = fixturesOf("release-1");
const FILINGS = stored("filings");
const RUNS = {
  defaults: ["--sensitivity"],
  replaced: ["--params", stored("parameters.json"), "--formats", "csv"],
};

describe.each(Object.keys(RUNS))("the stored folder %s", (name) => {
  const run = (out) => aesim("examine", FILINGS, "--out", out, ...RUNS[name], "--json");
  testStoredFolder(stored(name), run, 1);
});

test("the XML files keep each element and attribute", () => {
  const out = newOut();
  aesim("examine", FILINGS, "--out", out, "--sensitivity", "--formats", "xml");
  const parts = (folder, name) => xmlParts(networkFolder(folder, 2), name);
  for (const name of ["result.xml", "derived.xml"])
    expect(parts(out, name)).toEqual(expect.arrayContaining(parts(stored("defaults"), name)));
});

test.each([
  ["check", 1, ["check", FILINGS]],
  [
    "limits",
    0,
    ["limits", "--gain", "37.5", "--pattern", "S.580", "--params", stored("parameters.json")],
  ],
  ["explain", 0, ["explain", stored("defaults"), "--group", "201"]],
  ["explain-replaced", 0, ["explain", stored("replaced"), "--group", "401"]],
  ["diff", 1, ["diff", stored("defaults"), stored("replaced")]],
])("%s --json prints what it did, with exit %d", (name, exitCode, args) => {
  const { status, stdout } = aesim(...args, "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([exitCode, printed(name)]);
});

test("examine --json and diff --csv print what they did", () => {
  const out = newOut();
  const { stdout } = aesim("examine", FILINGS, "--out", out, "--sensitivity", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ ...printed("examine"), out });
  expectCsvKept(
    aesim("diff", stored("defaults"), stored("replaced"), "--csv").stdout,
    textOf(stored("printed/diff.csv")),
  );
});

test.each([
  [0, [stored("filings/synthetic-atlantic.csv")]],
  [0, [stored("filings/example.csv"), "--fail-on", "unfavourable,not-examined"]],
  [2, [stored("nowhere")]],
  [3, [FILINGS, "--fail-on", "unfavourable"]],
  [3, [FILINGS, "--fail-on", "not-examined"]],
])("exit %d keeps its meaning", (exitCode, args) => {
  expect(aesim("examine", ...args, "--out", newOut(), "--formats", "csv").status).toBe(exitCode);
});

testFlags(stored("printed/flags.txt"));

test("a typed program that uses every export compiles, and prints what it did", () => {
  expect(
    printedByProgram(stored("program.ts"), FILINGS, stored("defaults"), newOut()),
  ).toMatchObject(printed("program"));
});
