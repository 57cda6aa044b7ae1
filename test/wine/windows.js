import { spawn, spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { once } from "node:events";
import { dirname, join } from "node:path";
import { inject, vi } from "vitest";
import { folderWith, textOf } from "../helpers.js";
import { wineEnvironment } from "./prefix.js";

const { prefix, download } = inject("wine");
export const DOWNLOAD = download;

/** Where a Windows path lies on this machine. */
export const here = (path) =>
  join(
    prefix,
    path
      .replace(/^([CD]):/, (_, drive) => `drive_${drive.toLowerCase()}`)
      .replace(/^\\\\/, "dosdevices/unc/")
      .replaceAll("\\", "/"),
  );

/** Writes files, given by their Windows paths. */
export function put(files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(here(path)), { recursive: true });
    writeFileSync(here(path), content);
  }
}

/** Runs a Windows program. Under Wine 8 node.exe cannot write to a pipe, so it prints to files. */
export function windows(program, args = [], { cwd = "C:\\", env = {} } = {}) {
  const printed = folderWith();
  const files = ["stdout", "stderr"].map((name) => openSync(join(printed, name), "w"));
  const { status } = spawnSync("wine", [program, ...args], {
    cwd: here(cwd),
    env: { ...wineEnvironment(prefix), ...env },
    stdio: ["ignore", ...files],
    timeout: 200_000,
  });
  files.forEach((file) => closeSync(file));
  return { status, stdout: textOf(printed, "stdout"), stderr: textOf(printed, "stderr") };
}

/** Runs the download's aesim.cmd in a folder. */
export const aesimIn = (cwd, ...args) => windows(`${DOWNLOAD}\\aesim.cmd`, args, { cwd });

const HOLDER = `const fs = require("node:fs"), [signs, ...paths] = process.argv.slice(2);
  const EXCLUSIVELY = 0x10000000;
  for (const path of paths) fs.openSync(path, fs.constants.O_RDONLY | EXCLUSIVELY);
  fs.writeFileSync(signs + "/held", "");
  setInterval(() => fs.existsSync(signs + "/done") && process.exit(), 50);`;

/** Does something while another Windows program holds these files, and shares them with nobody. */
export async function whileHeld(paths, act) {
  const signs = folderWith({ "holder.cjs": HOLDER });
  const args = [`${DOWNLOAD}\\program\\node.exe`, `Z:${signs}/holder.cjs`, `Z:${signs}`, ...paths];
  const holder = spawn("wine", args, { env: wineEnvironment(prefix), stdio: "ignore" });
  const ended = once(holder, "exit");
  try {
    await vi.waitUntil(() => existsSync(join(signs, "held")), 60_000);
    return act();
  } finally {
    writeFileSync(join(signs, "done"), "");
    await ended;
  }
}
