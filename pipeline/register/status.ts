import type { Problem } from "../../schemas/problem.js";
import type {
  GroupBrief,
  GroupSummary,
  HeldGroup,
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
import { rivalDoubts, sharedGroupDoubts, sharedIdDoubts, strayTargetDoubts } from "./doubts.js";
import { familiesOf, historyOf, type State } from "./history.js";
import { familyDoubts, idleModifications } from "./modification-doubts.js";
import { areEqualRecords, byNotice } from "./records.js";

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

/** A record is current while any of its groups in scope is. */
function markModified(state: State): void {
  for (const record of state.latest) {
    const ids = record.listed.ids["in-scope"] ?? [];
    const superseded = ids.filter((id) => state.listed(record, id)?.successor !== undefined);
    if (superseded.length === 0) continue;
    if (superseded.length === ids.length) record.status = "superseded";
    else record.superseded_groups = superseded.sort(compareIds);
  }
}

/** Gives each record and group its status, and warns where it is not clear which one holds. */
export function settle(records: readonly RegisterRecord[]): Register & { problems: Problem[] } {
  const notices = byNotice(records, areEqualRecords);
  for (const { latest, earlier } of notices) {
    for (const record of earlier) [record.status, record.isLatest] = ["superseded", false];
    for (const record of latest) record.earlier = earlier;
  }
  const published = records.filter(({ network }) => circularOf(network) !== null);
  const histories = familiesOf(published).map(historyOf);
  for (const { state } of histories) markModified(state);

  const forebears = new Map<GroupBrief, HeldGroup["forebears"]>(
    histories.flatMap(({ state }) => state.current.map((one) => [one.group, one.forebears])),
  );
  const current = records.flatMap((record) =>
    currentGroups(record).map((group) => ({ record, group, forebears: forebears.get(group) })),
  );
  const changes = listsBy(
    histories.flatMap((history) => history.changes),
    ({ by }) => by,
  );
  const idOf = ({ before, after }: Register["changes"][number]): string =>
    (after ?? before)?.group.grp_id ?? "";
  return {
    records,
    current,
    changes: records.flatMap(
      (record) => changes.get(record)?.sort((a, b) => compareIds(idOf(a), idOf(b))) ?? [],
    ),
    unfavourableSince: new Map(histories.flatMap((history) => [...history.unfavourableSince])),
    problems: [
      ...notices.flatMap(({ latest }) => rivalDoubts(latest)),
      ...sharedIdDoubts(records.filter(({ status }) => status === "current")),
      ...sharedGroupDoubts(current),
      ...strayTargetDoubts(current),
      ...histories.flatMap(familyDoubts),
      ...idleModifications(records.filter(({ isLatest }) => isLatest)),
    ],
  };
}

/** The counts of what is current. `all` are those of the whole run. */
export function currentCounts({ records, current }: Register, all: Counts): CurrentCounts {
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
  };
}
