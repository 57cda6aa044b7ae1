import type { RunRecord } from "../../schemas/run.js";
import type { Unread } from "../load/files/discover.js";
import { emptyFiling, isSkipped } from "../load/files/refusal.js";
import { isPassing, type HashedSource } from "../load/files/source-identity.js";
import { changesSince, type Changes } from "../review/changes.js";
import { Cache } from "../store/cache.js";
import { readNetworkRecord } from "../store/network-record.js";
import type { OutputFolder } from "../store/output-folder.js";
import { cacheFolders, hiddenPaths } from "../store/paths.js";
import { makeFolder, prune } from "../store/safe-files.js";
import { CannotRunError } from "../support/errors.js";
import type { ExamineOptions, Job } from "./options.js";
import type { Pool } from "./pool.js";
import { Scheduler, type Work } from "./scheduler.js";
import { TopLevelFiles } from "./top-level-files.js";

export interface RunReport {
  /** The content of run.json. */
  readonly run: RunRecord;
  /** What differs from the run that the folder held before. Null if it held none. */
  readonly changes: Changes | null;
  readonly work: Work;
}

/** Brings an output folder up to date with these sources. */
export async function update(
  sources: readonly (HashedSource | Unread)[],
  { folder, job, pool, runKey }: { folder: OutputFolder; job: Job; pool: Pool; runKey: string },
  options: ExamineOptions,
): Promise<RunReport> {
  const { force = false, log, onProgress, signal } = options;
  const hidden = hiddenPaths(folder.path);
  const folders = cacheFolders(folder.path, options.cache);
  const cache = new Cache(folders[1]);
  folders.forEach(makeFolder);
  folder.prepare();

  // All the work is started at once, and its results are taken in the order of the sources.
  const scheduler = new Scheduler({ job, pool, cache, folder, force, log, onProgress });
  const started = sources.map((source) => {
    const filings =
      "remark" in source
        ? Promise.resolve([{ ...emptyFiling(source.source, source.remark), networks: [] }])
        : scheduler.process(source);
    // The first failure is thrown below, and ends the rest with it.
    filings.catch(() => undefined);
    return { source, filings };
  });

  const topLevel = new TopLevelFiles(folder, job);
  const recordKeys = new Set<string>();
  let mayChange = false;
  try {
    for (const { source, filings: pending } of started) {
      const filings = await pending;
      if ("inputs" in source && !filings.every(isSkipped)) topLevel.addInputs(source.inputs);
      for (const filing of filings) {
        signal?.throwIfAborted();
        topLevel.addFiling(filing, source.givenFolder);
        mayChange ||= filing.remarks.some(isPassing);
        for (const network of filing.networks) {
          if (typeof network !== "string") {
            topLevel.addRemark(filing.source, network);
            mayChange = true;
            continue;
          }
          const record = readNetworkRecord(folder.path, network);
          if (record === undefined)
            throw new CannotRunError(`Something else changed ${hidden.digests}. Run again.`);
          topLevel.addNetwork(record);
          recordKeys.add(network);
        }
      }
    }
    const { run, files } = topLevel.finish();
    const changes = await changesSince(folder, run);
    const { written, edited } = await folder.publish(files, {
      key: mayChange ? null : runKey,
      force,
      signal,
    });
    for (const file of edited)
      log?.warn({ file, copyIn: hidden.replaced }, "edited result written again");
    const isRestored = (path: string): boolean =>
      !force && path in run.files && folder.lastRun?.files[path] === files[path];
    if (changes !== null) {
      changes.filesRestored = written.filter(isRestored).length;
      changes.editsSetAside = edited.length;
    }

    prune(hidden.digests, recordKeys);
    // A shared cache also serves folders that this run knows nothing of.
    if (options.cache === undefined) {
      prune(
        cache.folder,
        new Set(sources.flatMap((source) => ("key" in source ? source.key : []))),
      );
    }
    return { run, changes, work: scheduler.work };
  } finally {
    topLevel.close();
  }
}
