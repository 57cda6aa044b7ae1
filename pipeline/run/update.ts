import type { Remark } from "../../schemas/problem.js";
import type { RunReport } from "../../schemas/reports.js";
import { HIDDEN_FOLDER } from "../../schemas/vocabulary.js";
import type { Unread } from "../load/files/discover.js";
import { emptyFiling, isSkipped } from "../load/files/refusal.js";
import { isPassing, type HashedSource } from "../load/files/source-identity.js";
import { afterUpgrade } from "../register/after-upgrade.js";
import { baselineOf, sinceLastRun, type Baseline } from "../register/since-last-run.js";
import type { BaselineFiles } from "../store/baseline.js";
import { Cache, type StoredSource } from "../store/cache.js";
import type { Lock } from "../store/lock.js";
import { lostRecord, readNetworkRecord, recordNames } from "../store/network-record.js";
import type { FileHashes, OutputFolder, RunMemory } from "../store/output-folder.js";
import { cacheFolders, hiddenPaths } from "../store/paths.js";
import { makeFolder, prune } from "../store/safe-files.js";
import { CannotRunError } from "../support/errors.js";
import { keyOf } from "../support/hash.js";
import { EarlierResults, keptDespite } from "./earlier-results.js";
import type { ExamineOptions, Job } from "./options.js";
import type { Pool } from "./pool.js";
import { Scheduler, type DoneSource } from "./scheduler.js";
import { TopLevelFiles } from "./top-level-files.js";

export interface UpdateContext {
  readonly folder: OutputFolder;
  readonly baseline: BaselineFiles;
  readonly lock: Lock;
  readonly job: Job;
  readonly pool: Pool;
  readonly memory: Omit<RunMemory, "sources">;
}

/** What the sources gave, as far as the folder must remember it. */
interface Gathered {
  readonly sources: StoredSource[];
  readonly recordKeys: Set<string>;
  /** The files behind each source's name. */
  readonly inputs: Map<string, StoredSource["inputs"]>;
  /** A passing fault was met, such as a locked file, so the same inputs may give other results next time. */
  mayChange: boolean;
}

function addSource(
  { source, filings }: DoneSource,
  out: string,
  topLevel: TopLevelFiles,
  gathered: Gathered,
): void {
  const { fault, ...stored } = { fault: undefined, ...source };
  const report = (name: string, remark: Remark): void => {
    topLevel.addRemark(name, remark);
    gathered.mayChange = true;
  };
  gathered.sources.push(stored);
  if (fault !== undefined) report(source.source, keptDespite(fault));
  if (!filings.every(isSkipped)) topLevel.addInputs(source.inputs);
  const inputKey = keyOf(source.inputs.map(({ sha256 }) => sha256));
  for (const filing of filings) {
    topLevel.addFiling(filing, source.givenFolder, inputKey);
    gathered.inputs.set(filing.source, source.inputs);
    gathered.mayChange ||= filing.remarks.some(isPassing);
    for (const key of filing.networks) {
      if (typeof key !== "string") {
        report(filing.source, key);
        continue;
      }
      topLevel.addNetwork(key, readNetworkRecord(out, key) ?? lostRecord(out));
      for (const name of recordNames(key)) gathered.recordKeys.add(name);
    }
  }
}

function lastBaseline(baseline: BaselineFiles, { force, log }: ExamineOptions): Baseline | null {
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
  { folder, baseline, lock, job, pool, memory }: UpdateContext,
  options: ExamineOptions,
): Promise<RunReport> {
  const { force = false, log, onProgress, signal } = options;
  const stored = lastBaseline(baseline, options);
  const hidden = hiddenPaths(folder.path);
  const folders = cacheFolders(folder.path, options.cache);
  const cache = new Cache(folders[1]);
  folders.forEach(makeFolder);
  folder.prepare();

  // All the work is started at once, and its results are taken in the order of the sources.
  const earlier = new EarlierResults(folder, memory.readingKey, sources);
  const scheduler = new Scheduler({ job, pool, cache, folder, earlier, force, log, onProgress });
  const started = earlier.filledIn().map((source) => {
    if ("remark" in source) return source;
    const done = scheduler.process(source);
    // The first failure is thrown below, and ends the rest with it.
    done.catch(() => undefined);
    return done;
  });

  const topLevel = new TopLevelFiles(folder.path, job);
  const gathered: Gathered = {
    sources: [],
    recordKeys: new Set(),
    inputs: new Map(),
    mayChange: false,
  };
  try {
    for (const pending of started) {
      const done = await pending;
      signal?.throwIfAborted();
      if ("remark" in done) {
        topLevel.addFiling(emptyFiling(done.source, done.remark), done.givenFolder);
        gathered.mayChange ||= isPassing(done.remark);
      } else {
        addSource(done, folder.path, topLevel, gathered);
      }
    }
    // The threads end while the rest is written.
    const closing = pool.close();
    const { run, files, register } = await topLevel.finish();
    const [lastInputs = [], { records, current }] = [folder.lastRun?.inputs, register];
    const last = afterUpgrade(stored, lastInputs, run, records, gathered.inputs);
    const corrected = last?.corrected;
    if (corrected?.length) log?.warn({ corrected }, "findings corrected by the upgrade");
    const { counts, next, ...report } = sinceLastRun(last, baselineOf(run, current));
    await closing;
    const beforeChanging = (): void => {
      signal?.throwIfAborted();
      lock.check();
      baseline.prepare(last, next);
    };
    const runKey = gathered.mayChange ? null : memory.runKey;
    const { written, edited } = await folder.publish(
      files,
      { ...memory, runKey, sources: gathered.sources },
      { force, beforeChanging },
    );
    for (const file of edited)
      log?.warn({ file, copyIn: hidden.replaced }, "edited result written again");
    const isRestored = (path: string): boolean =>
      !force && path in run.files && folder.lastRun?.files[path] === files[path];
    const changes = counts && {
      ...counts,
      filesChanged: filesChanged(folder, files),
      filesRestored: written.filter(isRestored).length,
      editsSetAside: edited.length,
    };

    prune(hidden.digests, gathered.recordKeys);
    // A shared cache also serves folders that this run knows nothing of.
    if (options.cache === undefined)
      prune(cache.folder, new Set(gathered.sources.map(({ key }) => key)));
    return { run, changes, ...report, work: scheduler.work };
  } finally {
    topLevel.close();
  }
}
