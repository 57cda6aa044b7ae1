import { join } from "node:path";
import type { CsvName } from "../write/csv.js";
import { hiddenPaths } from "./layout.js";
import { readSealed, writeSealed } from "./sealed.js";
import type { NetworkSummary } from "./tally.js";

/** All that the files at the top of the output folder need from one network. */
export interface Digest {
  readonly summary: NetworkSummary;
  readonly folder: string;
  /** The SHA-256 of each of the network's own files, by path. */
  readonly files: Readonly<Record<string, string>>;
  readonly rows: Readonly<Record<Exclude<CsvName, "limits">, Uint8Array>>;
  /** The rows of limits.csv, by table id. */
  readonly tables: readonly (readonly [string, string])[];
}

/** `key` names all that the network's results depend on. */
export function writeDigest(out: string, key: string, digest: Digest): void {
  writeSealed(join(hiddenPaths(out).digests, key), key, digest);
}

export function readDigest(out: string, key: string): Digest | undefined {
  return readSealed(join(hiddenPaths(out).digests, key), key) as Digest | undefined;
}
