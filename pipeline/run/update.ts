import type { RunReport } from "../../schemas/reports.js";
import { HIDDEN_FOLDER } from "../../schemas/vocabulary.js";
import type { Unread } from "../load/files/discover.js";
import { emptyFiling } from "../load/files/refusal.js";
import type { HashedSource } from "../load/files/source-identity.js";
import { afterUpgrade } from "../register/after-upgrade.js";
import { baselineOf, sinceLastRun, type Baseline } from "../register/since-last-run.js";
import { Cache } from "../store/cache.js";
import { pruneRecords } from "../store/network-record.js";
import type { FileHashes, OutputFolder, RunMemory } from "../store/output-folder.js";
import { cacheFolders, hiddenPaths } from "../store/paths.js";
import { makeFolder, prune } from "../store/safe-files.js";
import { CannotRunError } from "../support/errors.js";
import type { RunContext } from "./context.js";
import { EarlierResults } from "./earlier-results.js";
import { Scheduler, type DoneSource } from "./scheduler.js";
import { TopLevelFiles } from "./top-level-files.js";

function lastBaseline({ baseline, options: { force, log } }: RunContext): Baseline | null {
  try {
    return baseline.last();
  } catch (error) {
    if (!force || !(error instanceof CannotRunError)) throw error;
    log?.warn({ cause: error.message }, "baseline lost, so every group counts as new");
    return null;
  }
}

/** How many of the published files are new, different or gone. */
function filesChanged(folder: OutputFolder, files: FileHashes): number {
  const { lastFiles } = folder;
  return Object.keys({ ...lastFiles, ...files }).filter(
    (path) => !path.startsWith(HIDDEN_FOLDER) && lastFiles[path] !== files[path],
  ).length;
}

/** Brings an output folder up to date with these sources. Its baseline does not move on yet. */
export async function update(
  sources: readonly (HashedSource | Unread)[],
  memory: Omit<RunMemory, "sources">,
  context: RunContext,
): Promise<RunReport> {
  const { options, job, pool, lock, folder, baseline } = context;
  const { force = false, log, signal } = options;
  const stored = lastBaseline(context);
  const folders = cacheFolders(folder.path, options.cache);
  const cache = new Cache(folders[1]);
  folders.forEach(makeFolder);
  folder.prepare();

  // All the work is started at once, and its results are taken in the order of the sources.
  const earlier = new EarlierResults(folder, memory.readingKey, sources);
  const scheduler = new Scheduler(context, cache, earlier);
  const started = earlier.filledIn().map((source) => {
    if ("remark" in source) return source;
    const done = scheduler.process(source);
    // The first failure is thrown below, and ends the rest with it.
    done.catch(() => undefined);
    return done;
  });

  const topLevel = new TopLevelFiles(folder.path, job);
  const read: DoneSource[] = [];
  try {
    for (const pending of started) {
      const done = await pending;
      signal?.throwIfAborted();
      if ("remark" in done) {
        topLevel.addFiling(emptyFiling(done.source, done.remark), done.givenFolder);
      } else {
        topLevel.addSource(done);
        read.push(done);
      }
    }
    // The threads end while the rest is written.
    const closing = pool.close();
    const { run, files, register } = await topLevel.finish();
    const { records, current } = register;
    const lastInputs = folder.lastRun?.inputs ?? [];
    const inputsByName = new Map(
      read.flatMap(({ source, filings }) => filings.map((one) => [one.source, source.inputs])),
    );
    const last = afterUpgrade(stored, lastInputs, run, records, inputsByName);
    const corrected = last?.corrected;
    if (corrected?.length) log?.warn({ corrected }, "findings corrected by the upgrade");
    const { counts, next, ...report } = sinceLastRun(last, baselineOf(run, current));
    await closing;
    const beforeChanging = (): void => {
      signal?.throwIfAborted();
      lock.check();
      baseline.prepare(last, next);
    };
    const runKey = topLevel.hasPassingFault ? null : memory.runKey;
    const remembered = read.map(({ source }) => source);
    const { written, edited } = await folder.publish(
      files,
      { ...memory, runKey, sources: remembered },
      { force, beforeChanging },
    );
    const copyIn = hiddenPaths(folder.path).replaced;
    for (const file of edited) log?.warn({ file, copyIn }, "edited result written again");
    const isRestored = (path: string): boolean =>
      !force && path in run.files && folder.lastRun?.files[path] === files[path];
    const changes = counts && {
      ...counts,
      filesChanged: filesChanged(folder, files),
      filesRestored: written.filter(isRestored).length,
      editsSetAside: edited.length,
    };

    const networks = read.flatMap(({ filings }) => filings.flatMap((one) => one.networks));
    const recordKeys = networks.filter((one) => typeof one === "string");
    pruneRecords(folder.path, recordKeys);
    const sourceKeys = remembered.map(({ key }) => key);
    // A shared cache also serves folders that this run knows nothing of.
    if (options.cache === undefined) prune(cache.folder, sourceKeys);
    return { run, changes, ...report, work: scheduler.work };
  } finally {
    topLevel.close();
  }
}
