// npm run bench [-- table archive database pdf startup]
// Each target is a ratio of two figures taken in this one run. Each figure is a median.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DEFAULT_PARAMETERS, limits } from "../../dist/pipeline/index.js";
import { antennaOf } from "../../pipeline/examine/antenna.js";
import { sweepFor } from "../sweep.js";
import { writeDatabase, writeFlatArchive } from "./generate.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const [AESIM, BASELINE] = [here("../../dist/pipeline/cli/main.js"), here("baseline.js")];
const ROUNDS = 5;
const scratch = mkdtempSync(join(tmpdir(), "aesim-bench-"));
const at = (name) => join(scratch, name);

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const seconds = ({ s }) => `${s.toFixed(2)} s`;
const megabytes = ({ mb }) => `${mb.toFixed(0)} MB`;

function measure(...args) {
  const startMs = performance.now();
  const child = spawnSync(process.execPath, ["--require", here("peak-memory.cjs"), ...args], {
    stdio: ["ignore", "ignore", "inherit", "pipe"],
  });
  if (child.status !== 0) throw new Error(`${args.join(" ")} ended with ${child.status}`);
  return { s: (performance.now() - startMs) / 1000, mb: (Number(child.output[3]) * 1024) / 1e6 };
}

const again = (input, ...flags) => measure(AESIM, "examine", input, "--out", at("out"), ...flags);

function fresh(input, ...flags) {
  rmSync(at("out"), { recursive: true, force: true });
  return again(input, ...flags);
}

/** Takes the measurements in turn, round after round, so that a slow spell hits all alike. */
function inRounds(steps, rounds = ROUNDS) {
  const all = Array.from({ length: rounds }, () => Object.values(steps).map((step) => step()));
  const medians = Object.keys(steps).map((name, i) => [
    name,
    { s: median(all.map((round) => round[i].s)), mb: median(all.map((round) => round[i].mb)) },
  ]);
  return Object.fromEntries(medians);
}

function report(work, measured, target = "", isMet) {
  const verdict = isMet === undefined ? "" : isMet ? "met" : "**missed**";
  console.log(`| ${work} | ${measured} | ${target} | ${verdict} |`);
}

function reportRatio(work, [a, b], show, { atMost, atLeast }) {
  const ratio = show === megabytes ? a.mb / b.mb : a.s / b.s;
  const target = atMost === undefined ? `≥ ${atLeast}` : `≤ ${atMost}`;
  const isMet = atMost === undefined ? ratio >= atLeast : ratio <= atMost;
  report(work, `${show(a)} / ${show(b)} = ${ratio.toFixed(2)}`, target, isMet);
}

const DATA_ONLY = ["--formats", "json,csv"];

const BENCHES = {
  table() {
    const sweep = sweepFor(DEFAULT_PARAMETERS);
    const timed = (work) => {
      const startMs = performance.now();
      return { value: work(), ms: performance.now() - startMs };
    };
    // The first ten warm the process. Every frequency and every antenna is new.
    const trials = Array.from({ length: 30 }, (_, i) => {
      const [frequencyGhz, gain] = [27.51 + i * 0.061, 30 + i * 0.53];
      const pattern = ["REC-580-6", "REC-465-6-E", "AP8"][i % 3];
      const fast = timed(() => limits({ gainDbi: gain, pattern, frequencyGhz }).rows);
      const plain = timed(() =>
        sweep(frequencyGhz, antennaOf({ gain, pattern }, DEFAULT_PARAMETERS).curve),
      );
      const gapDb = Math.max(...fast.value.map((row, j) => Math.abs(row.pj_dbw - plain.value[j])));
      return { fastMs: fast.ms, plainMs: plain.ms, gapDb };
    }).slice(10);
    const [fastMs, plainMs] = ["fastMs", "plainMs"].map((key) =>
      median(trials.map((one) => one[key])),
    );
    const gapDb = Math.max(...trials.map((one) => one.gapDb));
    const ratio = `${plainMs.toFixed(0)} ms / ${fastMs.toFixed(2)} ms = ${(plainMs / fastMs).toFixed(0)}`;
    report("Table 7: plain sweep / search", ratio, "≥ 100", plainMs / fastMs >= 100);
    report(
      "Table 7: largest difference",
      `${gapDb.toExponential(0)} dB`,
      "≤ 0.001 dB",
      gapDb <= 0.001,
    );
  },

  archive() {
    const shape = { networksPerFile: 5, groupsPerNetwork: 250 };
    writeFlatArchive(at("archive"), { ...shape, files: 80 });
    writeFlatArchive(at("tenth"), { ...shape, files: 8 });
    writeFlatArchive(at("single"), { ...shape, files: 1, networksPerFile: 400 });
    const threads = (count) => [...DATA_ONLY, "--threads", String(count)];
    const { parse, tenth, one, two, unchanged, singleOne, singleTwo } = inRounds({
      parse: () => measure(BASELINE, "csv", at("archive")),
      tenth: () => fresh(at("tenth"), ...threads(2)),
      one: () => fresh(at("archive"), ...threads(1)),
      two: () => fresh(at("archive"), ...threads(2)),
      unchanged: () => again(at("archive"), ...threads(2)),
      singleOne: () => fresh(at("single"), ...threads(1)),
      singleTwo: () => fresh(at("single"), ...threads(2)),
    });
    reportRatio("Archive / csv-parse alone", [two, parse], seconds, { atMost: 2.5 });
    reportRatio("Archive / a tenth of it, time", [two, tenth], seconds, { atMost: 10 });
    reportRatio("Archive / a tenth of it, memory", [two, tenth], megabytes, { atMost: 2 });
    reportRatio("Archive, 1 thread / 2 threads", [one, two], seconds, { atLeast: 1.6 });
    reportRatio("Archive, unchanged / first run", [unchanged, two], seconds, { atMost: 0.1 });
    report(
      "Archive as one file, 1 and 2 threads",
      `${seconds(singleOne)} and ${seconds(singleTwo)}`,
    );
  },

  database() {
    const file = at("ific.mdb");
    writeDatabase(file);
    const { read, first, changed } = inRounds({
      read: () => measure(BASELINE, "mdb", file),
      first: () => fresh(file, ...DATA_ONLY),
      changed: () => again(file, ...DATA_ONLY, "--set", "gasPath=refracted"),
    });
    const fileMb = statSync(file).size / 1e6;
    const share = changed.s / first.s;
    reportRatio("Database / mdb-reader alone", [first, read], seconds, { atMost: 1 });
    report(
      "Database, memory",
      megabytes(first),
      `< ${fileMb.toFixed(0)} + 400 MB`,
      first.mb < fileMb + 400,
    );
    const measured = `${seconds(changed)} / ${seconds(first)} = ${share.toFixed(2)}`;
    report(
      "Database, new parameter / first run",
      measured,
      "≤ 0.35, or < 1 s",
      share <= 0.35 || changed.s < 1,
    );
  },

  pdf() {
    for (const groups of [250, 500, 1000]) {
      writeFlatArchive(at(`groups-${groups}`), {
        files: 1,
        networksPerFile: 1,
        groupsPerNetwork: groups,
      });
      const { all } = inRounds({ all: () => fresh(at(`groups-${groups}`)) }, 3);
      const each = `${((1000 * all.s) / groups).toFixed(0)} ms a group`;
      report(
        `All formats, one network of ${groups} groups`,
        `${seconds(all)}, ${each}, ${megabytes(all)}`,
      );
    }
  },

  startup() {
    const example = here("../../data/filings/example.csv");
    const { node, help, all, data } = inRounds({
      node: () => measure("--eval", "0"),
      help: () => measure(AESIM, "--help"),
      all: () => fresh(example),
      data: () => fresh(example, ...DATA_ONLY),
    });
    report("`aesim --help`, and Node alone", `${seconds(help)} and ${seconds(node)}`);
    report("The example, all formats and json,csv", `${seconds(all)} and ${seconds(data)}`);
  },
};

try {
  console.log(
    `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}\n`,
  );
  console.log("| Work | Measured | Target | |\n|---|---|---|---|");
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHES))
    BENCHES[name]();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
