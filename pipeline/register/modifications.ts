import type { NoticeRecord, Standing } from "../../schemas/filing.js";
import type { NamedRecord } from "../../schemas/register.js";
import { groupKey, targetKey } from "../support/identity.js";
import { append, listsBy } from "../support/lists.js";
import { compareText } from "../support/text.js";
import { actedOn, circular, noticeOf } from "./records.js";

// What modifications do to their targets. docs/runs.md gives the rules.

type Listing = NamedRecord & Pick<NoticeRecord, "listed" | "action">;

/** A group's id in a notice, by which a modification can name it. */
type Name = readonly [notice: string, grp_id: string];

/** A group that a record lists, in scope or not. */
export interface ListedGroup<Record> {
  readonly record: Record;
  readonly id: string;
  readonly standing: Standing;
  /** Its own name, and those of the groups that it has replaced. */
  readonly names: readonly Name[];
  /** As in a HeldGroup. */
  readonly forebears: readonly string[];
  /** The record that has replaced it, and how the new group stands. */
  successor?: { readonly record: Record; readonly standing: Standing };
}

const withForebears = ({ record, id, forebears }: ListedGroup<Listing>): string[] => [
  groupKey(noticeOf(record), id),
  ...forebears,
];

/** An id that a live group of a record goes on using names that group, and no other of the record. */
function withOwnIdsKept<Record>(groups: readonly ListedGroup<Record>[]): ListedGroup<Record>[] {
  const kept = new Set(
    groups.flatMap(({ id, standing, names }) =>
      standing === "suppressed"
        ? []
        : names.filter((name) => name[1] === id).map((name) => groupKey(...name)),
    ),
  );
  return groups.map((group) => ({
    ...group,
    names: group.names.filter((name) => name[1] === group.id || !kept.has(groupKey(...name))),
  }));
}

/** The latest record of each notice, applied in the order of the circulars. */
export class Modifications<Record extends Listing> {
  readonly groups: ListedGroup<Record>[] = [];
  /** Groups that stay current because one circular has another modification of them. */
  readonly disputed: { group: ListedGroup<Record>; by: Record }[] = [];
  /** What was to be replaced or suppressed, and is no group of a target that was read. */
  readonly unmatched: { record: Record; id: string }[] = [];
  readonly #byNotice: Map<string, Record[]>;
  /** By notice and id, the groups that answer to that name. */
  readonly #named = new Map<string, Map<string, ListedGroup<Record>[]>>();

  constructor(latest: readonly Record[]) {
    this.#byNotice = listsBy(latest, noticeOf);
    // Within a circular, a target comes before what modifies it.
    const inOrder = latest
      .map((record) => ({ record, depth: this.ancestorsOf(record).length }))
      .sort(
        (a, b) =>
          circular(a.record) - circular(b.record) ||
          a.depth - b.depth ||
          compareText(a.record.source, b.record.source),
      );
    for (const { record } of inOrder) this.#apply(record);
  }

  /** The latest record of the notice that this one names, if it was read. */
  targetOf({ network }: Record): Record | undefined {
    return this.#byNotice.get(targetKey(network) ?? "")?.[0];
  }

  /** The notice that it names, the one that this names in turn, and so on. */
  ancestorsOf(record: Record): string[] {
    const keys: string[] = [];
    for (let at: Record | undefined = record; at !== undefined; at = this.targetOf(at)) {
      const key = targetKey(at.network);
      if (key === undefined || keys.includes(key)) break;
      keys.push(key);
    }
    return keys;
  }

  /** Whether its target was read, from its own circular or an earlier one. */
  #followsTarget(record: Record): boolean {
    const target = this.targetOf(record);
    return target !== undefined && circular(target) <= circular(record);
  }

  #answering([notice, id]: Name): ListedGroup<Record>[] {
    return this.#named.get(notice)?.get(id) ?? [];
  }

  #supersede(groups: readonly ListedGroup<Record>[], by: Record, standing: Standing): void {
    const ancestors = this.ancestorsOf(by);
    for (const group of groups) {
      if (circular(group.record) < circular(by) || ancestors.includes(noticeOf(group.record)))
        group.successor ??= { record: by, standing };
      else if (noticeOf(group.record) !== noticeOf(by)) this.disputed.push({ group, by });
    }
  }

  /** What a group of a modification replaces, and the names and forebears that it takes from those. */
  #replace(
    record: Record,
    [target, id]: Name,
    standing: Standing,
    filedTargets: readonly string[] = [],
  ): { names: Name[]; forebears: string[] } {
    const named = (filedTargets.length > 0 ? filedTargets : [id]).map((one): Name => [target, one]);
    const replaced = named.flatMap((name) => this.#answering(name));
    this.#supersede(replaced.filter(isLive), record, standing);
    // With no tgt_grp_id, a live group that names nothing is simply a new one.
    const mustMatch = filedTargets.length > 0 || standing === "suppressed";
    const isWhole = record.action === "suppressed";
    if (mustMatch && !isWhole && this.#followsTarget(record)) {
      for (const name of named.filter((one) => this.#answering(one).length === 0))
        this.unmatched.push({ record, id: name[1] });
    }
    // Its own id becomes an id in the target, unless another group has it there.
    const isFree = this.#answering([target, id]).length === 0;
    return {
      names: [
        ...named,
        ...(isFree ? [[target, id] as const] : []),
        ...replaced.flatMap((one) => (one.successor?.record === record ? one.names : [])),
      ],
      forebears: [...named.map((name) => groupKey(...name)), ...replaced.flatMap(withForebears)],
    };
  }

  /**
   * A notice that is published again takes in those groups of older modifications that it lists.
   * @returns Those groups, by their ids.
   */
  #takeIn(
    record: Record,
    listed: ReadonlyMap<string, Standing>,
  ): Map<string, ListedGroup<Record>[]> {
    const notice = noticeOf(record);
    const taken = new Map<string, ListedGroup<Record>[]>();
    for (const group of this.groups) {
      const standing = listed.get(group.id);
      if (standing === undefined || !isLive(group) || actedOn(group.record) !== notice) continue;
      group.successor = { record, standing };
      append(taken, group.id, group);
    }
    return taken;
  }

  /** Whether a record is of this notice, or acts on it, directly or through other modifications. */
  #belongsTo(record: Record, notice: string): boolean {
    const seen = new Set<Record>();
    for (let at: Record | undefined = record; at && !seen.has(at); at = this.targetOf(at)) {
      if (noticeOf(at) === notice || actedOn(at) === notice) return true;
      if (actedOn(at) === undefined) break;
      seen.add(at);
    }
    return false;
  }

  #apply(record: Record): void {
    const [notice, target] = [noticeOf(record), actedOn(record)];
    const listed = new Map(
      Object.entries(record.listed.ids).flatMap(([standing, ids]) =>
        ids.map((id) => [id, standing as Standing] as const),
      ),
    );
    const taken = this.#takeIn(record, listed);
    if (target !== undefined && record.action === "suppressed") {
      const all = this.groups.filter((one) => isLive(one) && this.#belongsTo(one.record, target));
      this.#supersede(all, record, "suppressed");
    }
    const filedTargets = listsBy(record.listed.targets, ([id]) => id);
    const groups = [...listed].map(([id, standing]): ListedGroup<Record> => {
      const targets = filedTargets.get(id)?.map(([, tgt_grp_id]) => tgt_grp_id);
      const takenIn = taken.get(id) ?? [];
      const { names, forebears } =
        target === undefined
          ? {
              names: takenIn.flatMap((one) => one.names),
              forebears: takenIn.flatMap(withForebears),
            }
          : this.#replace(record, [target, id], standing, targets);
      const distinct = new Map(
        [[notice, id] as const, ...names].map((one) => [groupKey(...one), one]),
      );
      return {
        record,
        id,
        standing,
        names: [...distinct.values()],
        forebears: [...new Set(forebears)],
      };
    });
    // Only now, since the groups of one record do not replace each other.
    for (const group of withOwnIdsKept(groups)) {
      this.groups.push(group);
      for (const [owner, id] of group.names) {
        const byId = this.#named.get(owner) ?? new Map<string, ListedGroup<Record>[]>();
        this.#named.set(owner, byId);
        append(byId, id, group);
      }
    }
  }
}

export const isLive = ({ successor }: ListedGroup<unknown>): boolean => successor === undefined;
