import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { RunRecord } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { differingKeys } from "../examine/parameters.js";
import { csvRecords, type CsvRecord } from "../store/csv-records.js";
import type { OutputFolder } from "../store/output-folder.js";
import { stagedPath } from "../store/paths.js";
import { paired } from "../support/lists.js";

/** In brief, how a run differs from the one that it replaces. `diff` gives the detail. */
export interface Changes {
  /** False if the earlier CSV files were incomplete or edited, so that groups were not compared. */
  isComparable: boolean;
  parameters: readonly string[];
  findingsTurned: number;
  /** Emissions whose outcome or lowest altitude moved. */
  emissionsMoved: number;
  /** Groups that have another Table 7. */
  limitsMoved: number;
  groupsAdded: number;
  groupsGone: number;
  /** How many more errors the input has. Negative: fewer. */
  errorsAdded: number;
  /** Result files that are new, different or gone, run.json among them. */
  filesChanged: number;
  /** Files that are as the last run wrote them, but were missing or edited. */
  filesRestored: number;
  /** Edited results that were written again, of which .aesim/replaced has copies. */
  editsSetAside: number;
}

export const NO_CHANGES: Readonly<Changes> = {
  isComparable: true,
  parameters: [],
  findingsTurned: 0,
  emissionsMoved: 0,
  limitsMoved: 0,
  groupsAdded: 0,
  groupsGone: 0,
  errorsAdded: 0,
  filesChanged: 0,
  filesRestored: 0,
  editsSetAside: 0,
};

/** A record of a CSV of ours, in which a quoted cell may hold a line end. */
const RECORD = /[^"\n]*(?:"[^"]*"[^"\n]*)*\n/g;

/** The rows of a file that differ between the two runs, in pairs. Most nights, few need parsing. */
async function changedRows(
  folder: OutputFolder,
  name: string,
  hasOrigins: boolean,
): Promise<[CsvRecord | undefined, CsvRecord | undefined][]> {
  const rowsOf = async (path: string): Promise<string[]> =>
    (await readFile(path, "utf8")).match(RECORD) ?? [];
  const [before, after] = [
    await rowsOf(join(folder.path, name)),
    await rowsOf(stagedPath(folder.path, name)),
  ];
  const onlyIn = (own: readonly string[], other: ReadonlySet<string>): Promise<CsvRecord[]> =>
    csvRecords(own.filter((row, i) => i === 0 || hasOrigins || !other.has(row)).join(""));
  return paired(await onlyIn(before, new Set(after)), await onlyIn(after, new Set(before)), (row) =>
    [row.source, row.ntc_id, row.grp_id, row.seq_no].join("\0"),
  );
}

/** Compares the run that is staged in a folder with the one that the folder still holds. */
export async function changesSince(folder: OutputFolder, run: RunRecord): Promise<Changes | null> {
  const last = folder.lastRun;
  if (last === undefined) return null;
  const changed = Object.keys({ ...last.files, ...run.files }).filter(
    (path) => last.files[path] !== run.files[path],
  );
  const changes: Changes = {
    ...NO_CHANGES,
    parameters: differingKeys(run.parameters, last.parameters),
    errorsAdded: run.counts.problems.error - last.counts.problems.error,
    filesChanged: changed.length + Number(JSON.stringify(last) !== JSON.stringify(run)),
  };
  // Rows that only their origin tells apart can be equal, and are paired in their order.
  const hasOrigins = run.networks.some(({ origin }) => origin !== "");
  for (const name of [RESULT_FILES.findings, RESULT_FILES.emissions].filter((one) =>
    changed.includes(one),
  )) {
    if (!(await folder.holdsAll({ [name]: last.files[name] ?? "" })))
      return { ...changes, isComparable: false };
    for (const [old, now] of await changedRows(folder, name, hasOrigins)) {
      if (old === undefined || now === undefined) {
        if (name === RESULT_FILES.findings)
          changes[old === undefined ? "groupsAdded" : "groupsGone"]++;
        continue;
      }
      if (old.finding !== now.finding) changes.findingsTurned++;
      if (old.table_id !== now.table_id) changes.limitsMoved++;
      if (old.outcome !== now.outcome || old.lowest_altitude_km !== now.lowest_altitude_km)
        changes.emissionsMoved++;
    }
  }
  return changes;
}
