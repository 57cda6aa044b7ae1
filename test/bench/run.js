// npm run bench [-- table loop archive database year formats startup]
// Each target is a ratio of two figures taken in this one run. Each figure is a median.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DEFAULT_PARAMETERS, limits } from "../../dist/pipeline/index.js";
import { antennaOf } from "../../pipeline/examine/limits/antenna.js";
import { sweepFor } from "../sweep.js";
import { writeCirculars, writeDatabase, writeFlatArchive, writeLifelike } from "./generate.js";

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

function reportRatio(work, [a, b], show, { atMost }) {
  const ratio = show === megabytes ? a.mb / b.mb : a.s / b.s;
  report(work, `${show(a)} / ${show(b)} = ${ratio.toFixed(2)}`, `≤ ${atMost}`, ratio <= atMost);
}

const DATA_ONLY = ["--formats", "json,csv"];

function timed(work) {
  const startMs = performance.now();
  return { value: work(), ms: performance.now() - startMs };
}

function database() {
  if (!existsSync(at("ific.mdb"))) writeDatabase(at("ific.mdb"));
  return at("ific.mdb");
}

const BENCHES = {
  table() {
    const sweep = sweepFor(DEFAULT_PARAMETERS);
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

  loop() {
    const msPerCall = (call) =>
      timed(() => Array.from({ length: 4000 }, (_, i) => call(i % 8))).ms / 4000;
    const rounds = Array.from({ length: ROUNDS }, () => [
      msPerCall((i) => limits({ gainDbi: 37.5, pattern: "S.580" }, { minElevationDeg: 5 + 5 * i })),
      msPerCall((i) => limits({ gainDbi: 33 + i, pattern: "S.580" })),
    ]);
    const [elevation, gain] = [0, 1].map((i) => ({
      s: median(rounds.map((round) => round[i])) / 1000,
    }));
    const microseconds = ({ s }) => `${(s * 1e6).toFixed(0)} µs`;
    reportRatio("`limits` in a loop, 8 elevations / 8 gains", [elevation, gain], microseconds, {
      atMost: 2,
    });
    const args = "sweep --gain 30:45:0.5 --elevation 5:40:5 --pattern S.580 --csv".split(" ");
    const { sweep } = inRounds({ sweep: () => measure(AESIM, ...args) });
    report("`aesim sweep`, 31 gains × 8 elevations", seconds(sweep), "about 1 s", sweep.s < 1.5);
  },

  archive() {
    const shape = { networksPerFile: 5, groupsPerNetwork: 250 };
    writeFlatArchive(at("archive"), { ...shape, files: 80 });
    writeFlatArchive(at("tenth"), { ...shape, files: 8 });
    writeFlatArchive(at("single"), { ...shape, files: 1, networksPerFile: 400 });
    const threads = (count) => [...DATA_ONLY, "--threads", String(count)];
    const { parse, tenth, workbook, two, unchanged, single } = inRounds({
      parse: () => measure(BASELINE, "csv", at("archive")),
      tenth: () => fresh(at("tenth"), ...threads(2)),
      workbook: () => fresh(at("archive"), "--formats", "json,xlsx", "--threads", "2"),
      two: () => fresh(at("archive"), ...threads(2)),
      unchanged: () => again(at("archive"), ...threads(2)),
      single: () => fresh(at("single"), ...threads(2)),
    });
    reportRatio("Archive / csv-parse alone", [two, parse], seconds, { atMost: 2.5 });
    reportRatio("Archive / a tenth of it, time", [two, tenth], seconds, { atMost: 10 });
    reportRatio("Archive / a tenth of it, memory", [two, tenth], megabytes, { atMost: 2 });
    report("Archive, run again with nothing changed", seconds(unchanged));
    report("Archive with results.xlsx", `${seconds(workbook)}, ${megabytes(workbook)}`);
    report("Archive as one file", `${seconds(single)}, ${megabytes(single)}`);
  },

  database() {
    const file = database();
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

  year() {
    const latest = writeCirculars(at("year"), database(), 27).at(-1);
    const [waiting, out] = [at("ific3027.zip"), at("year-out")];
    const night = () => measure(AESIM, "examine", at("year"), "--out", out);
    const stamps = () =>
      readdirSync(join(out, "networks"), { recursive: true }).map(
        (path) => `${path} ${statSync(join(out, "networks", path)).ctimeMs}`,
      );
    let rewritten = 0;
    renameSync(latest, waiting);
    const first = night();
    const { alone, added } = inRounds({
      alone: () => fresh(waiting),
      added() {
        night();
        const before = stamps();
        renameSync(waiting, latest);
        const figures = night();
        renameSync(latest, waiting);
        const after = new Set(stamps());
        rewritten += before.filter((stamp) => !after.has(stamp)).length;
        return figures;
      },
    });
    report(
      `26 circulars of ${(statSync(waiting).size / 1e6).toFixed(0)} MB, first run`,
      `${seconds(first)}, ${megabytes(first)}`,
    );
    reportRatio("Adding the 27th / examining it alone", [added, alone], seconds, { atMost: 1.5 });
    report("Adding the 27th, older files rewritten", rewritten, "0", rewritten === 0);
  },

  formats() {
    writeLifelike(at("lifelike"), 20);
    writeFlatArchive(at("distinct"), { files: 1, networksPerFile: 1, groupsPerNetwork: 1000 });
    for (const [input, name, atMost] of [
      ["lifelike", "20 lifelike networks", 3],
      ["distinct", "1,000 distinct groups", 6],
    ]) {
      const { all, data } = inRounds({
        all: () => fresh(at(input)),
        data: () => fresh(at(input), ...DATA_ONLY),
      });
      reportRatio(`${name}, default formats / json,csv`, [all, data], seconds, { atMost });
      report(`${name}, memory`, megabytes(all), "≤ 450 MB", all.mb <= 450);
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
