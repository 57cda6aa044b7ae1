import type { GroupName } from "../../schemas/reports.js";
import { differingKeys } from "../examine/parameters.js";
import type { CsvRecord } from "../store/csv-records.js";
import { FinishedResults } from "../store/finished-results.js";
import { paired, listsBy } from "../support/lists.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { groupsOf, sourcelessKey, type GroupRows } from "./group-rows.js";

export interface EmissionState {
  outcome: string;
  lowest_altitude_km: number | null;
  if_confirmed: string | null;
}

export interface LimitShift extends GroupName {
  /** How many groups have this same change of table. The first is the one named. */
  groups: number;
  /** The altitude at which P_j moved most. */
  altitude_km: number;
  old_pj_dbw: number;
  new_pj_dbw: number;
  shift_db: number;
}

/** What differs between two runs. Groups are matched by source, origin, ntc_id and grp_id. */
export interface RunDiff {
  differs: boolean;
  parameters: { name: string; old: unknown; new: unknown }[];
  findings: (GroupName & { old: string; new: string })[];
  /** Groups whose record was superseded, or is current again. */
  statuses: (GroupName & { old: string; new: string })[];
  /** A side is null where only the other run has the emission. */
  emissions: (GroupName & {
    seq_no: string;
    old: EmissionState | null;
    new: EmissionState | null;
  })[];
  /** The seq_nos in the derived group, or null for none. If they are equal, its other data changed. */
  derived_groups: (GroupName & { old: string[] | null; new: string[] | null })[];
  /** Largest first, over the altitudes that both runs have. */
  limit_shifts: LimitShift[];
  groups_added: (GroupName & { finding: string })[];
  groups_gone: (GroupName & { finding: string })[];
  /** The number of errors in each run's input. */
  errors: { old: number; new: number };
}

function nameOf({ source = "", ntc_id = "", sat_name = "", grp_id = "" }: CsvRecord): GroupName {
  return { source, ntc_id, sat_name, grp_id };
}

function stateOf(emission: CsvRecord | undefined): EmissionState | null {
  if (emission === undefined) return null;
  const { outcome = "", lowest_altitude_km: km = "", if_confirmed = "" } = emission;
  return {
    outcome,
    lowest_altitude_km: km === "" ? null : Number(km),
    if_confirmed: if_confirmed || null,
  };
}

function seqNosOf({ derived }: GroupRows): string[] | null {
  return derived.length === 0 ? null : [...new Set(derived.map(({ seq_no = "" }) => seq_no))];
}

function largestShift(
  name: GroupName,
  before?: GroupRows["pjDbw"],
  after?: GroupRows["pjDbw"],
): LimitShift | null {
  let largest: LimitShift | null = null;
  for (const [altitude_km, old_pj_dbw] of before ?? []) {
    const new_pj_dbw = after?.get(altitude_km) ?? old_pj_dbw;
    const shift_db = Math.round((new_pj_dbw - old_pj_dbw) * 1000) / 1000;
    if (Math.abs(shift_db) > Math.abs(largest?.shift_db ?? 0)) {
      largest = { ...name, groups: 0, altitude_km, old_pj_dbw, new_pj_dbw, shift_db };
    }
  }
  return largest;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function compareGroups(
  before: GroupRows[],
  after: GroupRows[],
): Omit<RunDiff, "differs" | "parameters" | "errors"> {
  const lists: ReturnType<typeof compareGroups> = {
    findings: [],
    statuses: [],
    emissions: [],
    derived_groups: [],
    limit_shifts: [],
    groups_added: [],
    groups_gone: [],
  };
  const shifts = new Map<string, LimitShift | null>();
  // Where ids collide between sources, a group is paired first with that of its own source.
  const inSource = paired(before, after, ({ key, finding }) => `${key}\0${finding.source ?? ""}`);
  const unpaired = listsBy(
    inSource.flatMap(([old, now]) => (now === undefined ? (old ?? []) : [])),
    ({ key }) => key,
  );
  const pairs = inSource.flatMap(([old, now]) =>
    now === undefined ? [] : [[old ?? unpaired.get(now.key)?.shift(), now]],
  );
  for (const [old, now] of [
    ...pairs,
    ...[...unpaired.values()].flat().map((gone) => [gone, undefined]),
  ]) {
    const [was = {}, is = {}] = [old?.finding, now?.finding];
    const name = nameOf(now === undefined ? was : is);
    if (old === undefined || now === undefined) {
      lists[old === undefined ? "groups_added" : "groups_gone"].push({
        ...name,
        finding: is.finding ?? was.finding ?? "",
      });
      continue;
    }
    if (was.finding !== is.finding)
      lists.findings.push({ ...name, old: was.finding ?? "", new: is.finding ?? "" });
    // The first release wrote no status.
    if (was.status && is.status && was.status !== is.status)
      lists.statuses.push({ ...name, old: was.status, new: is.status });

    for (const [a, b] of paired(old.emissions, now.emissions, ({ seq_no = "" }) => seq_no)) {
      const change = { seq_no: (b ?? a)?.seq_no ?? "", old: stateOf(a), new: stateOf(b) };
      if (!isSame(change.old, change.new)) lists.emissions.push({ ...name, ...change });
    }
    if (!isSame(old.derived, now.derived))
      lists.derived_groups.push({ ...name, old: seqNosOf(old), new: seqNosOf(now) });

    const tables = `${was.table_id ?? ""} ${is.table_id ?? ""}`;
    if (!shifts.has(tables)) shifts.set(tables, largestShift(name, old.pjDbw, now.pjDbw));
    const shift = shifts.get(tables);
    if (shift) shift.groups++;
  }
  lists.limit_shifts = [...shifts.values()]
    .filter((one) => one !== null)
    .sort((a, b) => Math.abs(b.shift_db) - Math.abs(a.shift_db));
  return lists;
}

export interface DiffOptions {
  /** Pairs the current groups by notice and id alone, as for two drafts of one filing. */
  readonly ignoreSource?: boolean;
}

/** How many groups show as both gone and added, because they are in another source. */
export function movedGroups({ groups_added, groups_gone }: RunDiff): number {
  const gone = new Set(groups_gone.map(sourcelessKey));
  return groups_added.filter((group) => gone.has(sourcelessKey(group))).length;
}

/**
 * Compares two result folders.
 * @throws CannotRunError if either is not a whole, finished result folder.
 */
export async function diff(
  oldFolder: string,
  newFolder: string,
  options: DiffOptions = {},
): Promise<RunDiff> {
  refuseStrayKeys(options, "the options", { read: ["ignoreSource"] });
  const { ignoreSource = false } = options;
  const [before, after] = [
    await FinishedResults.open(oldFolder),
    await FinishedResults.open(newFolder),
  ];
  const [old, now] = [before.run.parameters, after.run.parameters];
  const lists = {
    parameters: differingKeys(old, now).map((name) => ({ name, old: old[name], new: now[name] })),
    ...compareGroups(await groupsOf(before, ignoreSource), await groupsOf(after, ignoreSource)),
  };
  const errors = { old: before.run.counts.problems.error, new: after.run.counts.problems.error };
  const differs = errors.old !== errors.new || Object.values(lists).some((list) => list.length > 0);
  return { differs, ...lists, errors };
}
