import type { Network } from "../../schemas/filing.js";
import { problemIn, remark, type Problem } from "../../schemas/problem.js";
import type { GroupChange, RegisterRecord } from "../../schemas/register.js";
import type { Counts, CurrentCounts } from "../../schemas/run.js";
import { FINDINGS, OUT_OF_SCOPE_REASONS, type Finding } from "../../schemas/vocabulary.js";
import { addCounts, zeroCounts } from "../support/counts.js";
import { circularOf, noticeKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { compareIds, compareText, quoted } from "../support/text.js";
import { addNetworkCounts, noCounts } from "../examine/network-summary.js";

/** What the status of a record is decided from. */
interface Dated {
  readonly source: string;
  readonly network: Network;
}

const circular = ({ network }: Dated): number => circularOf(network) ?? NaN;

/**
 * The records of each notice, split into those that are current and those that are superseded.
 * Several are current only if they are of one circular and differ.
 */
export function byNotice<Record extends Dated>(
  records: readonly Record[],
  areEqual: (a: Record, b: Record) => boolean,
): { current: Record[]; superseded: Record[] }[] {
  return [...listsBy(records, ({ source, network }) => noticeKey(source, network)).values()].map(
    (same) => {
      same.sort((a, b) => circular(b) - circular(a) || compareText(a.source, b.source));
      const [current, superseded]: [Record[], Record[]] = [[], []];
      for (const record of same) {
        const isSuperseded = current.some(
          (other) => circular(other) > circular(record) || areEqual(other, record),
        );
        (isSuperseded ? superseded : current).push(record);
      }
      return { current, superseded };
    },
  );
}

const haveEqualGroups = (a: RegisterRecord, b: RegisterRecord): boolean =>
  a.results !== undefined &&
  b.results !== undefined &&
  a.results?.groupsKey === b.results?.groupsKey;

function doubt({ source, network }: Dated, words: string): Problem {
  return problemIn(
    source,
    remark("records-differ", `Notice ${network.ntc_id}: ${words}`, "", "wic_no"),
  );
}

const mayAgree = (a: string, b: string): boolean => a === b || a === "" || b === "";

/** Where a record would supersede another, but for a value that cannot be matched. */
function unmatched(current: readonly RegisterRecord[]): Problem[] {
  return [
    ...listsBy(current, ({ network }) => `${network.origin}\0${network.ntc_id}`).values(),
  ].flatMap((sameId) =>
    sameId.flatMap((record) => {
      const { wic_no, sat_name, adm } = record.network;
      const others =
        wic_no === ""
          ? []
          : sameId.filter(
              (other) => other !== record && other.results !== null && other.network.wic_no !== "",
            );
      if (circularOf(record.network) === null) {
        const other = others.find(({ network }) => network.sat_name === sat_name);
        return other
          ? doubt(
              record,
              `wic_no is ${quoted(wic_no)}, so this record and that of ${other.source} are both current. Write the circular's number alone.`,
            )
          : [];
      }
      const isLike = ({ network }: Dated): boolean =>
        mayAgree(network.sat_name, sat_name) && mayAgree(network.adm, adm);
      const older = others.find((other) => circular(other) < circular(record) && isLike(other));
      if (older === undefined) return [];
      const field = older.network.sat_name === sat_name ? "adm" : "sat_name";
      const where = record.network[field] === "" ? "here" : `in ${older.source}`;
      return doubt(
        record,
        `it has no ${field} ${where}, so the older record of ${older.source} stays current too. If that is the same notice, fill it in or remove the older source.`,
      );
    }),
  );
}

/** Gives each record its status, and warns where it is not clear which one holds. */
export function settleStatuses(records: readonly RegisterRecord[]): Problem[] {
  const problems: Problem[] = [];
  for (const { current, superseded } of byNotice(records, haveEqualGroups)) {
    for (const record of superseded) record.status = "superseded";
    for (const record of current) record.earlier = superseded;
    const [first, ...rivals] = current;
    for (const rival of rivals) {
      problems.push(
        doubt(
          rival,
          `${first?.source ?? ""} has it under the same wic_no, ${rival.network.wic_no}, with other groups. Both are current: remove the one that does not hold.`,
        ),
      );
    }
  }
  return [...problems, ...unmatched(records.filter(({ status }) => status === "current"))];
}

function findingsOf(record: RegisterRecord | undefined): Map<string, Finding | undefined> {
  const groups = record?.results?.groups;
  return new Map(groups?.ids.map((id, i) => [id, groups.findings[i]]));
}

/** Each current notice of a circular, against its record in the circular before that has one. */
export function groupChanges(records: readonly RegisterRecord[]): GroupChange[] {
  return records.flatMap((record) => {
    if (record.status !== "current" || circularOf(record.network) === null) return [];
    const previous = record.earlier.find((other) => circular(other) < circular(record));
    // What a failed examination would have found is not known, so neither is what changed.
    if (record.results === undefined || (previous !== undefined && previous.results === undefined))
      return [];
    const [before, now] = [findingsOf(previous), findingsOf(record)];
    return [...new Set([...now.keys(), ...before.keys()])]
      .sort(compareIds)
      .flatMap((grp_id): GroupChange[] => {
        const [previous_finding, finding] = [before.get(grp_id), now.get(grp_id)];
        const change =
          previous_finding === undefined ? "new" : finding === undefined ? "gone" : "turned";
        return finding === previous_finding
          ? []
          : [{ record, previous, grp_id, change, finding, previous_finding }];
      });
  });
}

/** The counts of what is current. `all` are those of the whole run. */
export function currentCounts(records: readonly RegisterRecord[], all: Counts): CurrentCounts {
  const counts = noCounts();
  const ifConfirmed = zeroCounts(FINDINGS);
  const outOfScope = { ...all.out_of_scope };
  let notices = all.notices;
  let latest = -1;
  for (const record of records) {
    latest = Math.max(latest, circularOf(record.network) ?? -1);
    if (record.status === "superseded") {
      notices--;
      for (const why of OUT_OF_SCOPE_REASONS) outOfScope[why] -= record.outOfScope[why];
    } else if (record.results) {
      addNetworkCounts(counts, record.results.counts);
      for (const one of record.results.groups.unexamined) ifConfirmed[one.ifConfirmed]++;
    }
  }
  const { networks, groups, emissions, unconfirmed_emissions, derived_groups, turned_emissions } =
    counts;
  addCounts(ifConfirmed, { ...groups, "not-examined": 0 });
  return {
    notices,
    networks,
    groups,
    out_of_scope: outOfScope,
    emissions,
    unconfirmed_emissions,
    derived_groups,
    turned_emissions,
    groups_if_confirmed: ifConfirmed,
    latest_wic_no: latest < 0 ? "" : String(latest),
  };
}
