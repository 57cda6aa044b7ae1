import { join } from "node:path";
import type { Status } from "../../schemas/vocabulary.js";
import type { NetworkSummary } from "../examine/network-summary.js";
import type { NetworkCsvName } from "../write/csv.js";
import type { WorkbookPart } from "../write/workbook/results.js";
import { hiddenPaths } from "./paths.js";
import { readSealed, writeSealed } from "./safe-files.js";

/** All that the files at the top of the output folder need from one network. */
export interface NetworkRecord {
  readonly summary: NetworkSummary;
  readonly folder: string;
  /** The SHA-256 of each of the network's own files, by path. */
  readonly files: Readonly<Record<string, string>>;
  readonly rows: Readonly<Record<NetworkCsvName, string>>;
  /** Its rows of findings.csv under each status that it can have. */
  readonly findings: Readonly<Record<Status, string>>;
  readonly workbook: WorkbookPart | undefined;
  /** The rows of limits.csv, by table id. */
  readonly tables: readonly (readonly [string, string])[];
}

/** `key` names all that the network's results depend on. */
export function writeNetworkRecord(out: string, key: string, record: NetworkRecord): void {
  writeSealed(join(hiddenPaths(out).digests, key), key, record);
}

export function readNetworkRecord(out: string, key: string): NetworkRecord | undefined {
  return readSealed(join(hiddenPaths(out).digests, key), key) as NetworkRecord | undefined;
}
