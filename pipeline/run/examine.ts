import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Changes, RunReport } from "../../schemas/reports.js";
import type { RunRecord } from "../../schemas/run.js";
import { discover, type Found } from "../load/files/discover.js";
import { hashSource } from "../load/files/source-identity.js";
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
import { jobOf, poolOptionsOf, type ExamineOptions, readOptionsOf } from "./options.js";
import { Pool } from "./pool.js";
import { update, type UpdateContext } from "./update.js";

const NO_CHANGES: Readonly<Changes> = {
  isComparable: true,
  parameters: [],
  findingsTurned: 0,
  emissionsMoved: 0,
  limitsMoved: 0,
  groupsAdded: 0,
  groupsGone: 0,
  errorsAdded: 0,
  filesChanged: 0,
  filesRestored: 0,
  editsSetAside: 0,
};

async function broughtUpToDate(
  found: readonly Found[],
  context: Omit<UpdateContext, "memory">,
  options: ExamineOptions,
): Promise<RunReport> {
  const { folder, baseline, job, pool } = context;
  if (folder.wasInterrupted)
    options.log?.warn({ out: options.out }, "finishing an interrupted update");
  try {
    const last = folder.lastRun;
    const [reading, known] = [
      readOptionsOf(job),
      new KnownHashes(options.force ? undefined : folder.memory.inputHashes),
    ];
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
      const sourcesFromCache = sources.filter((one) => "key" in one).length;
      const work = {
        sourcesParsed: 0,
        sourcesFromCache,
        networksExamined: 0,
        networksReused: last.networks.length,
      };
      folder.rememberHashes(known.used);
      // This very build wrote it.
      return {
        run: last as RunRecord,
        changes: { ...NO_CHANGES },
        newlyUnfavourable: [],
        groupChanges: [],
        work,
      };
    }
    const memory = {
      runKey,
      readingKey: keyOf(buildFingerprint(), reading),
      inputHashes: known.used,
    };
    return await update(sources, { ...context, memory }, options);
  } finally {
    await pool.close();
    folder.clearStaging();
  }
}

async function examineLocked(
  found: readonly Found[],
  context: Pick<UpdateContext, "job" | "pool" | "lock">,
  options: ExamineOptions,
): Promise<RunReport> {
  const folder = new OutputFolder(resolve(options.out));
  const baseline = new BaselineFiles(folder);
  const report = await broughtUpToDate(found, { ...context, folder, baseline }, options);
  if (options.journal !== undefined) addToJournal(options.journal, report.groupChanges);
  await options.onReport?.(report);
  baseline.moveOn();
  return report;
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
  if (journal !== undefined) checkJournalPath(journal, out);
  const poolOptions = poolOptionsOf(options);
  const found = discover(options.paths, {
    out,
    others: [...exclude, journal, cache && sharedCacheIn(cache)].filter(
      (path) => path !== undefined,
    ),
  });
  try {
    for (const folder of [out, cache])
      if (folder !== undefined) mkdirSync(folder, { recursive: true });
    const lock = await takeLock(hiddenPaths(resolve(out)).locks, out);
    try {
      return await examineLocked(found, { job, pool: new Pool(poolOptions), lock }, options);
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
