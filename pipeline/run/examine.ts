import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { RunReport } from "../../schemas/reports.js";
import type { RunRecord } from "../../schemas/run.js";
import { discover, type Found } from "../load/files/discover.js";
import { hashSource } from "../load/files/source-identity.js";
import { baselineOf, sinceLastRun } from "../register/since-last-run.js";
import { BaselineFiles } from "../store/baseline.js";
import { addToJournal, checkJournalPath } from "../store/journal.js";
import { takeLock } from "../store/lock.js";
import { OutputFolder } from "../store/output-folder.js";
import { cacheFolders, hiddenPaths, sharedCacheIn } from "../store/paths.js";
import {
  CannotRunError,
  errorCodeOf,
  messageOf,
  isSystemError,
  remedyFor,
} from "../support/errors.js";
import { keyOf, KnownHashes } from "../support/hash.js";
import { buildFingerprint } from "../support/product.js";
import type { RunContext } from "./context.js";
import { jobOf, poolOptionsOf, type ExamineOptions, readOptionsOf } from "./options.js";
import { Pool } from "./pool.js";
import { update } from "./update.js";

/** The report of a run that finds its results up to date, and so compares them with themselves. */
function unchangedReport(run: RunRecord, sourcesFromCache: number): RunReport {
  const { counts } = sinceLastRun(baselineOf(run, []), baselineOf(run, []));
  const changes = counts && { ...counts, filesChanged: 0, filesRestored: 0, editsSetAside: 0 };
  const networksReused = run.networks.length;
  const work = { sourcesParsed: 0, sourcesFromCache, networksExamined: 0, networksReused };
  return { run, changes, newlyUnfavourable: [], groupChanges: [], work };
}

async function broughtUpToDate(found: readonly Found[], context: RunContext): Promise<RunReport> {
  const { options, job, pool, folder, baseline } = context;
  if (folder.wasInterrupted)
    options.log?.warn({ out: options.out }, "finishing an interrupted update");
  try {
    const last = folder.lastRun;
    const reading = readOptionsOf(job);
    const known = new KnownHashes(options.force ? undefined : folder.memory.inputHashes);
    const sources = [];
    for (const one of found)
      sources.push(await hashSource(one, reading, { known, signal: options.signal }));

    const inputs = sources.map((one) => [
      one.givenFolder,
      one.source,
      "remark" in one ? one.remark : [one.isNamed, one.key, one.inputs, one.files],
    ]);
    // A cache that is newly named is filled even if the results are up to date.
    const [, cached] = cacheFolders(folder.path, options.cache);
    const isCached = sources.every((one) => "remark" in one || existsSync(join(cached, one.key)));
    const runKey = keyOf(buildFingerprint(), job, inputs);
    const mayStand = !options.force && !baseline.isUnreported && isCached;
    if (mayStand && last !== undefined && (await folder.isUpToDate(runKey))) {
      folder.rememberHashes(known.used);
      // The same build wrote that run.json, so it has every field of today.
      return unchangedReport(last as RunRecord, sources.filter((one) => "key" in one).length);
    }
    const readingKey = keyOf(buildFingerprint(), reading);
    const memory = { runKey, readingKey, inputHashes: known.used };
    return await update(sources, memory, context);
  } finally {
    await pool.close();
    folder.clearStaging();
  }
}

/**
 * The whole pipeline: reads the inputs, examines their networks in a pool of workers, and brings
 * the output folder up to date. Faults in the inputs are problems in the results, and not thrown.
 * @throws CannotRunError if the options are wrong, there is no input, or the output is locked or
 * cannot be written.
 */
export async function examine(options: ExamineOptions): Promise<RunReport> {
  const job = await jobOf(options);
  const { out, cache, journal, exclude = [] } = options;
  if (typeof out !== "string") throw new CannotRunError("Give the option out, as text.");
  if (!out || cache === "")
    throw new CannotRunError(`--${out ? "cache" : "out"} is empty. Name a folder.`);
  if (journal !== undefined) checkJournalPath(journal, out, cache);
  const poolOptions = poolOptionsOf(options);
  const others = [...exclude, journal, cache && sharedCacheIn(cache)];
  const found = discover(options.paths, { out, others: others.filter((one) => one !== undefined) });
  try {
    for (const folder of [out, cache])
      if (folder !== undefined) mkdirSync(folder, { recursive: true });
    const lock = await takeLock(hiddenPaths(resolve(out)).locks, out);
    try {
      const pool = new Pool(poolOptions);
      const folder = new OutputFolder(resolve(out));
      const baseline = new BaselineFiles(folder);
      const report = await broughtUpToDate(found, { options, job, pool, lock, folder, baseline });
      if (journal !== undefined) addToJournal(journal, report.groupChanges);
      await options.onReport?.(report);
      baseline.moveOn();
      return report;
    } finally {
      lock.release();
    }
  } catch (error) {
    if (!isSystemError(error)) throw error;
    const isFull = ["ENOSPC", "EDQUOT", "EFBIG"].includes(errorCodeOf(error) ?? "");
    const remedy = isFull ? "Free some space" : "Check that it is a folder that may be written";
    throw new CannotRunError(
      `Cannot write the results to ${out}${cache === undefined ? "" : ` or the cache to ${cache}`} (${messageOf(error)}). ${remedyFor(error, `${remedy}, and run again.`)}`,
      { cause: error, field: "out" },
    );
  }
}
