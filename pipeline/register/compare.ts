import type { GroupChange, RegisterGroup } from "../../schemas/register.js";
import type { Amendment, GroupName } from "../../schemas/reports.js";
import type { Finding } from "../../schemas/vocabulary.js";
import { emissionsOf } from "../examine/network-summary.js";
import { circularOf, groupKey, identityOf, recordKey } from "../support/identity.js";
import { append, listsBy, paired } from "../support/lists.js";
import { noticeOf } from "./records.js";

// The one comparison of two states of the register. changes.csv, the summary, the journal, the
// alarms and `diff` all take their pairs of groups from here.

/** A group before and after. A side is undefined where only the other state has it. */
export type GroupPair<Group = RegisterGroup> =
  readonly [Group, Group] | readonly [Group, undefined] | readonly [undefined, Group];

/** Gives two groups one key if they are the same group, and undefined where it cannot tell. */
type KeyOf = (one: RegisterGroup) => string | undefined;

/** The same id in the same notice of the same source, whatever else has changed. */
export const inPlace = ({ record, group }: RegisterGroup): string =>
  groupKey(recordKey(record.source, record.network), group.grp_id);
/** The same id in the same notice, whatever its source, name and administration. */
export const byIdsAlone: KeyOf = ({ record, group }) =>
  groupKey(record.network.ntc_id, group.grp_id);
/** The same draft in another file, as after a renaming. */
export const asMovedDraft: KeyOf = ({ record: { network }, group }) =>
  circularOf(network) === null ? groupKey(identityOf(network), group.grp_id) : undefined;
/** The same id in any record of the same notice. */
export const inNotice = ({ record, group }: RegisterGroup): string =>
  groupKey(noticeOf(record), group.grp_id);

type KeysOf<Group = RegisterGroup> = (one: Group) => readonly string[];

const itself: KeysOf = (one) => [inNotice(one)];
const replaced: KeysOf = ({ replaces = [] }) => replaces;
const filedTarget: KeysOf = (one) => replaced(one).slice(0, 1);

/** Every pair of an old and a new group that share a key. */
function matches<Group>(
  olds: readonly Group[],
  keysOfOld: KeysOf<Group>,
  nows: readonly Group[],
  keysOfNow = keysOfOld,
): [Group, Group][] {
  if (olds.length === 0 || nows.length === 0) return [];
  const index = new Map<string, Group[]>();
  for (const old of olds) for (const key of keysOfOld(old)) append(index, key, old);
  return nows.flatMap((now) =>
    keysOfNow(now).flatMap((key) => index.get(key)?.map((old): [Group, Group] => [old, now]) ?? []),
  );
}

/** The pairs whose two groups are in no other pair. */
function unambiguous<Group>(pairs: readonly [Group, Group][]): [Group, Group][] {
  const uses = listsBy(pairs.flat(), (one) => one);
  return pairs.filter((pair) => pair.every((one) => uses.get(one)?.length === 1));
}

/**
 * Pairs the groups of two states, in the order of `after`, with those that are gone at the end.
 * A group is set against the one with its id in its notice, and against each that has ended and
 * whose place it has taken. So a group that is split or merged is in several pairs.
 * @param lastResort What else makes two groups the same, if neither has another partner.
 */
export function pairGroups<Group extends RegisterGroup>(
  before: readonly Group[],
  after: readonly Group[],
  lastResort: KeyOf = () => undefined,
): GroupPair<Group>[] {
  const [partners, unpaired] = [new Map<Group, Group[]>(), new Set(before)];
  const ended = (): Group[] => [...unpaired];
  const arrived = (): Group[] => after.filter((now) => !partners.has(now));
  function add(pairs: readonly [Group, Group][]): void {
    for (const [old, now] of pairs) {
      append(partners, now, old);
      unpaired.delete(old);
    }
  }
  function addOneToOne(keyOf: KeyOf): void {
    const waiting = listsBy(unpaired, keyOf);
    waiting.delete(undefined);
    for (const now of waiting.size === 0 ? [] : arrived()) {
      const old = waiting.get(keyOf(now))?.shift();
      if (old !== undefined) add([[old, now]]);
    }
  }
  const newlyReplaced = (now: Group): string[] =>
    replaced(now).filter((key) => !partners.get(now)?.some((old) => replaced(old).includes(key)));

  addOneToOne((one) => `${one.record.source}\0${inNotice(one)}`);
  addOneToOne(inNotice);
  // A second record of a notice in one circular has come, or has gone.
  add([...matches(before, itself, arrived()), ...matches(ended(), itself, after)]);
  // A modification has replaced a group, or has stopped doing so.
  add(matches(ended(), itself, after, newlyReplaced));
  add(matches(ended(), replaced, arrived(), itself));
  // Another group now stands for the same target, as when a re-issue renumbers it.
  add(unambiguous(matches(ended(), filedTarget, arrived())));
  addOneToOne(lastResort);
  return [
    ...after.flatMap(
      (now): GroupPair<Group>[] =>
        partners.get(now)?.map((old) => [old, now]) ?? [[undefined, now]],
    ),
    ...ended().map((old): GroupPair<Group> => [old, undefined]),
  ];
}

export const outcomesOf = ({ group }: RegisterGroup): string =>
  JSON.stringify(
    emissionsOf(group)
      .map(([seq_no, outcome]) => [seq_no, outcome])
      .sort(),
  );

function changeIn([old, now]: GroupPair): GroupChange["change"] | undefined {
  if (old === undefined) return "new";
  if (now === undefined) return "gone";
  if (old.group.finding !== now.group.finding) return "turned";
  if (old.group.grp_id !== now.group.grp_id) return "amended";
  const isSame = old.group.emissions === now.group.emissions || outcomesOf(old) === outcomesOf(now);
  return isSame ? undefined : "amended";
}

/** The pairs that differ. A merged group has one change for each finding that its parts had. */
export function changesIn<Group extends RegisterGroup>(
  pairs: readonly GroupPair<Group>[],
): GroupChange<Group>[] {
  const changes: (GroupChange<Group> & { before: Group[] })[] = [];
  for (const pair of pairs) {
    const [old, after] = pair;
    const [subject, change] = [after ?? old, changeIn(pair)];
    if (subject === undefined || change === undefined) continue;
    // The pairs of one group are neighbours, and there are only three findings.
    const same = changes
      .slice(-3)
      .find((one) => after && one.after === after && findingBefore(one) === old?.group.finding);
    if (old && same) same.before.push(old);
    else changes.push({ change, subject, before: old ? [old] : [], after });
  }
  return changes;
}

export const findingBefore = ({ before }: GroupChange): Finding | undefined =>
  before[0]?.group.finding;

export function groupName({ record: { source, network }, group }: RegisterGroup): GroupName {
  return { source, ntc_id: network.ntc_id, sat_name: network.sat_name, grp_id: group.grp_id };
}

/** Whether the findings do not tell all: the group is amended, or has turned favourable only in part. */
export const hasDetail = ({ change, subject }: GroupChange): boolean =>
  change === "amended" || (change === "turned" && Boolean(subject.group.derived_grp_id));

/** What a group replaces, and its emissions that fail or that differ from before. */
export function amendmentOf({ before, subject }: GroupChange): Amendment {
  const earlier = new Map(
    before.flatMap(({ group }) => emissionsOf(group)).map((one) => [one[0], one]),
  );
  const emissions = paired([...earlier.values()], emissionsOf(subject.group), ([seq_no]) => seq_no)
    .map(([old, now]) => ({
      seq_no: (now ?? old)?.[0] ?? "",
      previous_outcome: old?.[1] ?? null,
      outcome: now?.[1] ?? null,
    }))
    .filter(({ outcome, previous_outcome }) => outcome === "fail" || outcome !== previous_outcome);
  const replaces = before.filter((old) => byIdsAlone(old) !== byIdsAlone(subject)).map(groupName);
  return { replaces, emissions };
}
