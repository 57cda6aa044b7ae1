import { join } from "node:path";
import type { NetworkSummary } from "../examine/network-summary.js";
import { CannotRunError } from "../support/errors.js";
import type { GroupCsvRows } from "../write/csv.js";
import type { WorkbookPart } from "../write/workbook/results.js";
import { hiddenPaths } from "./paths.js";
import { prune, readSealed, writeSealed } from "./safe-files.js";

/** What the files at the top of the output folder need from one network, whatever its status. */
export interface NetworkRecord {
  readonly summary: NetworkSummary;
  readonly folder: string;
  /** The SHA-256 of each of the network's own files, by path. */
  readonly files: Readonly<Record<string, string>>;
  readonly problemRows: string;
  readonly sensitivityRows: string;
  /** The rows of limits.csv, by table id. */
  readonly tables: readonly (readonly [string, string])[];
}

/** What must wait until the status of each group is known. It waits on disk, as it is large. */
interface NetworkRows {
  /** In the order of its groups. */
  readonly groups: readonly GroupCsvRows[];
  readonly workbook: WorkbookPart | undefined;
}

// A network has two files: its record, named by a key of all that it depends on, and its rows.
const rowsName = (key: string): string => `${key}-rows`;
const pathOf = (out: string, name: string): string => join(hiddenPaths(out).digests, name);

export function writeNetworkRecord(
  out: string,
  key: string,
  record: NetworkRecord,
  rows: NetworkRows,
): void {
  writeSealed(pathOf(out, rowsName(key)), rowsName(key), rows);
  writeSealed(pathOf(out, key), key, record);
}

export function readNetworkRecord(out: string, key: string): NetworkRecord | undefined {
  return readSealed(pathOf(out, key), key) as NetworkRecord | undefined;
}

export function readNetworkRows(out: string, key: string): NetworkRows | undefined {
  return readSealed(pathOf(out, rowsName(key)), rowsName(key)) as NetworkRows | undefined;
}

/** Removes the files of every network but those with these keys. */
export function pruneRecords(out: string, keys: readonly string[]): void {
  prune(hiddenPaths(out).digests, [...keys, ...keys.map(rowsName)]);
}

/** For a record that this run has written or checked, and that is not there. */
export function lostRecord(out: string): never {
  throw new CannotRunError(`Something else changed ${hiddenPaths(out).digests}. Run again.`);
}
