import { isDeepStrictEqual } from "node:util";
import { readFileSync } from "node:fs";
import type { Changes } from "../../schemas/reports.js";
import type { NetworkEntry, RunRecord, StoredRun } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { differingKeys } from "../examine/parameters.js";
import { byNetwork, ownCsvRecords, type CsvRecord } from "../store/csv-records.js";
import type { OutputFolder } from "../store/output-folder.js";
import { stagedPath } from "../store/paths.js";
import { noticeKey } from "../support/identity.js";
import { paired } from "../support/lists.js";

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

const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
const currentIn = ({ networks }: StoredRun): NetworkEntry[] =>
  networks.filter(({ status }) => status === "current");

/** The current rows of a file in the two runs, in pairs. */
function* changedRows(
  [last, run]: readonly [StoredRun, StoredRun],
  [before, after]: readonly [CsvRecord[], CsvRecord[]],
  rowFor: "groups" | "emissions",
): Generator<[CsvRecord | undefined, CsvRecord | undefined]> {
  const [oldRows, newRows] = [
    byNetwork(before, last.networks, rowFor),
    byNetwork(after, run.networks, rowFor),
  ];
  for (const [was, is] of paired(currentIn(last), currentIn(run), (entry) =>
    noticeKey(entry.source, entry),
  )) {
    const [old, now] = [(was && oldRows.get(was)) ?? [], (is && newRows.get(is)) ?? []];
    yield* paired(old, now, (row) => `${row.grp_id ?? ""}\0${row.seq_no ?? ""}`);
  }
}

/** Compares the run that is staged in a folder with the one that the folder still holds. */
export function changesSince(folder: OutputFolder, run: RunRecord): Changes | null {
  const last = folder.lastRun;
  if (last === undefined) return null;
  const changed = Object.keys({ ...last.files, ...run.files }).filter(
    (path) => last.files[path] !== run.files[path],
  );
  const changes: Changes = {
    ...NO_CHANGES,
    parameters: differingKeys(run.parameters, last.parameters),
    errorsAdded: run.counts.problems.error - last.counts.problems.error,
    // run.json holds the hashes of the others.
    filesChanged:
      changed.length + Number(changed.length > 0 || !isDeepStrictEqual(asJson(last), asJson(run))),
  };
  for (const [rowFor, name] of [
    ["groups", RESULT_FILES.findings],
    ["emissions", RESULT_FILES.emissions],
  ] as const) {
    // findings.csv has the statuses, so it changes whenever other records are current.
    if (!changed.includes(RESULT_FILES.findings) && !changed.includes(name)) continue;
    const lastBytes = folder.lastResult(name);
    if (lastBytes === undefined) return { ...changes, isComparable: false };
    const files = [
      ownCsvRecords(lastBytes),
      ownCsvRecords(readFileSync(stagedPath(folder.path, name))),
    ] as const;
    for (const [old, now] of changedRows([last, run], files, rowFor)) {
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
