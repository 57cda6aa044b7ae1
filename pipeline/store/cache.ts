import { join } from "node:path";
import type { Filing, Network, Notice } from "../../schemas/filing.js";
import type { HashedSource } from "../load/files/source-identity.js";
import { sha256 } from "../support/hash.js";
import { networkOf } from "../support/identity.js";
import { makeFolder, readIfThere, readSealed, writeSealed, writeWhole } from "./safe-files.js";

/** A notice that lies in the cache, in a file named by the hash of its content. */
export interface StoredNotice {
  readonly network: Network;
  readonly sha256: string;
}

/** A filing without its groups, which go from worker to worker through the cache. */
export interface StoredFiling extends Omit<Filing, "notices"> {
  readonly notices: readonly StoredNotice[];
}

/** A source as a run read it, from which its results can be kept if it cannot be read again. */
export interface StoredSource extends HashedSource {
  readonly filings: readonly StoredFiling[];
}

const INDEX = "index";

/**
 * What was loaded from each source, in a folder named by the source's key. Every file is checked
 * when it is read and is written whole, so runs can share a cache without a lock.
 */
export class Cache {
  constructor(readonly folder: string) {}

  filings(key: string): StoredFiling[] | undefined {
    return readSealed(join(this.folder, key, INDEX), key) as StoredFiling[] | undefined;
  }

  notice(key: string, stored: StoredNotice): Notice | undefined {
    const bytes = readIfThere(join(this.folder, key, stored.sha256));
    if (bytes === null || sha256(bytes) !== stored.sha256) return undefined;
    return JSON.parse(bytes.toString()) as Notice;
  }

  store(key: string, filings: readonly Filing[]): StoredFiling[] {
    const entry = join(this.folder, key);
    makeFolder(entry);
    const stored = filings.map((filing) => ({
      ...filing,
      notices: filing.notices.map((notice) => {
        const bytes = Buffer.from(JSON.stringify(notice));
        const hash = sha256(bytes);
        writeWhole(join(entry, hash), bytes);
        return { network: networkOf(notice), sha256: hash };
      }),
    }));
    writeSealed(join(entry, INDEX), key, stored);
    return stored;
  }
}
