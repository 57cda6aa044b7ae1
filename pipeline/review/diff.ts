import type { EmissionBrief } from "../../schemas/register.js";
import type { GroupName } from "../../schemas/reports.js";
import { emissionsOf } from "../examine/network-summary.js";
import { differingKeys } from "../examine/parameters.js";
import { byIdsAlone, groupName, inPlace, pairGroups, type GroupPair } from "../register/compare.js";
import { FinishedResults } from "../store/finished-results.js";
import { groupKey } from "../support/identity.js";
import { paired } from "../support/lists.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { groupsOf, type GroupRows } from "./group-rows.js";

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

/** A group that differs, and whether it is current or superseded. */
type DiffGroup = GroupName & { status?: string };

/** What differs between two runs. A current group is set against the one that was current before. */
export interface RunDiff {
  differs: boolean;
  parameters: { name: string; old: unknown; new: unknown }[];
  findings: (DiffGroup & { old: string; new: string })[];
  /** Groups that were superseded, or are current again. */
  statuses: (GroupName & { old: string; new: string })[];
  /** A side is null where only the other run has the emission. */
  emissions: (DiffGroup & {
    seq_no: string;
    old: EmissionState | null;
    new: EmissionState | null;
  })[];
  /** The seq_nos in the derived group, or null for none. If they are equal, its other data changed. */
  derived_groups: (DiffGroup & { old: string[] | null; new: string[] | null })[];
  /** Largest first, over the altitudes that both runs have. */
  limit_shifts: LimitShift[];
  /** A superseded group is among these only if the other run does not have its record at all. */
  groups_added: (GroupName & { finding: string; status: string })[];
  groups_gone: (GroupName & { finding: string; status: string })[];
  /** The number of errors in each run's input. */
  errors: { old: number; new: number };
}

function stateOf(emission: EmissionBrief | undefined): EmissionState | null {
  if (emission === undefined) return null;
  const [, outcome, lowest_altitude_km, if_confirmed] = emission;
  return { outcome, lowest_altitude_km, if_confirmed };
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
    if (Math.abs(shift_db) > Math.abs(largest?.shift_db ?? 0))
      largest = { ...name, groups: 0, altitude_km, old_pj_dbw, new_pj_dbw, shift_db };
  }
  return largest;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

type Pair = GroupPair<GroupRows>;
const isCurrent = ({ status }: GroupRows): boolean => status === "current";

type GroupLists = Omit<RunDiff, "differs" | "parameters" | "errors">;

function compareGroups(pairs: readonly Pair[], statuses: RunDiff["statuses"]): GroupLists {
  const lists: GroupLists = {
    findings: [],
    statuses,
    emissions: [],
    derived_groups: [],
    limit_shifts: [],
    groups_added: [],
    groups_gone: [],
  };
  const shifts = new Map<string, LimitShift | null>();
  for (const [old, now] of pairs) {
    const subject = now ?? old;
    const name = { ...groupName(subject), status: subject.status };
    if (old === undefined || now === undefined) {
      lists[old ? "groups_gone" : "groups_added"].push({ ...name, finding: subject.group.finding });
      continue;
    }
    const [was, is] = [old.group, now.group];
    if (was.finding !== is.finding)
      lists.findings.push({ ...name, old: was.finding, new: is.finding });
    for (const [a, b] of paired(emissionsOf(was), emissionsOf(is), ([seq_no]) => seq_no)) {
      const change = { seq_no: (b ?? a)?.[0] ?? "", old: stateOf(a), new: stateOf(b) };
      if (!isSame(change.old, change.new)) lists.emissions.push({ ...name, ...change });
    }
    if (!isSame(old.derived, now.derived))
      lists.derived_groups.push({ ...name, old: seqNosOf(old), new: seqNosOf(now) });

    const tables = `${was.table_id ?? ""} ${is.table_id ?? ""}`;
    if (!shifts.has(tables)) shifts.set(tables, largestShift(groupName(now), old.pjDbw, now.pjDbw));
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
  const keyOf = ({ ntc_id, grp_id }: GroupName): string => groupKey(ntc_id, grp_id);
  const gone = new Set(groups_gone.map(keyOf));
  return groups_added.filter((group) => gone.has(keyOf(group))).length;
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
  const before = await FinishedResults.open(oldFolder);
  const after = await FinishedResults.open(newFolder);
  const [old, now] = [before.run.parameters, after.run.parameters];
  const [oldGroups, groups] = [await groupsOf(before), await groupsOf(after)];
  const current = pairGroups(
    oldGroups.filter(isCurrent),
    groups.filter(isCurrent),
    ignoreSource ? byIdsAlone : inPlace,
  );
  // A superseded group is set only against itself, as under other parameters.
  const inPlaces = ignoreSource ? [] : paired(oldGroups, groups, inPlace);
  const earlier = inPlaces.filter((pair) => pair.every((one) => !one || !isCurrent(one))) as Pair[];
  const statuses = inPlaces.flatMap(([was, is]) =>
    was && is && was.status !== is.status
      ? { ...groupName(is), old: was.status, new: is.status }
      : [],
  );
  const lists = {
    parameters: differingKeys(old, now).map((name) => ({ name, old: old[name], new: now[name] })),
    ...compareGroups([...current, ...earlier], statuses),
  };
  const errors = { old: before.run.counts.problems.error, new: after.run.counts.problems.error };
  const differs = errors.old !== errors.new || Object.values(lists).some((list) => list.length > 0);
  return { differs, ...lists, errors };
}
