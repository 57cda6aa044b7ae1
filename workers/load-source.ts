import { statSync } from "node:fs";
import { emptyFiling } from "../pipeline/load/files/refusal.js";
import { isPassing, type HashedSource } from "../pipeline/load/files/source-identity.js";
import { readFiles } from "../pipeline/load/read-files.js";
import { Cache, type StoredFiling } from "../pipeline/store/cache.js";
import { signatureOf } from "../pipeline/support/hash.js";
import type { Filing } from "../schemas/filing.js";
import { remark } from "../schemas/problem.js";

const withoutNotices = (filing: Filing): StoredFiling => ({ ...filing, notices: [] });

/** Reads a source into the cache. */
export async function load(task: {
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
