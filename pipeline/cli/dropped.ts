// What Examine.cmd does, in the download for Windows. It is given its own path, and then the inputs.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { writeStarter } from "../run/init.js";
import { CannotRunError } from "../support/errors.js";
import { droppedPaths, resultsBeside } from "./dropped-paths.js";
import { EXIT } from "./exit-code.js";
import { print } from "./terminal.js";

/** All went well, but Examine.cmd must keep its window open, for what was printed. */
const PLEASE_READ = 100;
/** Is added to the exit code, so that Examine.cmd knows that the window is its own to close. */
const FROM_EXPLORER = 1000;
const TEMPLATE = "filing.xlsx";
/** Where files go if the folder in which they belong cannot be written. */
const OWN_FOLDER = join(homedir(), "aesim-files");

/** Tries to write, because Windows keeps rights in lists that `access` does not read. */
function mayWriteIn(folder: string): boolean {
  try {
    rmdirSync(mkdtempSync(join(folder, ".aesim-")));
    return true;
  } catch {
    return false;
  }
}

async function welcome(download: string): Promise<number> {
  const folder = mayWriteIn(download) ? download : OWN_FOLDER;
  const isNew = await writeStarter(folder, TEMPLATE);
  print([
    isNew ? "aesim has written a workbook to start from:" : "Your workbook is here, unchanged:",
    `  ${join(folder, TEMPLATE)}`,
    "",
    "1. Open it in Excel, and type your emissions over the synthetic ones.",
    "   Its sheet Guide explains each column.",
    "2. Save it and close it.",
    "3. Drag it onto Examine.cmd. The results open in your browser.",
    "",
    "You can also drop other filings, or a folder of them, on Examine.cmd.",
    "The manual is Manual.html, beside Examine.cmd.",
  ]);
  return PLEASE_READ;
}

/** The path goes through a variable, so that cmd.exe takes no & or % in it for its own. */
function openInBrowser(page: string): boolean {
  const { status } = spawnSync('start "" "%AESIM_PAGE%"', {
    shell: true,
    env: { ...process.env, AESIM_PAGE: page },
    stdio: "ignore",
  });
  return status === 0;
}

function examine(paths: readonly string[]): number {
  const { name, path } = resultsBeside(paths);
  const isBeside = path !== undefined && mayWriteIn(existsSync(path) ? path : dirname(path));
  const out = isBeside ? path : join(OWN_FOLDER, name);
  const command = [join(import.meta.dirname, "main.js"), "examine", "--log-level", "silent"];
  const { status } = spawnSync(process.execPath, [...command, "--out", out, "--", ...paths], {
    stdio: "inherit",
  });
  // After a run that did not finish, the page would be that of an earlier one.
  if (status !== EXIT.ok && status !== EXIT.inputErrors) return status ?? EXIT.cannotRun;

  const page = join(out, RESULT_FILES.index);
  const notes = [
    ...(isBeside ? [] : [`Nothing can be written beside the input, so the results are in ${out}`]),
    ...(openInBrowser(page) ? [] : [`No browser could be started. Open ${page} yourself.`]),
  ];
  if (notes.length === 0) return status;
  print(["", ...notes]);
  return status === EXIT.ok ? PLEASE_READ : status;
}

async function run(launcher: string, paths: readonly string[]): Promise<number> {
  try {
    return paths.length === 0 ? await welcome(dirname(launcher)) : examine(paths);
  } catch (error) {
    if (!(error instanceof CannotRunError)) throw error;
    process.stderr.write(`aesim: ${error.message}\n`);
    return EXIT.cannotRun;
  }
}

const [launcher = "", ...args] = process.argv.slice(2);
const dropped = droppedPaths(process.env.AESIM_STARTED_BY);
process.exitCode = (await run(launcher, dropped ?? args)) + (dropped ? FROM_EXPLORER : 0);
