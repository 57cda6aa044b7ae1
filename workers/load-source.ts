import { emptyFiling } from "../pipeline/load/files/refusal.js";
import {
  isPassing,
  type HashedSource,
  hasChanged,
} from "../pipeline/load/files/source-identity.js";
import { readFiles } from "../pipeline/load/read-files.js";
import type { ReadOptions } from "../pipeline/load/source.js";
import { Cache, type StoredFiling } from "../pipeline/store/cache.js";
import type { Filing } from "../schemas/filing.js";
import { remark } from "../schemas/problem.js";

const withoutNotices = (filing: Filing): StoredFiling => ({ ...filing, notices: [] });

/** Reads a source into the cache. */
export async function load(task: {
  source: HashedSource;
  reading: ReadOptions;
  cacheFolder: string;
}): Promise<StoredFiling[]> {
  const { source, reading } = task;
  const filings = await readFiles(source, reading);
  if (hasChanged(source)) {
    const message = "It changed while it was being read. Run again once it is complete.";
    return [withoutNotices(emptyFiling("", remark("input-changed", message)))];
  }
  if (filings.some(({ remarks }) => remarks.some(isPassing))) return filings.map(withoutNotices);
  return new Cache(task.cacheFolder).store(source.key, filings);
}
