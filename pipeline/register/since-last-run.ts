import type { Confirmation } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { HeldGroup } from "../../schemas/register.js";
import type { Cause, ChangedGroup, Changes, GroupName } from "../../schemas/reports.js";
import type { StoredRun } from "../../schemas/run.js";
import { emissionsOf } from "../examine/network-summary.js";
import { differingKeys } from "../examine/parameters.js";
import { keyOf } from "../support/hash.js";
import { confirmationsFor } from "../support/identity.js";
import { paired } from "../support/lists.js";
import { asMovedDraft, changeIn, pairGroups, type GroupPair } from "./compare.js";

/** What a run found, and under what: all that the next run compares itself with. */
export interface Baseline {
  readonly version: string;
  readonly parameters: Parameters;
  readonly confirmed: readonly Confirmation[];
  /** Equal for runs that read the same files in the same encoding. */
  readonly inputsKey: string;
  readonly errors: number;
  readonly current: readonly HeldGroup[];
}

export function baselineOf(run: StoredRun, current: readonly HeldGroup[]): Baseline {
  return {
    version: run.product_version,
    parameters: run.parameters,
    confirmed: run.confirmed,
    inputsKey: keyOf(run.inputs, run.encoding),
    errors: run.counts.problems.error,
    current,
  };
}

export const groupName = ({ record: { source, network }, group }: HeldGroup): GroupName => ({
  source,
  ntc_id: network.ntc_id,
  sat_name: network.sat_name,
  grp_id: group.grp_id,
});

const isConfirmedIn = ({ confirmed }: Baseline, { record, group }: HeldGroup): boolean =>
  confirmationsFor(confirmed, record.source, record.network.ntc_id).some(
    ({ grp_id = group.grp_id }) => grp_id === group.grp_id,
  );

/** Gives what differed for a group between two runs. */
function causesBetween(
  last: Baseline | null,
  run: Baseline,
): (pair: GroupPair<HeldGroup, HeldGroup>) => Cause[] {
  if (last === null) return () => ["input"];
  const hasOtherParameters = differingKeys(run.parameters, last.parameters).length > 0;
  return ([old, now]) => {
    const differs: Record<Cause, boolean> = {
      input:
        old?.record.inputKey !== undefined && now !== undefined
          ? old.record.inputKey !== now.record.inputKey
          : last.inputsKey !== run.inputsKey,
      parameters: hasOtherParameters,
      confirmations: !!old && !!now && isConfirmedIn(last, old) !== isConfirmedIn(run, now),
      version: last.version !== run.version,
    };
    const causes = (Object.keys(differs) as Cause[]).filter((cause) => differs[cause]);
    // Else the same files were read differently: a fault has passed, or a group is in another record.
    return causes.length > 0 ? causes : ["input"];
  };
}

export interface SinceLastRun {
  /** Null if there was no last run. */
  readonly counts: Omit<Changes, "filesChanged" | "filesRestored" | "editsSetAside"> | null;
  readonly groupChanges: ChangedGroup[];
  readonly newlyUnfavourable: GroupName[];
}

/** With no last run, every group is new. */
export function sinceLastRun(last: Baseline | null, run: Baseline): SinceLastRun {
  const causesOf = causesBetween(last, run);
  const groupChanges: ChangedGroup[] = [];
  const unfavourable = new Set<HeldGroup>();
  let [emissionsMoved, limitsMoved] = [0, 0];
  for (const pair of pairGroups(last?.current ?? [], run.current, asMovedDraft)) {
    const [old, now] = pair;
    const change = changeIn(pair);
    if (change !== undefined) {
      const { source, ntc_id, sat_name, grp_id } = groupName(now ?? old);
      groupChanges.push({
        source,
        ntc_id,
        sat_name,
        grp_id,
        change,
        previous_finding: old?.group.finding ?? null,
        finding: now?.group.finding ?? null,
        cause: causesOf(pair),
      });
      if (now?.group.finding === "unfavourable") unfavourable.add(now);
    }
    if (old === undefined || now === undefined) continue;
    if (old.group.table_id !== now.group.table_id) limitsMoved++;
    if (old.group.emissions === now.group.emissions) continue;
    emissionsMoved += paired(
      emissionsOf(old.group),
      emissionsOf(now.group),
      ([seq_no]) => seq_no,
    ).filter(([a, b]) => a && b && (a[1] !== b[1] || a[2] !== b[2])).length;
  }
  const count = (kind: ChangedGroup["change"]): number =>
    groupChanges.filter(({ change }) => change === kind).length;
  return {
    counts: last && {
      isComparable: true,
      parameters: differingKeys(run.parameters, last.parameters),
      findingsTurned: count("turned"),
      emissionsMoved,
      limitsMoved,
      groupsAdded: count("new"),
      groupsGone: count("gone"),
      errorsAdded: run.errors - last.errors,
    },
    groupChanges,
    newlyUnfavourable: [...unfavourable].map(groupName),
  };
}
