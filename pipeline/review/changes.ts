import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { RunRecord } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { differingKeys } from "../examine/parameters.js";
import { stagedPath } from "../run/layout.js";
import type { OutputFolder } from "../run/output-folder.js";
import { csvRecords, GROUP_COLUMNS, paired } from "./records.js";

/** In brief, how a run differs from the one that it replaces. `diff` gives the detail. */
export interface Changes {
  /** False if the earlier findings were incomplete or edited, so that groups could not be compared. */
  readonly isComparable: boolean;
  readonly parameters: readonly string[];
  readonly findingsTurned: number;
  /** Groups that have another Table 7. */
  readonly limitsMoved: number;
  readonly groupsAdded: number;
  readonly groupsGone: number;
  /** Result files that are new, different or gone. */
  readonly filesChanged: number;
}

export const NO_CHANGES: Changes = {
  isComparable: true,
  parameters: [],
  findingsTurned: 0,
  limitsMoved: 0,
  groupsAdded: 0,
  groupsGone: 0,
  filesChanged: 0,
};

/** Compares the run that is staged in a folder with the one that the folder still holds. */
export async function changesSince(folder: OutputFolder, run: RunRecord): Promise<Changes | null> {
  const last = folder.lastRun;
  if (last === undefined) return null;
  const paths = Object.keys({ ...last.files, ...run.files });
  const changes = {
    ...NO_CHANGES,
    parameters: differingKeys(run.parameters, last.parameters),
    filesChanged: paths.filter((path) => last.files[path] !== run.files[path]).length,
  };
  const name = RESULT_FILES.findings;
  if (last.files[name] === run.files[name]) return changes;
  if (!(await folder.holdsAll({ [name]: last.files[name] ?? "" })))
    return { ...changes, isComparable: false };

  const before = await csvRecords(await readFile(join(folder.path, name)));
  const after = await csvRecords(await readFile(stagedPath(folder.path, name)));
  for (const [old, now] of paired(before, after, GROUP_COLUMNS)) {
    if (old === undefined) changes.groupsAdded++;
    else if (now === undefined) changes.groupsGone++;
    else {
      if (old.finding !== now.finding) changes.findingsTurned++;
      if (old.table_id !== now.table_id) changes.limitsMoved++;
    }
  }
  return changes;
}
