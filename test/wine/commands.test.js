// Each command of the download, against the same command on this machine.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { fixture, folderWith, MAIN, published, ROOT } from "../helpers.js";
import { aesimIn, here } from "./windows.js";

const WORK = "C:\\Фильтры & Co\\each command";
const onLinux = folderWith();

beforeAll(() => {
  for (const folder of [onLinux, here(WORK)]) {
    cpSync(join(ROOT, "data/filings"), join(folder, "filings"), { recursive: true });
    cpSync(fixture("mixed"), join(folder, "every form"), { recursive: true });
    cpSync(fixture("lifelike.csv"), join(folder, "every form/lifelike.csv"));
  }
});

const ANTENNA = ["--gain", "37.5", "--pattern", "S.580"];

// Each works on what those before it have written.
const COMMANDS = [
  [0, "--version"],
  [0, "init", "start"],
  [0, "check", "start/filing.xlsx", "--out", "check.json"],
  [0, "examine", "every form", "--out", "forms"],
  [0, "examine", "filings", "--out", "results", "--sensitivity", "--show", "EXAMPLE-13E"],
  [
    3,
    "examine",
    "filings",
    "--out",
    "other",
    "--set=s580=envelope",
    "--fail-on=changed",
    "--formats=csv",
  ],
  [0, "limits", ...ANTENNA, "--out", "limits.json"],
  [0, "sweep", ...ANTENNA, "--elevation", "10:30:10", "--plot", "sweep.svg", "--out", "sweep.csv"],
  [0, "schedule", ...ANTENNA, "--bandwidth", "6", "--plot", "fly.svg", "--out", "fly.xlsx"],
  [0, "schedule", "results", "--group", "1", "--altitude", "FL100", "--csv"],
  [0, "explain", "results", "--group", "1", "--out", "explain.json"],
  [1, "diff", "results", "other", "--out", "diff.csv"],
  [0, "publish", "results", "--network", "EXAMPLE-13E", "--out", "example.pdf"],
  [0, "export", "results", "--out", "tables"],
  [0, "examine", "every form/filings.mdb", "--out", "access", "--formats", "json"],
  [0, "export", "access", "--out", "tables of access"],
  [2, "examine", "absent", "--out", "none"],
].map(([status, ...args]) => ({ line: args.join(" "), status, args }));

test.each(COMMANDS)("$line prints and writes what it does on Linux", ({ status, args }) => {
  const expected = spawnSync(process.execPath, [MAIN, ...args], { cwd: onLinux, encoding: "utf8" });
  const found = aesimIn(WORK, ...args);
  const words = ({ stdout, stderr }) => (stdout + stderr).replaceAll("\\", "/");
  expect(words(found)).toBe(words(expected));
  expect([found.status, expected.status]).toEqual([status, status]);

  const filesIn = (folder) =>
    Object.fromEntries(
      Object.entries(published(folder)).filter(([path]) => !path.includes("/.aesim/")),
    );
  expect(filesIn(here(WORK))).toEqual(filesIn(onLinux));
});
