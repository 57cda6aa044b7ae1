import { differingKeys } from "../examine/parameters.js";
import { GROUP_COLUMNS, paired, type CsvRecord } from "./records.js";
import { ResultFolder } from "./result-folder.js";

export interface GroupName {
  source: string;
  ntc_id: string;
  sat_name: string;
  grp_id: string;
}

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

/** What differs between two runs. Groups are matched by source, ntc_id and grp_id. */
export interface RunDiff {
  differs: boolean;
  parameters: { name: string; old: unknown; new: unknown }[];
  findings: (GroupName & { old: string; new: string })[];
  /** A side is null where only the other run has the emission. */
  emissions: (GroupName & {
    seq_no: string;
    old: EmissionState | null;
    new: EmissionState | null;
  })[];
  /** The seq_no of each emission in the derived group. Null where the run has no such group. */
  derived_groups: (GroupName & { old: string[] | null; new: string[] | null })[];
  /** Largest first. */
  limit_shifts: LimitShift[];
  groups_added: (GroupName & { finding: string })[];
  groups_gone: (GroupName & { finding: string })[];
}

interface Side {
  readonly findings: CsvRecord[];
  readonly emissionsOf: Map<CsvRecord, CsvRecord[]>;
  /** P_j by table id and altitude. */
  readonly tables: Map<string | undefined, Map<number, number>>;
}

async function sideOf(folder: ResultFolder): Promise<Side> {
  const findings = await folder.records("findings");
  const emissions = await folder.records("emissions");
  const emissionsOf = new Map<CsvRecord, CsvRecord[]>();
  // emissions.csv lists the groups in the order of findings.csv. Where two groups in a row have
  // the same ids, the second starts where a seq_no comes again.
  let next = 0;
  for (const group of findings) {
    const own = new Map<string, CsvRecord>();
    for (let one = emissions[next]; one !== undefined; one = emissions[++next]) {
      const { seq_no = "" } = one;
      if (
        [...GROUP_COLUMNS, "sat_name"].some((name) => one[name] !== group[name]) ||
        own.has(seq_no)
      )
        break;
      own.set(seq_no === "" ? `\0${next}` : seq_no, one);
    }
    emissionsOf.set(group, [...own.values()]);
  }
  const tables: Side["tables"] = new Map();
  for (const { table_id, altitude_km, pj_dbw } of await folder.records("limits")) {
    tables.set(
      table_id,
      (tables.get(table_id) ?? new Map<number, number>()).set(Number(altitude_km), Number(pj_dbw)),
    );
  }
  return { findings, emissionsOf, tables };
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

function derivedOf(group: CsvRecord, side: Side): string[] | null {
  if (group.derived_grp_id === "") return null;
  return (side.emissionsOf.get(group) ?? []).flatMap(({ outcome, seq_no = "" }) =>
    outcome === "pass" ? seq_no : [],
  );
}

function largestShift(
  name: GroupName,
  before?: Map<number, number>,
  after?: Map<number, number>,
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

function compareGroups(before: Side, after: Side): Omit<RunDiff, "differs" | "parameters"> {
  const lists: ReturnType<typeof compareGroups> = {
    findings: [],
    emissions: [],
    derived_groups: [],
    limit_shifts: [],
    groups_added: [],
    groups_gone: [],
  };
  const shifts = new Map<string, LimitShift | null>();
  for (const [old, now] of paired(before.findings, after.findings, GROUP_COLUMNS)) {
    const either = now ?? old ?? {};
    const name = nameOf(either);
    if (old === undefined || now === undefined) {
      lists[old === undefined ? "groups_added" : "groups_gone"].push({
        ...name,
        finding: either.finding ?? "",
      });
      continue;
    }
    if (old.finding !== now.finding)
      lists.findings.push({ ...name, old: old.finding ?? "", new: now.finding ?? "" });

    for (const [a, b] of paired(
      before.emissionsOf.get(old) ?? [],
      after.emissionsOf.get(now) ?? [],
      ["seq_no"],
    )) {
      const change = { seq_no: (b ?? a)?.seq_no ?? "", old: stateOf(a), new: stateOf(b) };
      if (!isSame(change.old, change.new)) lists.emissions.push({ ...name, ...change });
    }
    const derived = { old: derivedOf(old, before), new: derivedOf(now, after) };
    if (!isSame(derived.old, derived.new)) lists.derived_groups.push({ ...name, ...derived });

    const tables = `${old.table_id ?? ""} ${now.table_id ?? ""}`;
    if (!shifts.has(tables)) {
      shifts.set(
        tables,
        largestShift(name, before.tables.get(old.table_id), after.tables.get(now.table_id)),
      );
    }
    const shift = shifts.get(tables);
    if (shift) shift.groups++;
  }
  lists.limit_shifts = [...shifts.values()]
    .filter((one) => one !== null)
    .sort((a, b) => Math.abs(b.shift_db) - Math.abs(a.shift_db));
  return lists;
}

/**
 * Compares two result folders.
 * @throws CannotRunError if either is not a whole, finished result folder.
 */
export async function diff(oldFolder: string, newFolder: string): Promise<RunDiff> {
  const [before, after] = [await ResultFolder.open(oldFolder), await ResultFolder.open(newFolder)];
  const [old, now] = [before.run.parameters, after.run.parameters];
  const lists = {
    parameters: differingKeys(old, now).map((name) => ({ name, old: old[name], new: now[name] })),
    ...compareGroups(await sideOf(before), await sideOf(after)),
  };
  return { differs: Object.values(lists).some((list) => list.length > 0), ...lists };
}
