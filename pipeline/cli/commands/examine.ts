import { Command, Option } from "commander";
import { FORMATS } from "../../../schemas/vocabulary.js";
import type { Format, RunReport } from "../../index.js";
import { messageOf } from "../../support/errors.js";
import { answer } from "../answer.js";
import { exitCodeOf, FAIL_ON, type FailOn } from "../exit-code.js";
import { LOG_LEVELS, openLog, type LogLevel, type RunLog } from "../log.js";
import { addExamples, listOf } from "../options.js";
import { progressBar } from "../progress.js";
import { checkOptionsFrom, addReadingFlags, type ReadingFlags } from "../reading-flags.js";
import { changedLines, changesLine, networkLines, summaryLines, whereLine } from "../summary.js";
import { allPrinted } from "../terminal.js";

interface Flags extends ReadingFlags {
  readonly out: string;
  readonly formats?: Format[];
  readonly sensitivity?: boolean;
  readonly force?: boolean;
  readonly cache?: string;
  readonly journal?: string;
  readonly failOn?: FailOn[];
  readonly show?: string;
  readonly logLevel?: LogLevel;
  readonly logFile?: string;
}

async function shownLines(out: string, name: string): Promise<string[]> {
  const { readResults } = await import("../../index.js");
  const results = await readResults(out, name, { status: "current" });
  const { farLobesIn } = await import("../../examine/far-lobes.js");
  return results.length > 0
    ? results.flatMap((result) => networkLines(result, farLobesIn(result)))
    : ["", `No current network in scope is called ${name}.`];
}

async function tell(report: RunReport, flags: Flags, log: RunLog): Promise<void> {
  const { run: record, changes, newlyUnfavourable, groupChanges, corrected, work } = report;
  const { counts, current, first_errors, cautions, turning_warnings } = record;
  const exitCode = exitCodeOf({ ...record, newlyUnfavourable, groupChanges }, flags.failOn);
  for (const { message, ...problem } of first_errors) log.error(problem, message);
  log.info(
    { counts, current, changes, work, exitCode, seconds: Math.round(performance.now()) / 1000 },
    "run finished",
  );

  const json = {
    out: flags.out,
    counts,
    current,
    first_errors,
    cautions,
    turning_warnings,
    changes,
    newly_unfavourable: newlyUnfavourable,
    group_changes: groupChanges,
    corrected,
    work,
  };
  const words = async (): Promise<string[]> => [
    ...summaryLines(record),
    ...changedLines(report, changes !== null || !!flags.failOn?.includes("newly-unfavourable")),
    ...(flags.show === undefined ? [] : await shownLines(flags.out, flags.show)),
    "",
    whereLine(flags.out, record),
    ...(changes === null ? [] : [changesLine(changes, newlyUnfavourable.length)]),
  ];
  await answer({ json: flags.json }, { json, words });
  await allPrinted();
  process.exitCode = exitCode;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const log = openLog(flags);
  const { out, formats, sensitivity, force, cache, journal, logFile } = flags;
  const bar = progressBar();
  try {
    const options = await checkOptionsFrom(paths, flags);
    const { examine } = await import("../../run/examine.js");
    log.info({ paths, out }, "run started");
    const exclude = logFile === undefined ? [] : [logFile];
    const onReport = (report: RunReport): Promise<void> => {
      bar?.clear();
      return tell(report, flags, log);
    };
    const ownOptions = { out, formats, sensitivity, force, cache, journal, exclude };
    await examine({ ...options, ...ownOptions, log, onProgress: bar?.update, onReport });
  } catch (error) {
    // Without a log file, the message on standard error is enough.
    if (logFile !== undefined) log.error({ cause: messageOf(error) }, "run failed");
    throw error;
  } finally {
    bar?.clear();
  }
}

export const examineCommand = new Command("examine")
  .description("examine filings, and bring a result folder up to date")
  .requiredOption("--out <dir>", "the result folder")
  .option("--formats <list>", `some of ${FORMATS.join(",")} (default: all)`, listOf(FORMATS))
  .option("--sensitivity", "also examine under each other reading")
  .option(
    "--fail-on <findings>",
    `exit 3 if a current group is one of ${FAIL_ON.join(",")}`,
    listOf(FAIL_ON),
  )
  .option("--journal <file>", "append a CSV row for each new, turned, amended or gone group")
  .addOption(
    new Option("--show <network>", "print Tables 7 and 8 of this sat_name or ntc_id").conflicts(
      "json",
    ),
  )
  .action(run);
addReadingFlags(examineCommand)
  .option("--force", "do all the work again, whatever is cached")
  .option("--cache <dir>", "share the cache of loaded sources between result folders")
  .addOption(new Option("--log-level <level>", "the least level of JSON log").choices(LOG_LEVELS))
  .option("--log-file <file>", "append the log to this file, not to standard error");
addExamples(examineCommand, [
  "aesim examine filings --out results",
  "aesim examine circulars --out results --journal journal.csv --fail-on changed",
  "aesim examine ific3050.zip --out results --set singleEmission=assume --formats json,csv",
  "aesim examine filings --out refracted --set gasPath=refracted --cache cache",
]);
