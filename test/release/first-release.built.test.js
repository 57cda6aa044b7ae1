// What was written against the first release, or stored with it, must keep working. Anything may
// be added: a field, a column at the end, a file. Messages for people may be reworded.
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  aesim,
  csvOf,
  fixture,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  node,
  published,
  ROOT,
  textOf,
} from "../helpers.js";

const stored = (...path) => join(fixture("release-1"), ...path);
const FILINGS = stored("filings");
const RUNS = {
  defaults: ["--sensitivity"],
  replaced: ["--params", stored("parameters.json"), "--formats", "csv"],
};

const MAY_CHANGE = ["message", "product_version", "files", "formats"];
const pinned = (value) =>
  JSON.parse(JSON.stringify(value), (key, one) => (MAY_CHANGE.includes(key) ? undefined : one));
const printed = (name) => pinned(jsonOf(stored("printed", `${name}.json`)));

function copyOf(name) {
  const out = newOut();
  cpSync(stored(name), out, { recursive: true });
  return out;
}

describe.each(Object.keys(RUNS))("the stored folder %s", (name) => {
  const run = (out) => aesim("examine", FILINGS, "--out", out, ...RUNS[name], "--json");

  test("is updated in place to the bytes of a fresh run, with no finding changed", () => {
    const [out, fresh] = [copyOf(name), newOut()];
    const { status, stdout } = run(out);
    run(fresh);
    expect([status, JSON.parse(stdout).changes]).toMatchObject([
      1,
      {
        isComparable: true,
        parameters: [],
        findingsTurned: 0,
        emissionsMoved: 0,
        limitsMoved: 0,
        groupsAdded: 0,
        groupsGone: 0,
        errorsAdded: 0,
        editsSetAside: 0,
      },
    ]);
    expect(published(out)).toEqual(published(fresh));
    expect(aesim("diff", stored(name), out).status).toBe(0);
  });

  test("has no file, column or field that a run of today lacks or fills otherwise", () => {
    const out = newOut();
    run(out);
    const files = Object.keys(published(stored(name)));
    expect(files.filter((path) => !existsSync(join(out, path)))).toEqual([]);
    const header = (...path) => textOf(...path).split("\n")[0];
    for (const path of files.filter((one) => one.endsWith(".csv"))) {
      const old = header(stored(name), path);
      expect(header(out, path).split(",", old.split(",").length).join()).toBe(old);
      expect(csvOf(out, path)).toMatchObject(pinned(csvOf(stored(name), path)));
    }
    for (const path of files.filter((one) => one.endsWith(".json")))
      expect(jsonOf(out, path)).toMatchObject(pinned(jsonOf(stored(name), path)));
  });
});

test("the XML files keep each element and attribute", () => {
  const out = newOut();
  aesim("examine", FILINGS, "--out", out, "--sensitivity", "--formats", "xml");
  const parts = (folder, name) =>
    textOf(networkFolder(folder, 2), name)
      .match(/<\w+|\w+="[^"]*"|>[^<\n]+</g)
      .filter((part) => !MAY_CHANGE.includes(part.split("=")[0]));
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
  expect(aesim("diff", stored("defaults"), stored("replaced"), "--csv").stdout).toBe(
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

test.each(textOf(stored("printed/flags.txt")).trim().split("\n"))("aesim %s", (line) => {
  const [command, ...flags] = line.split(" ");
  expect(aesim(command, "--help").stdout.split(/\s+/)).toEqual(expect.arrayContaining(flags));
});

test("a typed program that uses every export compiles, and prints what it did", () => {
  const project = folderWith({
    "package.json": '{"type": "module"}',
    "program.ts": textOf(stored("program.ts")),
    "tsconfig.json": '{"compilerOptions": {"strict": true, "module": "nodenext"}}',
  });
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/aesim"), "junction");
  expect(node(join(ROOT, "node_modules/typescript/bin/tsc"), "-p", project)).toMatchObject({
    status: 0,
    stdout: "",
  });
  const { stdout, stderr } = node(
    join(project, "program.js"),
    FILINGS,
    stored("defaults"),
    newOut(),
  );
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject(printed("program"));
});
