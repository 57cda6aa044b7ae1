// npm run bench -- [circulars] [formats] [archive] [database] [export] [--rounds 3] [--circulars 26] [--inputs FOLDER]
// A guard against getting slower: each limit is for a ratio of two figures taken in this one run.
// See docs/performance.md.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
} from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { writeCirculars, writeDatabase, writeFlatArchive, writeLifelike } from "./generate.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const [AESIM, BASELINE] = [here("../../dist/pipeline/cli/main.js"), here("baseline.js")];
const DATA_ONLY = ["--formats", "json,csv"];

const { values: options, positionals: named } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    circulars: { type: "string", default: "26" },
    inputs: { type: "string", default: join(tmpdir(), "aesim-bench") },
  },
});
const [rounds, circulars] = [Number(options.rounds), Number(options.circulars)];

mkdirSync(options.inputs, { recursive: true });
// Beside the inputs, as a hard link cannot lead to another disk.
const scratch = mkdtempSync(join(options.inputs, "run-"));
const out = join(scratch, "out");

/** The path of an input, which `write` makes unless an earlier run has left it whole. */
function input(name, write) {
  const path = join(options.inputs, name);
  if (!existsSync(path)) {
    write(join(scratch, name));
    renameSync(join(scratch, name), path);
  }
  return path;
}

const database = () => input("ific.mdb", writeDatabase);

function measure(...args) {
  const startMs = performance.now();
  const child = spawnSync(process.execPath, ["--require", here("peak-memory.cjs"), ...args], {
    stdio: ["ignore", "ignore", "inherit", "pipe"],
  });
  if (child.status !== 0) throw new Error(`${args.join(" ")} ended with ${child.status}`);
  return { s: (performance.now() - startMs) / 1000, mb: (Number(child.output[3]) * 1024) / 1e6 };
}

const again = (path, ...flags) => measure(AESIM, "examine", path, "--out", out, ...flags);

function fresh(path, ...flags) {
  rmSync(out, { recursive: true, force: true });
  return again(path, ...flags);
}

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The medians of measurements taken in turn, round after round, so that a slow spell hits all. */
function inRounds(...steps) {
  const all = Array.from({ length: rounds }, () => steps.map((step) => step()));
  return steps.map((_, i) => ({
    s: median(all.map((round) => round[i].s)),
    mb: median(all.map((round) => round[i].mb)),
  }));
}

function report([work, figures], [against, baseline], limit, limitMb) {
  const ratio = figures.s / baseline.s;
  const isWithin = ratio <= limit && figures.mb <= (limitMb ?? Infinity);
  const cells = [
    work,
    against,
    `${figures.s.toFixed(1)} s / ${baseline.s.toFixed(1)} s = ${ratio.toFixed(2)}`,
    `${figures.mb.toFixed(0)} MB`,
    limitMb === undefined ? limit : `${limit}, in ${limitMb} MB`,
    isWithin ? "within" : "**exceeded**",
  ];
  console.log(`| ${cells.join(" | ")} |`);
  if (!isWithin) process.exitCode = 1;
}

const PARTS = {
  circulars() {
    const all = input(`circulars-${circulars + 1}`, (folder) =>
      writeCirculars(folder, database(), circulars + 1),
    );
    const names = readdirSync(all).sort();
    const latest = names.pop();
    const [folder, register] = [join(scratch, "circulars"), join(scratch, "register")];
    const arrive = (name) => linkSync(join(all, name), join(folder, name));
    const night = () => measure(AESIM, "examine", folder, "--out", register);
    mkdirSync(folder);
    names.forEach(arrive);

    // These two are long enough to be taken once.
    const [unzipped, first] = [measure(BASELINE, "zip", folder), night()];
    report(
      [`${circulars} zipped circulars, default formats`, first],
      ["Unzipping them alone, one after another", unzipped],
      3.8,
    );
    const [alone, added] = inRounds(
      () => fresh(join(all, latest)),
      () => {
        rmSync(join(folder, latest), { force: true });
        night();
        arrive(latest);
        return night();
      },
    );
    report([`Adding circular ${circulars + 1}`, added], ["Examining it alone", alone], 1.7);
  },

  formats() {
    const lifelike = input("lifelike", (folder) => writeLifelike(folder, 20));
    const distinct = input("distinct", (folder) =>
      writeFlatArchive(folder, { files: 1, networksPerFile: 1, groupsPerNetwork: 1000 }),
    );
    for (const [path, name, limit] of [
      [lifelike, "20 lifelike networks", 4],
      [distinct, "1,000 distinct groups", 8],
    ]) {
      const [all, data] = inRounds(
        () => fresh(path),
        () => fresh(path, ...DATA_ONLY),
      );
      report([`${name}, default formats`, all], ["`--formats json,csv`", data], limit, 450);
    }
  },

  archive() {
    const path = input("archive", (folder) =>
      writeFlatArchive(folder, { files: 80, networksPerFile: 5, groupsPerNetwork: 250 }),
    );
    const [parsed, examined] = inRounds(
      () => measure(BASELINE, "csv", path),
      () => fresh(path, ...DATA_ONLY, "--threads", "2"),
    );
    report(["The archive of 100,000 groups", examined], ["csv-parse alone", parsed], 8.4);
  },

  database() {
    const path = database();
    const [read, first, changed] = inRounds(
      () => measure(BASELINE, "mdb", path),
      () => fresh(path, ...DATA_ONLY),
      () => again(path, ...DATA_ONLY, "--set", "gasPath=refracted"),
    );
    report(["The database", first], ["mdb-reader alone", read], 1);
    report(["The database after a new parameter", changed], ["Its first run", first], 0.6);
  },

  export() {
    const folder = input("circulars-1", (path) => writeCirculars(path, database(), 1));
    const [examined, exported] = inRounds(
      () => fresh(folder, ...DATA_ONLY),
      () => measure(AESIM, "export", out, "--out", join(scratch, "tables")),
    );
    report(["Exporting a circular", exported], ["Examining it, JSON and CSV", examined], 2, 600);
  },
};

try {
  const parts = Object.keys(PARTS);
  const unknown = named.find((name) => !parts.includes(name));
  if (unknown !== undefined) throw new Error(`${unknown} is none of ${parts.join(", ")}`);
  const machine = `${availableParallelism()} cores of ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  console.log(`Node ${process.versions.node}, ${machine}. Inputs are kept in ${options.inputs}\n`);
  console.log("| Work | Against | Measured | Peak memory | Limit | |\n|---|---|---|---|---|---|");
  for (const name of named.length > 0 ? named : parts) PARTS[name]();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
