import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { examineNetwork, load } from "../pipeline/index.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const MAIN = join(ROOT, "dist/pipeline/cli/main.js");
export const EXAMPLE = join(ROOT, "data/filings/example.csv");
export const ON_WINDOWS = process.platform === "win32";
/** A path, or printed text, with forward slashes on every system. */
export const slashed = (text) => text.replaceAll(sep, "/");
export const fixture = (path) => join(ROOT, "test/fixtures", path);
export const textOf = (...path) => readFileSync(join(...path), "utf8");
export const jsonOf = (...path) => JSON.parse(textOf(...path));
export const csvOf = (...path) => parse(textOf(...path), { columns: true });

const scratchFolders = [];

/** A new folder that holds these files, given by path. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "aesim-test-"));
  scratchFolders.push(folder);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export const newOut = () => join(folderWith(), "out");

/** Makes a link that leads nowhere. On Windows only a junction can be made without special rights. */
export const deadLink = (path) => symlinkSync(join(dirname(path), "nowhere"), path, "junction");

export function removeScratch() {
  for (const folder of scratchFolders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** A copy of the built product, to alter. Returns its folder and its command. */
export function productCopy() {
  const folder = folderWith({ "package.json": textOf(ROOT, "package.json") });
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return { folder, main: join(folder, "dist/pipeline/cli/main.js") };
}

export const node = (...args) =>
  spawnSync(process.execPath, args, { encoding: "utf8", timeout: 200_000 });
export const aesim = (...args) => node(MAIN, ...args);

/** Node's options to run this script first, in every thread. It may patch `fs` and `fsp`, and use `slashed`. */
export function withHook(script) {
  const hook = `const fs = require("node:fs"), fsp = fs.promises;
    const fault = (code) => Object.assign(new Error(code), { code, syscall: "hook" });
    const slashed = (path) => String(path).replaceAll(require("node:path").sep, "/");
    ${script}
    require("node:module").syncBuiltinESMExports();`;
  return ["--require", join(folderWith({ "hook.cjs": hook }), "hook.cjs")];
}

/** Starts the command. `logged` resolves once it has logged this message, and `ended` when it exits. */
export function start(...args) {
  const child = spawn(process.execPath, [MAIN, ...args, "--log-level", "debug"]);
  let stderr = "";
  child.stdout.resume();
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const ended = new Promise((resolve) =>
    child.on("close", (status) => resolve({ status, stderr })),
  );
  const logged = (message) =>
    new Promise((resolve, reject) => {
      child.stderr.on("data", () => stderr.includes(message) && resolve());
      ended.then(() => reject(new Error(`It ended without logging "${message}": ${stderr}`)));
    });
  return { child, logged, ended };
}

export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map(slashed)
    .sort();
}

/** The hash of every file that is not hidden, by path. */
export function published(out) {
  const hash = (path) =>
    createHash("sha256")
      .update(readFileSync(join(out, path)))
      .digest("hex");
  return Object.fromEntries(
    filesUnder(out)
      .filter((path) => !path.startsWith(".aesim"))
      .map((path) => [path, hash(path)]),
  );
}

export const networkFolder = (out, index = 0) =>
  join(out, "networks", jsonOf(out, "run.json").networks[index].folder);

const ROW = {
  ntc_id: "1",
  sat_name: "SYNTH",
  grp_id: "1",
  freq_mhz: "29500",
  gain: "37.5",
  pattern: "REC-580-6",
  single_emission: "yes",
  seq_no: "1",
  design_emi: "6M00G7W--",
  pwr_ds_min: "-69.7",
  pwr_ds_max: "-66.0",
};

/** For `flat`: a row that has only its notice's id and name. */
export const NO_GROUP = Object.fromEntries(
  Object.keys(ROW)
    .slice(2)
    .map((column) => [column, ""]),
);

export const csvCell = (cell) =>
  /[",;\t\n]/.test(cell) ? `"${String(cell).replaceAll('"', '""')}"` : cell;

/**
 * A flat CSV in which each row is the Recommendation's first emission, which passes at 4 km, with
 * these cells changed. A column set to undefined in the first row is left out.
 */
export function flat(...changes) {
  const rows = changes.map((change) => ({ ...ROW, ...change }));
  const columns = [...new Set(rows.flatMap(Object.keys))].filter(
    (name) => !(name in rows[0]) || rows[0][name] !== undefined,
  );
  const lines = [columns, ...rows.map((row) => columns.map((name) => csvCell(row[name] ?? "")))];
  return `${lines.map((cells) => cells.join(",")).join("\n")}\n`;
}

/** Loads and examines files in this thread. `outcomes` are "grp_id/seq_no outcome". */
export async function examined(files, options = {}) {
  const folder = folderWith(
    typeof files === "string" || Buffer.isBuffer(files) ? { "a.csv": files } : files,
  );
  const loaded = await load(folder, options);
  const networks = loaded.filings.flatMap(({ notices, source }) =>
    notices.map((one) => examineNetwork(one, { ...options, source })),
  );
  const groups = networks.flatMap((network) => network.groups);
  // A network repeats a table's warning with its own groups, and problems.csv has it once.
  const isRepeated = ({ grp_ids, message }) =>
    grp_ids && loaded.problems.some((one) => one.message === message);
  const all = [
    ...loaded.problems,
    ...networks.flatMap(({ problems }) => problems.filter((one) => !isRepeated(one))),
  ];
  const problems = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
  return {
    filings: loaded.filings,
    networks,
    groups,
    problems,
    errors: problems.filter(({ severity }) => severity === "error"),
    codes: problems.map(({ code }) => code),
    outcomes: groups.flatMap(({ grp_id, emissions }) =>
      emissions.map((one) => `${grp_id}/${one.seq_no} ${one.outcome}`),
    ),
  };
}

/** What was examined and found, without where in which file it stood. */
export const substance = ({ networks }) =>
  networks.map(({ network, groups, tables }) => ({ network, groups, tables }));

/** Node's arguments for a run that is killed once its main thread has renamed `n` files. */
export const killedAfterRename = (n) =>
  withHook(`
      const rename = fs.renameSync;
      let count = 0;
      if (require("node:worker_threads").isMainThread)
        fs.renameSync = (...args) => { rename(...args); if (++count === ${n}) process.kill(process.pid, "SIGKILL"); };`);
