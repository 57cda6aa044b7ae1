import type { Standing } from "../../schemas/filing.js";
import type {
  CircularChange,
  GoneReason,
  GroupBrief,
  Register,
  RegisterRecord,
} from "../../schemas/register.js";
import { distinct } from "../support/lists.js";
import { changesIn, pairGroups } from "./compare.js";
import { isCurrent, Modifications, type ListedGroup } from "./modifications.js";
import { areEqualRecords, byNotice, circular, noticeOf } from "./records.js";

// A notice and its modifications, circular by circular.

type Group = Register["current"][number];

/** What holds once these records are published. */
export class State {
  readonly latest: RegisterRecord[];
  readonly modifications: Modifications<RegisterRecord>;
  readonly current: Group[];
  readonly #listed = new Map<RegisterRecord, Map<string, ListedGroup<RegisterRecord>>>();

  constructor(records: readonly RegisterRecord[]) {
    this.latest = byNotice(records, areEqualRecords).flatMap(({ latest }) => latest);
    this.modifications = new Modifications(this.latest);
    for (const record of this.latest) this.#listed.set(record, new Map());
    for (const one of this.modifications.groups) this.#listed.get(one.record)?.set(one.id, one);
    this.current = this.latest.flatMap((record) =>
      (record.results?.groups ?? []).flatMap((group) => {
        const listed = this.listed(record, group.grp_id);
        return listed && isCurrent(listed) ? { record, group, replaces: listed.replaces } : [];
      }),
    );
  }

  /** A group by its id. Undefined if the record lacks it, or is not the latest of its notice. */
  listed(record: RegisterRecord, id: string): ListedGroup<RegisterRecord> | undefined {
    return this.#listed.get(record)?.get(id);
  }

  /** The record itself, unless a later one of its notice has replaced it. */
  latestOf(record: RegisterRecord): RegisterRecord {
    if (this.#listed.has(record)) return record;
    return this.latest.find((one) => noticeOf(one) === noticeOf(record)) ?? record;
  }
}

function reasonFor(standing: Standing | undefined): GoneReason {
  if (standing === undefined || standing === "in-scope") return "absent";
  return standing === "suppressed" || standing === "withdrawn" ? standing : "out-of-scope";
}

/** What a latest record says of a group: in the group's own entry, or else of the whole notice. */
function standingIn(record: RegisterRecord, id: string, state: State): Standing | undefined {
  const ofNotice = record.action === "partly-suppressed" ? undefined : record.action;
  return state.listed(record, id)?.standing ?? ofNotice;
}

/** The record that ended a group, and why. */
function endOf({ record, group }: Group, state: State): Pick<CircularChange, "by" | "reason"> {
  const latest = state.latestOf(record);
  const successor = state.listed(latest, group.grp_id)?.successor;
  return {
    by: successor?.record ?? latest,
    reason: reasonFor(successor?.standing ?? standingIn(latest, group.grp_id, state)),
  };
}

/** The record that made a group current: its own, or a modification that no longer replaces it. */
function bringerOf({ record, group }: Group, last: State, state: State): RegisterRecord {
  const successor = last.listed(record, group.grp_id)?.successor;
  return successor === undefined ? record : state.latestOf(successor.record);
}

export interface History {
  /** What holds after the last circular. */
  readonly state: State;
  readonly changes: CircularChange[];
  /** The groups that were current until a later record of their notice left them out. */
  readonly absent: { by: RegisterRecord; grp_id: string }[];
  readonly unfavourableSince: Map<GroupBrief, number>;
}

/** @param family A notice with all that modify it. None of them is a draft. */
export function historyOf(family: readonly RegisterRecord[]): History {
  const history: Omit<History, "state"> = { changes: [], absent: [], unfavourableSince: new Map() };
  const since = history.unfavourableSince;
  let state = new State([]);
  for (const number of distinct(family.map(circular)).sort((a, b) => a - b)) {
    const last = state;
    state = new State(family.filter((record) => circular(record) <= number));
    const pairs = pairGroups(last.current, state.current);
    // A group's first pair is with its nearest predecessor, so going backwards lets that one decide.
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
    for (const one of changesIn(pairs)) {
      const how = one.after ? { by: bringerOf(one.after, last, state) } : endOf(one.subject, state);
      history.changes.push({ ...one, ...how });
    }
  }
  return { ...history, state };
}
