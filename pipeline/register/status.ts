import type { Problem } from "../../schemas/problem.js";
import type {
  GroupBrief,
  GroupSummary,
  RecordStatus,
  Register,
  RegisterRecord,
} from "../../schemas/register.js";
import type { Counts, CurrentCounts } from "../../schemas/run.js";
import { FINDINGS, OUT_OF_SCOPE_REASONS, type Status } from "../../schemas/vocabulary.js";
import { addNetworkCounts, groupCounts, noCounts } from "../examine/network-summary.js";
import { zeroCounts } from "../support/counts.js";
import { circularOf } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { compareIds } from "../support/text.js";
import { inNotice } from "./compare.js";
import { historyOf, type History, type State } from "./history.js";
import { historyWarnings, idleModifications } from "./modification-problems.js";
import { familiesOf } from "./modifications.js";
import {
  missingTargetWarnings,
  sameCircularWarnings,
  sharedIdWarnings,
} from "./record-problems.js";
import { areEqualRecords, byNotice, isPublished, networkKey } from "./records.js";

/** Gives the status of each group of a record, by its id. */
export function statusesIn({ status, superseded_groups }: RecordStatus): (id: string) => Status {
  const superseded = new Set(superseded_groups);
  return (id) => (superseded.has(id) ? "superseded" : status);
}

export function currentGroups(record: RegisterRecord): GroupSummary[] {
  const statusOf = statusesIn(record);
  return record.results?.groups.filter(({ grp_id }) => statusOf(grp_id) === "current") ?? [];
}

/** A record's counts without its superseded groups. */
export function countsOfCurrent(record: RegisterRecord): Counts {
  const { results, status, superseded_groups } = record;
  if (!results || status === "superseded") return noCounts();
  return superseded_groups
    ? { ...results.counts, ...groupCounts(currentGroups(record)) }
    : results.counts;
}

/** Marks what modifications have superseded. A record is current while any of its groups in scope is. */
function markModified(state: State): void {
  for (const record of state.latest) {
    record.original = state.modifications.targetRecordsOf(record).at(-1);
    const ids = record.listed.ids["in-scope"] ?? [];
    const superseded = ids.filter((id) => state.listed(record, id)?.successor !== undefined);
    if (superseded.length === 0) continue;
    if (superseded.length === ids.length) record.status = "superseded";
    else record.superseded_groups = superseded.sort(compareIds);
  }
}

/** The groups that a circular has suppressed or withdrawn, unless a later one brought them back. */
function endedIn({ changes, state }: History): [GroupBrief, "suppressed" | "withdrawn"][] {
  const current = new Set(state.current.map(inNotice));
  return changes.flatMap(({ subject, reason }) =>
    (reason === "suppressed" || reason === "withdrawn") && !current.has(inNotice(subject))
      ? [[subject.group, reason]]
      : [],
  );
}

/** Gives each record and group its status, and warns where it is not clear which one holds. */
export function settle(records: readonly RegisterRecord[]): Register & { problems: Problem[] } {
  const notices = byNotice(records, areEqualRecords);
  for (const { latest, earlier } of notices) {
    for (const record of earlier) [record.status, record.isLatest] = ["superseded", false];
    for (const record of latest) record.earlier = earlier;
  }
  const histories = familiesOf(records.filter(isPublished))
    .filter((family) => family.some(({ results }) => results !== null))
    .map(historyOf);
  for (const { state } of histories) markModified(state);

  const replayed = new Map(
    histories.flatMap(({ state }) => state.current.map((one) => [one.group, one] as const)),
  );
  const current = records.flatMap((record) =>
    currentGroups(record).map((group) => replayed.get(group) ?? { record, group }),
  );
  const changes = histories
    .flatMap((history) => history.changes)
    .sort((a, b) => compareIds(a.subject.group.grp_id, b.subject.group.grp_id));
  const changesBy = listsBy(changes, ({ by }) => by);
  return {
    records,
    current,
    changes: records.flatMap((record) => changesBy.get(record) ?? []),
    unfavourableSince: new Map(histories.flatMap((history) => [...history.unfavourableSince])),
    ended: new Map(histories.flatMap(endedIn)),
    problems: [
      ...notices.flatMap(({ latest }) => sameCircularWarnings(latest)),
      ...sharedIdWarnings(records.filter(({ status }) => status === "current")),
      ...missingTargetWarnings(current),
      ...histories.flatMap(historyWarnings),
      ...idleModifications(records.filter(({ isLatest }) => isLatest)),
    ],
  };
}

/** The counts of what is current. `all` are the counts of every record. */
export function currentCounts({ records, current, ended }: Register, all: Counts): CurrentCounts {
  const outOfScope = { ...all.out_of_scope };
  let latest = -1;
  for (const record of records) {
    latest = Math.max(latest, circularOf(record.network) ?? -1);
    if (!record.isLatest)
      for (const why of OUT_OF_SCOPE_REASONS) outOfScope[why] -= record.outOfScope[why];
  }
  const ifConfirmed = zeroCounts(FINDINGS);
  for (const { group } of current) ifConfirmed[group.ifConfirmed]++;
  const sum = noCounts();
  for (const record of records) addNetworkCounts(sum, countsOfCurrent(record));
  const examined = records.filter(({ results }) => results);
  const endedCounts = { suppressed: 0, withdrawn: 0 };
  for (const why of ended.values()) endedCounts[why]++;
  return {
    notices: all.notices - records.filter(({ status }) => status === "superseded").length,
    networks: sum.networks,
    groups: sum.groups,
    out_of_scope: outOfScope,
    emissions: sum.emissions,
    unconfirmed_emissions: sum.unconfirmed_emissions,
    derived_groups: sum.derived_groups,
    turned_emissions: sum.turned_emissions,
    groups_if_confirmed: ifConfirmed,
    latest_wic_no: latest < 0 ? "" : String(latest),
    earlier_records: examined.filter((one) => one.status === "superseded" || one.superseded_groups)
      .length,
    distinct_networks: listsBy(
      examined.filter(({ status }) => status === "current"),
      networkKey,
    ).size,
    groups_ended: endedCounts,
  };
}
