import type { Confirmation } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { GroupChange, RegisterGroup } from "../../schemas/register.js";
import type { Cause, ChangedGroup, Changes, RunReport } from "../../schemas/reports.js";
import type { StoredRun } from "../../schemas/run.js";
import { emissionsOf } from "../examine/network-summary.js";
import { differingKeys } from "../examine/parameters.js";
import { keyOf } from "../support/hash.js";
import { confirmationsFor } from "../support/identity.js";
import { distinct, listsBy, paired } from "../support/lists.js";
import {
  amendmentOf,
  asMovedDraft,
  changesIn,
  findingBefore,
  groupName,
  hasDetail,
  inNotice,
  inPlace,
  outcomesOf,
  pairGroups,
} from "./compare.js";

export interface BaselineGroup extends RegisterGroup {
  /**
   * Its circular was re-issued beside it, and what the re-issue changed in this group has been
   * reported. So there is nothing to report when this record is removed, as the warning asks.
   */
  readonly isOutdated?: boolean | undefined;
}

/** What a run found, and under what: all that the next run compares itself with. */
export interface Baseline {
  readonly version: string;
  readonly parameters: Parameters;
  readonly confirmed: readonly Confirmation[];
  /** Equal for runs that read the same files in the same encoding. */
  readonly inputsKey: string;
  readonly errors: number;
  readonly current: readonly BaselineGroup[];
  /** What an upgrade has changed in `current`. It is kept here until a run has reported it. */
  readonly corrected?: ChangedGroup[] | undefined;
}

export function baselineOf(run: StoredRun, current: readonly RegisterGroup[]): Baseline {
  const { product_version: version, parameters, confirmed } = run;
  const inputsKey = keyOf(run.inputs, run.encoding);
  return { version, parameters, confirmed, inputsKey, errors: run.counts.problems.error, current };
}

export const isConfirmedIn = ({ confirmed }: Baseline, { record, group }: RegisterGroup): boolean =>
  confirmationsFor(confirmed, record.source, record.network.ntc_id).some(
    ({ grp_id = group.grp_id }) => grp_id === group.grp_id,
  );

/** What differed for a changed group between two runs. */
function causesOf(
  { before: [old], after: now }: GroupChange,
  last: Baseline,
  run: Baseline,
  parameters: boolean,
): Cause[] {
  const differs: Record<Cause, boolean> = {
    input:
      old?.record.inputKey !== undefined && now !== undefined
        ? old.record.inputKey !== now.record.inputKey
        : last.inputsKey !== run.inputsKey,
    parameters,
    confirmations: !!old && !!now && isConfirmedIn(last, now) !== isConfirmedIn(run, now),
    version: last.version !== run.version,
  };
  const causes = (Object.keys(differs) as Cause[]).filter((cause) => differs[cause]);
  // If none differs, the same files were read otherwise: one was locked last time, for example.
  return causes.length > 0 ? causes : ["input"];
}

/** Whether a group awaits Note 2, and the letter that confirmed its predecessor does not cover it. */
const needsNewLetter = ({ before, after }: GroupChange, last: Baseline): boolean =>
  after !== undefined &&
  before.some((old) => isConfirmedIn(last, old)) &&
  !isConfirmedIn(last, after) &&
  emissionsOf(after.group).some(([, , , if_confirmed]) => if_confirmed !== null);

/** Asks whether a group is one of these: from a file of the same bytes, or unchanged in its place. */
function among(groups: readonly RegisterGroup[]): (one: RegisterGroup) => boolean {
  const keysOf = (one: RegisterGroup): string[] => [
    inNotice(one) + (one.record.inputKey ?? one.record.source),
    inPlace(one) + outcomesOf(one),
  ];
  const keys = new Set(groups.flatMap(keysOf));
  return (one) => keysOf(one).some((key) => keys.has(key));
}

/** Sets `isOutdated`: of two current records of a group, on the one that did not bring the change. */
function withOutdated(
  current: readonly RegisterGroup[],
  changed: ReadonlySet<RegisterGroup | undefined>,
  wasOutdated: (one: RegisterGroup) => boolean,
): BaselineGroup[] {
  const outdated = new Set(
    [...listsBy(current, inNotice).values()].flatMap((same) => {
      if (same.some((one) => changed.has(one))) return same.filter((one) => !changed.has(one));
      return same.length === 1 ? [] : same.filter(wasOutdated);
    }),
  );
  return current.map((one) => (outdated.has(one) ? { ...one, isOutdated: true } : one));
}

export interface SinceLastRun extends Pick<
  RunReport,
  "groupChanges" | "newlyUnfavourable" | "corrected"
> {
  /** Null if there was no last run. */
  readonly counts: Omit<Changes, "filesChanged" | "filesRestored" | "editsSetAside"> | null;
  /** The baseline to store for the next run. */
  readonly next: Baseline;
}

/** What has changed between two runs. With no last run, every group is new. */
export function sinceLastRun(last: Baseline | null, run: Baseline): SinceLastRun {
  const outdated = last?.current.filter((one) => one.isOutdated) ?? [];
  const isStillThere = among(outdated.length === 0 ? [] : run.current);
  const before = last?.current.filter((one) => !one.isOutdated || isStillThere(one));
  const pairs = pairGroups(before ?? [], run.current, asMovedDraft);
  const changes = changesIn(pairs);
  const parameters = last ? differingKeys(run.parameters, last.parameters) : [];
  let [emissionsMoved, limitsMoved] = [0, 0];
  for (const [old, now] of pairs) {
    if (old === undefined || now === undefined) continue;
    if (old.group.table_id !== now.group.table_id) limitsMoved++;
    if (old.group.emissions === now.group.emissions) continue;
    const emissions = paired(emissionsOf(old.group), emissionsOf(now.group), ([seq_no]) => seq_no);
    for (const [a, b] of emissions)
      if (a && b && (a[1] !== b[1] || a[2] !== b[2])) emissionsMoved++;
  }
  const count = (kind: ChangedGroup["change"]): number =>
    changes.filter(({ change }) => change === kind).length;
  const unfavourable = changes.flatMap(({ change, after }) =>
    change !== "amended" && after?.group.finding === "unfavourable" ? after : [],
  );
  const changed = new Set(changes.map(({ after }) => after));
  return {
    counts: last && {
      isComparable: true,
      parameters,
      findingsTurned: count("turned"),
      emissionsMoved,
      limitsMoved,
      groupsAdded: count("new"),
      groupsAmended: count("amended"),
      groupsGone: count("gone"),
      errorsAdded: run.errors - last.errors,
    },
    // A literal that starts with a spread takes several times as long to build.
    groupChanges: changes.map((one) =>
      Object.assign(groupName(one.subject), {
        change: one.change,
        previous_finding: findingBefore(one) ?? null,
        finding: one.after?.group.finding ?? null,
        cause: last ? causesOf(one, last, run, parameters.length > 0) : ["input" as const],
        ...(hasDetail(one) && { amendment: amendmentOf(one) }),
        ...(last && needsNewLetter(one, last) && { needs_confirmation: true }),
      }),
    ),
    newlyUnfavourable: distinct(unfavourable).map(groupName),
    corrected: last?.corrected,
    next: last ? { ...run, current: withOutdated(run.current, changed, among(outdated)) } : run,
  };
}
