// What was written against a release, or stored with it, must keep working. Anything may be added:
// a field, a column at the end, a flag, a file. Messages for people may be reworded.
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import {
  aesim,
  fixture,
  folderWith,
  jsonOf,
  newOut,
  node,
  published,
  ROOT,
  textOf,
} from "../helpers.js";

const MAY_CHANGE = ["message", "words", "product_version", "files", "formats"];

/** What a release promises of a value that it wrote. */
const pinned = (value) =>
  JSON.parse(JSON.stringify(value), (key, one) => (MAY_CHANGE.includes(key) ? undefined : one));

/** `stored` gives a path in a release's fixtures, and `printed` what is promised of a JSON that it printed. */
export function fixturesOf(release) {
  const stored = (...path) => join(fixture(release), ...path);
  return { stored, printed: (name) => pinned(jsonOf(stored("printed", `${name}.json`))) };
}

export function copyOf(folder) {
  const out = newOut();
  cpSync(folder, out, { recursive: true });
  return out;
}

/** The released columns come first, and hold the released values. */
export function expectCsvKept(today, released) {
  const [[header], [old]] = [parse(today), parse(released)];
  expect(header.slice(0, old.length)).toEqual(old);
  const records = (text) => parse(text, { columns: true });
  expect(records(today)).toMatchObject(pinned(records(released)));
}

/** The tags, attributes and texts of an XML file that are promised. */
export const xmlParts = (...path) =>
  textOf(...path)
    .match(/<\w+|\w+="[^"]*"|>[^<\n]+</g)
    .filter((part) => !MAY_CHANGE.includes(part.split("=")[0]));

/** @param run Examines the stored folder's inputs into the folder that it is given, with --json. */
export function testStoredFolder(stored, run, exitCode) {
  test("is updated in place to the bytes of a fresh run, with no finding changed", () => {
    const [out, fresh] = [copyOf(stored), newOut()];
    const { status, stdout } = run(out);
    run(fresh);
    expect([status, JSON.parse(stdout).changes]).toMatchObject([
      exitCode,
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
    expect(aesim("diff", stored, out).status).toBe(0);
  });

  test("has no file, column or field that a run of today lacks or fills otherwise", () => {
    const out = newOut();
    run(out);
    const files = Object.keys(published(stored));
    expect(files.filter((path) => !existsSync(join(out, path)))).toEqual([]);
    for (const path of files.filter((one) => one.endsWith(".csv")))
      expectCsvKept(textOf(out, path), textOf(stored, path));
    for (const path of files.filter((one) => one.endsWith(".json")))
      expect(jsonOf(out, path)).toMatchObject(pinned(jsonOf(stored, path)));
  });
}

/** @param list A file with a line for each command: its name, and then its flags. */
export function testFlags(list) {
  test.each(textOf(list).trim().split("\n"))("aesim %s", (line) => {
    const [command, ...flags] = line.split(" ");
    expect(aesim(command, "--help").stdout.split(/\s+/)).toEqual(expect.arrayContaining(flags));
  });
}

/** Compiles a TypeScript program against the built package, runs it, and gives the JSON it prints. */
export function printedByProgram(path, ...args) {
  const project = folderWith({
    "package.json": '{"type": "module"}',
    "program.ts": textOf(path),
    "tsconfig.json": '{"compilerOptions": {"strict": true, "module": "nodenext"}}',
  });
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/aesim"), "junction");
  expect(node(join(ROOT, "node_modules/typescript/bin/tsc"), "-p", project)).toMatchObject({
    status: 0,
    stdout: "",
  });
  const { stdout, stderr } = node(join(project, "program.js"), ...args);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}
