import type { Change, HeldGroup } from "../../schemas/register.js";
import { circularOf, groupKey, identityOf, recordKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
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

/** A group with the keys by which it is paired. */
interface Keyed<Held> {
  readonly held: Held;
  /** Its id in its notice. */
  readonly own: string;
  readonly line: string;
}

type KeyOf = (one: Keyed<HeldGroup>) => string | undefined;

const inSource: KeyOf = ({ held, own }) => `${held.record.source}\0${own}`;
const inNotice: KeyOf = ({ own }) => own;
const inLine: KeyOf = ({ line }) => line;

const keyed = <Held extends HeldGroup>(groups: readonly Held[]): Keyed<Held>[] =>
  [...listsBy(groups, ({ record }) => record)].flatMap(([record, all]) => {
    const notice = noticeOf(record);
    return all.map((held) => {
      const own = groupKey(notice, held.group.grp_id);
      return { held, own, line: held.line ?? own };
    });
  });

/** Gives those of `others` that have a group's key. */
function finder<Held extends HeldGroup>(
  others: Iterable<Keyed<Held>>,
  keyOf: KeyOf,
): (one: Keyed<HeldGroup>) => Keyed<Held>[] {
  const index = listsBy(others, keyOf);
  index.delete(undefined);
  return (one) => index.get(keyOf(one)) ?? [];
}

/**
 * Pairs the groups of two states, in the order of `after`, with those that are gone at the end.
 * A group is the same if it has the same id in the same notice, or is in the same line of
 * modifications. One that was split, or that two rival records hold, is in several pairs.
 * @param lastResort What else makes two groups the same, if neither has another partner.
 */
export function pairGroups<Before extends HeldGroup, After extends HeldGroup>(
  before: readonly Before[],
  after: readonly After[],
  lastResort: Sameness = () => undefined,
): GroupPair<Before, After>[] {
  if (before.length === 0) return after.map((now) => [undefined, now]);
  const [olds, nows] = [keyed(before), keyed(after)];
  const partners = new Map<Keyed<After>, Keyed<Before>>();
  const left = new Set(olds);
  const unpaired = (): Keyed<After>[] => nows.filter((one) => !partners.has(one));
  const pairOff = (keyOf: KeyOf): void => {
    const waiting = finder(left, keyOf);
    for (const now of unpaired()) {
      const old = waiting(now).shift();
      if (old === undefined) continue;
      partners.set(now, old);
      left.delete(old);
    }
  };
  pairOff(inSource);
  pairOff(inNotice);
  const arrived = unpaired();
  pairOff(inLine);
  pairOff(({ held }) => lastResort(held));

  // What is left may still share its id or its line with a group that has a partner already.
  const [oldNamesakes, oldLines] = [finder(olds, inNotice), finder(olds, inLine)];
  const [namesakes, newLines] = [finder(nows, inNotice), finder(arrived, inLine)];
  return [
    ...nows.map((now): GroupPair<Before, After> => {
      const old = partners.get(now) ?? oldNamesakes(now)[0] ?? oldLines(now)[0];
      return old === undefined ? [undefined, now.held] : [old.held, now.held];
    }),
    ...[...left].map((old): GroupPair<Before, After> => {
      const now = namesakes(old)[0] ?? newLines(old)[0];
      return now === undefined ? [old.held, undefined] : [old.held, now.held];
    }),
  ];
}

/** Undefined if the finding is as it was. */
export function changeIn([old, now]: GroupPair<HeldGroup, HeldGroup>): Change | undefined {
  if (old === undefined) return "new";
  if (now === undefined) return "gone";
  return old.group.finding === now.group.finding ? undefined : "turned";
}
