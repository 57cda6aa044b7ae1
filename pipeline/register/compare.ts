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

const ofNotice = ({ record, group }: HeldGroup): string => groupKey(noticeOf(record), group.grp_id);
const inSource: Sameness = (held) => `${held.record.source}\0${ofNotice(held)}`;
const inLine: Sameness = (held) => held.line ?? ofNotice(held);

/** The same id in the same notice of the same source, whatever else has changed. */
export const inPlace = ({ record, group }: HeldGroup): string =>
  groupKey(recordKey(record.source, record.network), group.grp_id);
/** The same id in the same notice, whatever its source, name and administration. */
export const byIdsAlone: Sameness = ({ record, group }) =>
  groupKey(record.network.ntc_id, group.grp_id);
/** The same draft in another file, as after a renaming. */
export const asMovedDraft: Sameness = ({ record: { network }, group }) =>
  circularOf(network) === null ? groupKey(identityOf(network), group.grp_id) : undefined;

function indexBy<Held extends HeldGroup>(
  groups: Iterable<Held>,
  sameness: Sameness,
): (held: HeldGroup) => Held[] {
  const index = listsBy(groups, sameness);
  index.delete(undefined);
  return (held) => index.get(sameness(held)) ?? [];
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
  const partners = new Map<After, Before>();
  const left = new Set(before);
  const unpaired = (): After[] => after.filter((one) => !partners.has(one));
  const pairOff = (sameness: Sameness): void => {
    const waiting = indexBy(left, sameness);
    for (const now of unpaired()) {
      const old = waiting(now).shift();
      if (old === undefined) continue;
      partners.set(now, old);
      left.delete(old);
    }
  };
  pairOff(inSource);
  pairOff(ofNotice);
  const arrived = unpaired();
  pairOff(inLine);
  pairOff(lastResort);

  const [oldNamesakes, oldLines] = [indexBy(before, ofNotice), indexBy(before, inLine)];
  const [namesakes, newLines] = [indexBy(after, ofNotice), indexBy(arrived, inLine)];
  return [
    ...after.map((now): GroupPair<Before, After> => {
      const old = partners.get(now) ?? oldNamesakes(now)[0] ?? oldLines(now)[0];
      return old === undefined ? [undefined, now] : [old, now];
    }),
    ...[...left].map((old): GroupPair<Before, After> => {
      const now = namesakes(old)[0] ?? newLines(old)[0];
      return now === undefined ? [old, undefined] : [old, now];
    }),
  ];
}

/** Undefined if the finding is as it was. */
export function changeIn([old, now]: GroupPair<HeldGroup, HeldGroup>): Change | undefined {
  if (old === undefined) return "new";
  if (now === undefined) return "gone";
  return old.group.finding === now.group.finding ? undefined : "turned";
}
