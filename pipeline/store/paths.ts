import { join } from "node:path";
import type { Network } from "../../schemas/filing.js";
import { HIDDEN_FOLDER, NETWORKS_FOLDER } from "../../schemas/vocabulary.js";
import { keyOf } from "../support/hash.js";

// Where things lie in an output folder. A result's path is relative to it, with "/".

const HIDDEN_NAMES = [
  "locks",
  "cache",
  "staging", // Files that are being written, or wait to be moved into place.
  "digests", // For each network, its rows of the CSV files and its counts.
  "state", // What the last run did, and how it left each file.
  "baseline", // The current groups of the last run, for the next to compare with.
  "unreported", // The baseline before that, which holds until a run has reported its changes.
  "updating", // Exists while files are being moved into place, and lists them.
  "replaced", // Copies of results that someone had edited, from before they were written again.
] as const;
type HiddenPaths = Record<(typeof HIDDEN_NAMES)[number], string>;

export function hiddenPaths(out: string): HiddenPaths {
  const paths = HIDDEN_NAMES.map((name) => [name, join(out, HIDDEN_FOLDER, name)]);
  return Object.fromEntries(paths) as HiddenPaths;
}

/** The folder of ours inside a --cache folder, which may hold anything else too. */
export const sharedCacheIn = (folder: string): string => join(folder, ".aesim-cache");

/** Where loaded sources are kept. "v1" is the layout; each entry is also keyed by its build. */
export function cacheFolders(
  out: string,
  shared: string | undefined,
): [root: string, entries: string] {
  const root = shared === undefined ? hiddenPaths(out).cache : sharedCacheIn(shared);
  return [root, join(root, "v1")];
}

export const stagedPath = (out: string, path: string): string =>
  join(hiddenPaths(out).staging, `${path.replaceAll("/", "~")}.part`);

/** Where result.json lies. `aesim explain` needs it, so if it is not asked for, it is kept hidden. */
export function resultJsonPath(folder: string, isPublished: boolean): string {
  return isPublished
    ? `${NETWORKS_FOLDER}/${folder}/result.json`
    : `${HIDDEN_FOLDER}/results/${folder}.json`;
}

function slug(text: string): string {
  const ascii = text.normalize("NFKD").replace(/\p{M}/gu, "");
  return ascii
    .replace(/[^A-Za-z0-9]+/g, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");
}

/**
 * A network's folder: its name and id in letters that every file system takes, and a hash that
 * keeps it apart from any namesake. It does not depend on what else is in the run.
 */
export function folderNameOf(source: string, { sat_name, ntc_id, origin }: Network): string {
  const words = new Set([slug(sat_name), slug(ntc_id)].filter((word) => word !== ""));
  return [...words, keyOf(source, origin, ntc_id).slice(0, 12)].join("_");
}
