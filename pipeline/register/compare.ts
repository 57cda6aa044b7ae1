import type { Change, HeldGroup } from "../../schemas/register.js";
import { circularOf, groupKey, identityOf, recordKey } from "../support/identity.js";
import { append, listsBy } from "../support/lists.js";
import { noticeOf } from "./records.js";

// The one comparison of two states of the register. changes.csv, the summary, the journal, the
// alarms and `diff` all take their pairs of groups from here.

/** A group before and after. A side is undefined where only the other state has it. */
export type GroupPair<Before, After> =
  readonly [Before, After] | readonly [Before, undefined] | readonly [undefined, After];

/** Equal for groups that are the same. Undefined where it does not apply. */
type Sameness = (held: HeldGroup) => string | undefined;

/** The same id in the same notice of the same source, whatever else has changed. */
export const inPlace = ({ record, group }: HeldGroup): string =>
  groupKey(recordKey(record.source, record.network), group.grp_id);
/** The same id in the same notice, whatever its source, name and administration. */
export const byIdsAlone: Sameness = ({ record, group }) =>
  groupKey(record.network.ntc_id, group.grp_id);
/** The same draft in another file, as after a renaming. */
export const asMovedDraft: Sameness = ({ record: { network }, group }) =>
  circularOf(network) === null ? groupKey(identityOf(network), group.grp_id) : undefined;

/** A group with the key of its id in its notice. */
interface Keyed<Held = HeldGroup> {
  readonly held: Held;
  readonly own: string;
}

const keyed = <Held extends HeldGroup>(groups: readonly Held[]): Keyed<Held>[] =>
  [...listsBy(groups, ({ record }) => record)].flatMap(([record, all]) => {
    const notice = noticeOf(record);
    return all.map((held) => ({ held, own: groupKey(notice, held.group.grp_id) }));
  });

type KeysOf = (one: Keyed) => readonly string[];

const itself: KeysOf = ({ own }) => [own];
const forebears: KeysOf = ({ held }) => held.forebears ?? [];
const filedTarget: KeysOf = (one) => forebears(one).slice(0, 1);

/** The pairs found so far between two states. */
class Pairing<Before extends HeldGroup, After extends HeldGroup> {
  readonly #partners = new Map<Keyed<After>, Keyed<Before>[]>();
  readonly #left: Set<Keyed<Before>>;

  constructor(
    readonly olds: readonly Keyed<Before>[],
    readonly nows: readonly Keyed<After>[],
  ) {
    this.#left = new Set(olds);
  }

  /** The old groups that have no partner yet. */
  get ended(): Keyed<Before>[] {
    return [...this.#left];
  }

  /** The new groups that have none. */
  get arrived(): Keyed<After>[] {
    return this.nows.filter((one) => !this.#partners.has(one));
  }

  partnersOf(now: Keyed<After>): readonly Keyed<Before>[] {
    return this.#partners.get(now) ?? [];
  }

  add(pairs: readonly (readonly [Keyed<Before>, Keyed<After>])[]): void {
    for (const [old, now] of pairs) {
      append(this.#partners, now, old);
      this.#left.delete(old);
    }
  }

  /** Pairs those that have no partner and one key, each with one other. */
  addOneToOne(keyOf: (one: Keyed) => string | undefined): void {
    const waiting = listsBy(this.#left, keyOf);
    waiting.delete(undefined);
    for (const now of this.arrived) {
      const old = waiting.get(keyOf(now))?.shift();
      if (old !== undefined) this.add([[old, now]]);
    }
  }

  get pairs(): GroupPair<Before, After>[] {
    return [
      ...this.nows.flatMap(
        (now): GroupPair<Before, After>[] =>
          this.#partners.get(now)?.map((old) => [old.held, now.held]) ?? [[undefined, now.held]],
      ),
      ...this.ended.map((old): GroupPair<Before, After> => [old.held, undefined]),
    ];
  }
}

/** Every pair of an old and a new group that share a key. */
function matches<Old extends Keyed, Now extends Keyed>(
  olds: readonly Old[],
  keysOfOld: KeysOf,
  nows: readonly Now[],
  keysOfNow: (now: Now) => readonly string[],
): [Old, Now][] {
  if (olds.length === 0 || nows.length === 0) return [];
  const index = new Map<string, Old[]>();
  for (const old of olds) for (const key of keysOfOld(old)) append(index, key, old);
  return nows.flatMap((now) =>
    keysOfNow(now).flatMap((key) => index.get(key)?.map((old): [Old, Now] => [old, now]) ?? []),
  );
}

/** The pairs whose two groups are in no other. */
function unambiguous<Pair extends readonly [Keyed, Keyed]>(pairs: readonly Pair[]): Pair[] {
  const uses = listsBy<Keyed, Keyed>(
    pairs.flatMap((pair) => pair),
    (one) => one,
  );
  return pairs.filter((pair) => pair.every((one) => uses.get(one)?.length === 1));
}

/**
 * Pairs the groups of two states, in the order of `after`, with those that are gone at the end.
 * A group is set against the one with its id in its notice, or else against one that has ended and
 * whose place it has taken. One that was split or merged, or that two rival records hold, is in
 * several pairs.
 * @param lastResort What else makes two groups the same, if neither has another partner.
 */
export function pairGroups<Before extends HeldGroup, After extends HeldGroup>(
  before: readonly Before[],
  after: readonly After[],
  lastResort: Sameness = () => undefined,
): GroupPair<Before, After>[] {
  if (before.length === 0) return after.map((now) => [undefined, now]);
  const all = new Pairing(keyed(before), keyed(after));
  all.addOneToOne(({ held, own }) => `${held.record.source}\0${own}`);
  all.addOneToOne(({ own }) => own);
  // A rival record of the same notice has come, or has gone.
  all.add(matches(all.olds, itself, all.arrived, itself));
  all.add(matches(all.ended, itself, all.nows, itself));
  // A modification has replaced a group, or has stopped doing so.
  all.add(matches(all.ended, itself, all.arrived, forebears));
  all.add(matches(all.ended, forebears, all.arrived, itself));
  // Another group now stands for the same target, as when a re-issue renumbers it.
  all.add(unambiguous(matches(all.ended, filedTarget, all.arrived, filedTarget)));
  all.addOneToOne(({ held }) => lastResort(held));
  // A group that was current already has come to replace another.
  const gained = (now: Keyed<After>): string[] =>
    forebears(now).filter((key) => !all.partnersOf(now).flatMap(forebears).includes(key));
  all.add(matches(all.ended, itself, all.nows, gained));
  return all.pairs;
}

/** Undefined if the finding is as it was. */
export function changeIn([old, now]: GroupPair<HeldGroup, HeldGroup>): Change | undefined {
  if (old === undefined) return "new";
  if (now === undefined) return "gone";
  return old.group.finding === now.group.finding ? undefined : "turned";
}
