import type { Standing } from "../../schemas/filing.js";
import type {
  GoneReason,
  GroupBrief,
  GroupChange,
  GroupSummary,
  HeldGroup,
  RegisterRecord,
} from "../../schemas/register.js";
import { targetKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { changeIn, pairGroups, type GroupPair } from "./compare.js";
import { isLive, Modifications, type ListedGroup } from "./modifications.js";
import { areEqualRecords, byNotice, circular, noticeOf } from "./records.js";

// A notice and its modifications, circular by circular.

type Held = HeldGroup<RegisterRecord, GroupSummary>;

/** What holds once these records are published. */
export class State {
  readonly latest: RegisterRecord[];
  readonly modifications: Modifications<RegisterRecord>;
  readonly current: Held[] = [];
  readonly #listed: Map<RegisterRecord, Map<string, ListedGroup<RegisterRecord>>>;

  constructor(records: readonly RegisterRecord[]) {
    this.latest = byNotice(records, areEqualRecords).flatMap(({ latest }) => latest);
    this.modifications = new Modifications(this.latest);
    this.#listed = new Map(
      this.latest.map((record) => [record, new Map<string, ListedGroup<RegisterRecord>>()]),
    );
    for (const one of this.modifications.groups) this.#listed.get(one.record)?.set(one.id, one);
    for (const record of this.latest) {
      for (const group of record.results?.groups ?? []) {
        const listed = this.listed(record, group.grp_id);
        if (listed && isLive(listed))
          this.current.push({ record, group, forebears: listed.forebears });
      }
    }
  }

  /** Undefined if the record is not the latest of its notice, or does not list that group. */
  listed(record: RegisterRecord, id: string): ListedGroup<RegisterRecord> | undefined {
    return this.#listed.get(record)?.get(id);
  }

  /** The record itself, unless a later one of its notice has replaced it. */
  latestOf(record: RegisterRecord): RegisterRecord {
    if (this.#listed.has(record)) return record;
    return this.latest.find((one) => noticeOf(one) === noticeOf(record)) ?? record;
  }
}

/** Each notice with all that modify it, where any of them has ever had a group in scope. */
export function familiesOf(records: readonly RegisterRecord[]): RegisterRecord[][] {
  const joined = new Map<string, string>();
  const rootOf = (key: string): string => {
    const next = joined.get(key);
    return next === undefined ? key : rootOf(next);
  };
  for (const record of records) {
    const own = rootOf(noticeOf(record));
    const target = rootOf(targetKey(record.network) ?? own);
    if (own !== target) joined.set(own, target);
  }
  return [...listsBy(records, (record) => rootOf(noticeOf(record))).values()].filter((family) =>
    family.some(({ results }) => results !== null),
  );
}

function reasonFor(standing: Standing | undefined): GoneReason {
  if (standing === undefined || standing === "in-scope") return "absent";
  return standing === "suppressed" || standing === "withdrawn" ? standing : "out-of-scope";
}

/** What a latest record says of a group, by itself or with the whole notice. */
function standingIn(record: RegisterRecord, id: string, state: State): Standing | undefined {
  const ofNotice = record.action === "partly-suppressed" ? undefined : record.action;
  return state.listed(record, id)?.standing ?? ofNotice;
}

/** The record that ended a group, and why. */
function endOf({ record, group }: Held, state: State): Pick<GroupChange, "by" | "reason"> {
  const latest = state.latestOf(record);
  const successor = state.listed(latest, group.grp_id)?.successor;
  return {
    by: successor?.record ?? latest,
    reason: reasonFor(successor?.standing ?? standingIn(latest, group.grp_id, state)),
  };
}

/** A group of an earlier circular comes back when the modification that replaced it stops acting. */
function bringerOf({ record, group }: Held, before: State, state: State): RegisterRecord {
  const successor = before.listed(record, group.grp_id)?.successor;
  return successor === undefined ? record : state.latestOf(successor.record);
}

function changeOf(pair: GroupPair<Held, Held>, last: State, state: State): GroupChange | undefined {
  const change = changeIn(pair);
  if (change === undefined) return undefined;
  const [before, after] = pair;
  return after === undefined
    ? { change, before, after, ...endOf(before, state) }
    : { change, before, after, by: bringerOf(after, last, state), reason: undefined };
}

export interface History {
  /** After the last circular. */
  readonly state: State;
  readonly changes: GroupChange[];
  /** The groups that were current until a later record of their notice left them out. */
  readonly absent: { by: RegisterRecord; grp_id: string }[];
  readonly unfavourableSince: Map<GroupBrief, number>;
}

/** @param family Records that all have a circular. */
export function historyOf(family: readonly RegisterRecord[]): History {
  const history: Omit<History, "state"> = { changes: [], absent: [], unfavourableSince: new Map() };
  const since = history.unfavourableSince;
  let state = new State([]);
  for (const number of [...new Set(family.map(circular))].sort((a, b) => a - b)) {
    const last = state;
    state = new State(family.filter((record) => circular(record) <= number));
    const pairs = pairGroups(last.current, state.current);
    // Of several pairs that a group is in, the first is the nearest, and so is set last.
    for (const [before, after] of pairs.toReversed()) {
      if (after?.group.finding === "unfavourable")
        since.set(after.group, (before && since.get(before.group)) ?? number);
    }
    for (const { record, group } of last.current) {
      const by = state.latestOf(record);
      if (standingIn(by, group.grp_id, state) === undefined)
        history.absent.push({ by, grp_id: group.grp_id });
    }
    // What a failed examination would have found is not known, so neither is what changed.
    if ([...last.latest, ...state.latest].some(({ results }) => results === undefined)) continue;
    for (const pair of pairs) {
      const change = changeOf(pair, last, state);
      if (change !== undefined) history.changes.push(change);
    }
  }
  return { ...history, state };
}
