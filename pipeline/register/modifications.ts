import type { NoticeRecord, Standing } from "../../schemas/filing.js";
import type { GroupBrief, NamedRecord } from "../../schemas/register.js";
import { groupKey, namesTarget, targetKey } from "../support/identity.js";
import { append, distinct, listsBy } from "../support/lists.js";
import { compareText } from "../support/text.js";
import { actedOn, byNotice, circular, isPublished, noticeOf } from "./records.js";

// What modifications do to their targets. docs/runs.md gives the rules.

/** A record with the ids of all its groups. */
type Listing = NamedRecord & Pick<NoticeRecord, "listed" | "action">;

/** A group that a record lists, in scope or not. */
export interface ListedGroup<Record> {
  readonly record: Record;
  readonly id: string;
  readonly standing: Standing;
  /** Each `groupKey` by which a modification can name it: its own, and those that it inherits. */
  readonly names: readonly string[];
  /** The `groupKey` of each group whose place it has taken, starting with the one that it names. */
  readonly replaces: readonly string[];
  /** The record that has superseded it, and whether the group in its place is in scope. */
  successor?: { readonly record: Record; readonly standing: Standing };
}

export const isCurrent = ({ successor }: ListedGroup<unknown>): boolean => successor === undefined;

/**
 * Takes a split group's old id away from the parts that have new ids, if one part has kept it.
 * A later modification that names the id then replaces that part alone.
 */
function withOwnIdsKept<Record>(groups: readonly ListedGroup<Record>[]): ListedGroup<Record>[] {
  const isOwn = (id: string, name: string): boolean => name.endsWith(groupKey("", id));
  const kept = new Set(
    groups.flatMap(({ id, standing, names }) =>
      names.filter((name) => standing !== "suppressed" && isOwn(id, name)),
    ),
  );
  return groups.map((group) => ({
    ...group,
    names: group.names.filter((name) => isOwn(group.id, name) || !kept.has(name)),
  }));
}

/** The latest record of each notice, applied in the order of the circulars. */
export class Modifications<Record extends Listing> {
  readonly groups: ListedGroup<Record>[] = [];
  /** Groups that stay current although `by` modifies them, because both are in one circular. */
  readonly disputed: { group: ListedGroup<Record>; by: Record }[] = [];
  /** Groups that replace or suppress the group `targetId`, which their target does not have. */
  readonly unmatched: { record: Record; id: string; targetId: string }[] = [];
  readonly #byNotice: Map<string, Record[]>;
  /** The groups of modifications, under each notice that they act on, directly or through a chain. */
  readonly #byTarget = new Map<string, ListedGroup<Record>[]>();
  readonly #byName = new Map<string, ListedGroup<Record>[]>();

  constructor(latest: readonly Record[]) {
    this.#byNotice = listsBy(latest, noticeOf);
    // Within a circular, a target comes before what modifies it.
    const inOrder = latest.toSorted(
      (a, b) =>
        circular(a) - circular(b) ||
        this.#chainOf(a).length - this.#chainOf(b).length ||
        compareText(a.source, b.source),
    );
    for (const record of inOrder) this.#apply(record);
  }

  /** The notice that a record names as its target, the one that this names in turn, and so on. */
  #chainOf(record: Record): string[] {
    const chain = new Set([noticeOf(record)]);
    // A set's loop also visits what is added to it, and cannot go round a circle of notices.
    for (const notice of chain) {
      const link = notice === noticeOf(record) ? record : this.#byNotice.get(notice)?.[0];
      chain.add((link && targetKey(link.network)) ?? notice);
    }
    return [...chain].slice(1);
  }

  /**
   * The notices that a record acts on, the nearest first. A chain acts on the notice at its end as
   * if each link had named that, so a link that was withdrawn or returned is passed over.
   */
  targetsOf(record: Record): string[] {
    if (actedOn(record) === undefined) return [];
    return this.#chainOf(record).filter(
      (notice, i, all) => i === all.length - 1 || this.#byNotice.get(notice)?.some(actedOn),
    );
  }

  /** The latest record of each of `targetsOf` that was read. */
  targetRecordsOf(record: Record): Record[] {
    return this.targetsOf(record).flatMap((notice) => this.#byNotice.get(notice)?.[0] ?? []);
  }

  #named(name: string): ListedGroup<Record>[] {
    return this.#byName.get(name) ?? [];
  }

  /**
   * The name that an id has for a modification: that id in the notice at the end of its chain,
   * unless a nearer link has numbered its groups afresh and uses the id for another group.
   */
  #nameOf(id: string, targets: readonly string[]): string {
    const names = targets.map((notice) => groupKey(notice, id));
    const atEnd = names.pop() ?? "";
    const isOther = (group: ListedGroup<Record>): boolean => !this.#named(atEnd).includes(group);
    return names.find((name) => this.#named(name).some(isOther)) ?? atEnd;
  }

  #supersede(groups: readonly ListedGroup<Record>[], by: Record, standing: Standing): void {
    for (const group of groups.filter(isCurrent)) {
      const notice = noticeOf(group.record);
      if (circular(group.record) < circular(by) || this.#chainOf(by).includes(notice))
        group.successor = { record: by, standing };
      else if (notice !== noticeOf(by)) this.disputed.push({ group, by });
    }
  }

  /** Supersedes what one group of a modification names, and gives those names. */
  #replace(record: Record, id: string, standing: Standing, filedIds: readonly string[]): string[] {
    const targets = this.targetsOf(record);
    // With no tgt_grp_id, a group that matches nothing and is not suppressed is simply a new one.
    const mustMatch =
      (filedIds.length > 0 || standing === "suppressed") &&
      record.action !== "suppressed" &&
      this.#byNotice.has(targets.at(-1) ?? "") &&
      this.targetRecordsOf(record).every((target) => circular(target) <= circular(record));
    return (filedIds.length > 0 ? filedIds : [id]).map((targetId) => {
      const name = this.#nameOf(targetId, targets);
      if (mustMatch && !this.#byName.has(name)) this.unmatched.push({ record, id, targetId });
      this.#supersede(this.#named(name), record, standing);
      return name;
    });
  }

  #apply(record: Record): void {
    const [notice, targets] = [noticeOf(record), this.targetsOf(record)];
    // A notice that is published again takes in each group of an older modification that it lists.
    const older = listsBy(this.#byTarget.get(notice)?.filter(isCurrent) ?? [], ({ id }) => id);
    // A suppression ends the notice that it names, and not the one at the end of the chain.
    const suppressed = record.action === "suppressed" ? actedOn(record) : undefined;
    if (suppressed !== undefined) {
      const own = this.groups.filter((one) => noticeOf(one.record) === suppressed);
      this.#supersede([...own, ...(this.#byTarget.get(suppressed) ?? [])], record, "suppressed");
    }
    const filedTargets = listsBy(record.listed.targets, ([id]) => id);
    const listed = new Map(
      Object.entries(record.listed.ids).flatMap(([standing, ids]) =>
        ids.map((id) => [id, standing as Standing] as const),
      ),
    );
    const groups = [...listed].map(([id, standing]): ListedGroup<Record> => {
      const takenIn = older.get(id) ?? [];
      for (const one of takenIn) one.successor = { record, standing };
      const filedIds = filedTargets.get(id)?.map(([, tgt_grp_id]) => tgt_grp_id) ?? [];
      const named = targets.length === 0 ? [] : this.#replace(record, id, standing, filedIds);
      const earlier = [...named.flatMap((name) => this.#named(name)), ...takenIn];
      // A later modification of the target may name this group by its id, if that id is free there.
      const inTarget = groupKey(targets.at(-1) ?? notice, id);
      const names = [
        ...[groupKey(notice, id), ...named, ...(this.#byName.has(inTarget) ? [] : [inTarget])],
        ...earlier.flatMap((one) => (one.successor?.record === record ? one.names : [])),
      ];
      const keys = earlier.flatMap((one) => [
        groupKey(noticeOf(one.record), one.id),
        ...one.replaces,
      ]);
      return {
        record,
        id,
        standing,
        names: distinct(names),
        replaces: distinct([...named, ...keys]),
      };
    });
    // The groups get their names last, so that those of one record do not replace each other.
    for (const group of withOwnIdsKept(groups)) {
      this.groups.push(group);
      for (const name of group.names) append(this.#byName, name, group);
      for (const target of targets) append(this.#byTarget, target, group);
    }
  }
}

/** A record that is known only by its groups in scope, as in a result folder or an export. */
export interface WrittenRecord extends NamedRecord {
  readonly groups: readonly Pick<GroupBrief, "grp_id" | "tgt_grp_id">[];
}

/** Applies the modifications among written records as a run would, and gives their groups. */
export function listedGroupsOf(records: readonly WrittenRecord[]): ListedGroup<Listing>[] {
  const listings = records.filter(isPublished).map(({ source, network, groups }): Listing => {
    const targets = groups.flatMap(({ grp_id, tgt_grp_id }): [string, string][] =>
      namesTarget(tgt_grp_id) ? [[grp_id, tgt_grp_id]] : [],
    );
    const ids = { "in-scope": groups.map(({ grp_id }) => grp_id) };
    return { source, network, listed: { ids, targets } };
  });
  return familiesOf(listings).flatMap(
    (family) => new Modifications(byNotice(family).flatMap(({ latest }) => latest)).groups,
  );
}

/** Sorts records into families: a notice, with all that modify it. No family acts on another. */
export function familiesOf<Record extends NamedRecord>(records: readonly Record[]): Record[][] {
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
  return [...listsBy(records, (record) => rootOf(noticeOf(record))).values()];
}
