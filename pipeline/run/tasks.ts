import { statSync } from "node:fs";
import type { Filing } from "../../schemas/filing.js";
import type { Parameters as MethodParameters } from "../../schemas/parameters.js";
import { errorCodeOf, messageOf, remark } from "../../schemas/problem.js";
import { examineNotice, type ExaminationSettings } from "../examine/network.js";
import { searchFor } from "../examine/search.js";
import { emptyFiling, isSystemError } from "../load/refusal.js";
import { Cache, type StoredFiling, type StoredNotice } from "./cache.js";
import type { FoundSource } from "./discover.js";
import { signatureOf } from "./hash.js";
import { readFiles } from "./read-files.js";
import { renderNetwork, type RenderJob } from "./render.js";
import { isPassing, underSource, type HashedSource } from "./sources.js";
import { summaryOf, type NetworkSummary } from "./tally.js";

// What the workers do. Large data never crosses between threads: it goes through files.

const withoutNotices = (filing: Filing): StoredFiling => ({ ...filing, notices: [] });

/** Reads a source into the cache. */
async function load(task: {
  source: HashedSource;
  encoding: string | undefined;
  cacheFolder: string;
}): Promise<StoredFiling[]> {
  const { source, encoding } = task;
  const filings = await readFiles(source, { encoding });
  const hasChanged = source.files.some(({ diskPath }, i) => {
    const stats = statSync(diskPath, { bigint: true, throwIfNoEntry: false });
    return stats === undefined || signatureOf(stats) !== source.signatures[i];
  });
  if (hasChanged) {
    const message = "It changed while it was being read. Run again once it is complete.";
    return [withoutNotices(emptyFiling("", remark("input-changed", message)))];
  }
  if (filings.some(({ remarks }) => remarks.some(isPassing))) return filings.map(withoutNotices);
  return new Cache(task.cacheFolder).store(source.key, filings);
}

/** Examines a notice from the cache and stages its files. False if the cache has lost it. */
async function examine(task: {
  cacheFolder: string;
  sourceKey: string;
  stored: StoredNotice;
  job: RenderJob;
}): Promise<boolean> {
  const notice = new Cache(task.cacheFolder).notice(task.sourceKey, task.stored);
  if (notice !== undefined) await renderNetwork(notice, task.job);
  return notice !== undefined;
}

export interface CheckedFiling extends Omit<Filing, "notices"> {
  readonly networks: NetworkSummary[];
}

/** Reads and examines a source, and writes nothing. */
async function check(task: {
  source: FoundSource;
  encoding: string | undefined;
  settings: Omit<ExaminationSettings, "source">;
}): Promise<CheckedFiling[]> {
  const filings = await readFiles(task.source, { encoding: task.encoding });
  return filings.map((filing) => {
    const { notices, ...named } = underSource(filing, task.source);
    const settings = { ...task.settings, source: named.source };
    return {
      ...named,
      networks: notices.map((notice) =>
        summaryOf(examineNotice(notice, settings), settings.confirmed, Infinity),
      ),
    };
  });
}

/** Computes what every Table 7 needs, while the main thread is still busy with the inputs. */
function warm(parameters: MethodParameters): void {
  searchFor(parameters);
}

const TASKS = { warm, load, examine, check };
export type TaskName = keyof typeof TASKS;
export type TaskInputs = { [Name in TaskName]: Parameters<(typeof TASKS)[Name]>[0] };
export type TaskResults = { [Name in TaskName]: Awaited<ReturnType<(typeof TASKS)[Name]>> };

/** A full disk is no fault of one input. It comes back as data, as a thrown error loses its fields. */
export type Reply<Value> =
  | { value: Value }
  | { systemError: { message: string; code: string | undefined; syscall: string } };

export async function runTask({
  name,
  input,
}: {
  name: TaskName;
  input: never;
}): Promise<Reply<unknown>> {
  try {
    return { value: await TASKS[name](input) };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return {
      systemError: { message: messageOf(error), code: errorCodeOf(error), syscall: "worker" },
    };
  }
}
