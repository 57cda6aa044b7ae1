// What happens on Windows and on shares, brought about by patching the file system of a real process.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import {
  csvOf,
  deadLink,
  filesUnder,
  fixture,
  flat,
  folderWith,
  MAIN,
  networkFolder,
  newOut,
  node,
  ON_WINDOWS,
  published,
  textOf,
  withHook,
} from "../helpers.js";

const TOO_HIGH = { pwr_ds_min: -40, pwr_ds_max: -35 };
let input, out;
const run = (hook = [], ...flags) =>
  node(
    ...hook,
    MAIN,
    "examine",
    input,
    "--out",
    out,
    "--formats",
    "json",
    "--threads",
    "1",
    ...flags,
  );
const findings = () => csvOf(out, "findings.csv").map((row) => `${row.source} ${row.finding}`);

function expectAsFresh(...flags) {
  const [own, used] = [published(out), out];
  out = newOut();
  run([], ...flags);
  expect(own).toEqual(published(out));
  out = used;
}

beforeEach(() => {
  input = folderWith({ "a.csv": flat({}), "share/b.csv": flat({ sat_name: "B", ...TOO_HIGH }) });
  out = newOut();
  run();
});

describe("an input that cannot be opened tonight", () => {
  const failing = (owner, name, ending, code) =>
    withHook(`const real = ${owner}.${name};
      ${owner}.${name} = ${owner === "fsp" ? "async" : ""} (path, ...rest) => { if (slashed(path).endsWith("${ending}")) throw Object.assign(fault("${code}"), { path }); return real(path, ...rest); };`);
  const locked = () => failing("fsp", "open", "b.csv", "EBUSY");
  const BOTH = ["a.csv favourable", "share/b.csv unfavourable"];

  test.each([
    ["locked", locked],
    ["in a folder with no permission", () => failing("fs", "readdirSync", "share", "EACCES")],
    [
      "locked between being hashed and read",
      () => {
        writeFileSync(join(input, "share/b.csv"), flat({ sat_name: "B" }));
        return failing("fs", "createReadStream", "b.csv", "EBUSY");
      },
    ],
  ])("%s keeps its results, night after night, and then is read again", (_, make) => {
    const hook = make();
    for (let night = 0; night < 2; night++) {
      expect(run(hook, "--fail-on", "newly-unfavourable")).toMatchObject({
        status: 1,
        stdout: expect.stringMatching(/unreadable-file: share\/b\.csv: .*results are kept/),
      });
      expect(findings()).toEqual(BOTH);
    }
    expect(run().status).toBe(0);
    expectAsFresh();
  });

  test("keeps its own results where another input has a file of the same name", () => {
    const other = folderWith({ "share/b.csv": flat({ sat_name: "C" }) });
    const names = () => csvOf(out, "findings.csv").map((row) => `${row.sat_name} ${row.finding}`);
    run([], other);
    const before = names().sort();
    const hook = failing("fs", "readdirSync", `${basename(input)}/share`, "EACCES");
    expect([run(hook, other).status, names().sort()]).toEqual([1, before]);
    expect(before).toEqual(expect.arrayContaining(["B unfavourable", "C favourable"]));
  });

  test("is named, if it is one table of a set", () => {
    cpSync(fixture("mixed/tables"), join(input, "tables"), { recursive: true });
    expect(run(failing("fs", "statSync", "emiss.csv", "EBUSY")).stdout).toMatch(
      /tables.*emiss\.csv/,
    );
    expect(run(failing("fsp", "open", "emiss.csv", "EBUSY")).stdout).toMatch(/tables.*emiss\.csv/);
  });

  test("behind a link that leads nowhere keeps them, and a file that is gone does not", () => {
    rmSync(join(input, "share/b.csv"));
    deadLink(join(input, "share/b.csv"));
    expect([run().status, findings()]).toEqual([1, BOTH]);
    rmSync(join(input, "share/b.csv"));
    expect([run().status, findings()]).toEqual([0, ["a.csv favourable"]]);
  });

  test("is examined under tonight's parameters, from what was read before", () => {
    const flags = ["--set", "s580=envelope", "--force"];
    expect(run(locked(), ...flags).status).toBe(1);
    const limits = textOf(out, "limits.csv");
    run([], ...flags);
    expect(textOf(out, "limits.csv")).toBe(limits);
    expect(limits).toContain("16.900");
  });

  test.each([
    ["the rules have changed", () => ["--set", "rules.orbit=any"]],
    [
      "the cache is empty",
      () => (rmSync(join(out, ".aesim/cache"), { recursive: true }), ["--force"]),
    ],
    ["the cache is gone", () => (rmSync(join(out, ".aesim"), { recursive: true }), [])],
  ])("stops the run and changes nothing if %s", (_, change) => {
    const before = published(out);
    expect(run(locked(), ...change())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/share\/b\.csv: (?!.*are kept).*left as it was/),
    });
    expect(published(out)).toEqual(before);
  });
});

describe("a result that is open in Excel", () => {
  const heldOpen = (name, times = Infinity, more = "") =>
    withHook(`const rename = fs.renameSync;
      let left = ${times};
      fs.renameSync = (from, to) => { if ([from, to].some((path) => slashed(path).endsWith("/${name}")) && left-- > 0) throw fault("EBUSY"); return rename(from, to); };
      ${more}`);
  beforeEach(() => {
    rmSync(join(input, "a.csv"));
    writeFileSync(join(input, "c.csv"), flat({ sat_name: "C" }));
  });

  test.each([
    ["emissions.csv", ""],
    ["run.json", 'fs.linkSync = () => { throw fault("EPERM"); };'],
  ])("%s is named, with exit 2, and the folder is as it was", (name, more) => {
    const before = published(out);
    expect(run(heldOpen(name, Infinity, more))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${join(out, name)} cannot be replaced`),
    });
    expect([published(out), existsSync(join(out, ".aesim/updating"))]).toEqual([before, false]);
    expect(run().status).toBe(0);
    expectAsFresh();
  });

  test("gets the same message on each run, also if it cannot be read", () => {
    const unreadable = `const read = fsp.readFile;
      fsp.readFile = async (path, ...rest) => { if (String(path).endsWith("findings.csv")) throw fault("EBUSY"); return read(path, ...rest); };`;
    const hook = heldOpen("findings.csv", Infinity, unreadable);
    for (let night = 0; night < 2; night++)
      expect(run(hook).stderr).toMatch(/findings\.csv cannot be replaced.*close it/);
  });

  test("is waited for if it is held only for a moment", () => {
    expect(run(heldOpen("findings.csv", 3)).status).toBe(0);
    expectAsFresh();
  });
});

describe("after a power cut", () => {
  const zero = (path) => writeFileSync(path, Buffer.alloc(readFileSync(path).length));

  test("a file that has its size and times but not its data is mended", () => {
    const fixedTimes = withHook(`const lstat = fs.lstatSync;
      fs.lstatSync = (...args) => { const stats = lstat(...args); return stats && Object.assign(stats, { mtimeNs: 1n, ctimeNs: 1n }); };`);
    run(fixedTimes, "--force");
    zero(join(networkFolder(out), "result.json"));
    writeFileSync(
      join(out, "emissions.csv"),
      readFileSync(join(out, "emissions.csv")).fill(0, 100),
    );
    expect(run(fixedTimes).stdout).toContain("Since the last run: 2 files restored.");
    expectAsFresh();
  });

  test("a folder is mended in which every file has lost its data but the baseline, which was flushed", () => {
    for (const path of filesUnder(out)) if (!path.endsWith("baseline")) zero(join(out, path));
    expect(run([], "--fail-on", "changed").status).toBe(0);
    expectAsFresh();
  });

  test("a folder that has lost its baseline too is mended with --force", () => {
    for (const path of filesUnder(out)) zero(join(out, path));
    expect([run().status, run([], "--force").status]).toEqual([2, 0]);
    expectAsFresh();
  });
});

// The disk of Windows does so itself, and needs no hook.
test("on a disk that ignores case, the case of a name can be corrected", () => {
  const ignoringCase = ON_WINDOWS
    ? []
    : withHook(`
    const list = fs.readdirSync;
    const stored = (path) => typeof path !== "string" ? path : path.replace(/^(.*\\/networks)\\/([^/]+)/, (whole, outer, name) => {
      try { return outer + "/" + (list(outer).find((one) => one.toLowerCase() === name.toLowerCase()) ?? name); } catch { return whole; }
    });
    for (const [owner, names] of [[fs, "lstatSync existsSync mkdirSync rmdirSync renameSync linkSync readFileSync"], [fsp, "readFile open"]])
      for (const name of names.split(" ")) { const real = owner[name]; owner[name] = (...args) => real(...args.map(stored)); }`);
  writeFileSync(join(input, "a.csv"), flat({ sat_name: "Synth" }));
  expect([run(ignoringCase).status, run(ignoringCase).stdout]).toEqual([
    0,
    expect.stringContaining("nothing changed"),
  ]);
  expectAsFresh();
});

test("someone's own results.xlsx in a folder of the first release is kept aside", () => {
  out = newOut();
  cpSync(fixture("release-1/defaults"), out, { recursive: true });
  writeFileSync(join(out, "results.xlsx"), "mine");
  expect(run([], "--formats", "xlsx").stdout).toContain("1 edited file kept");
  expect(
    filesUnder(out)
      .filter((path) => path.startsWith(".aesim/replaced"))
      .map((path) => textOf(out, path)),
  ).toEqual(["mine"]);
});
