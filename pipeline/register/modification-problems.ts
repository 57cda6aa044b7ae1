import type { Problem } from "../../schemas/problem.js";
import type { RegisterRecord } from "../../schemas/register.js";
import { isModification } from "../support/identity.js";
import { quoted } from "../support/text.js";
import type { History } from "./history.js";
import { byNtcId, groupWords, noticeWords, problemOf } from "./record-problems.js";
import { actedOn, circular, isPublished, noticeOf, wasReturned } from "./records.js";

// What modifications and later records did, where that may not be what was meant.

/** Tells of modifications that change nothing: they do not act, or their target was not read. */
export function idleModifications(latest: readonly RegisterRecord[]): Problem[] {
  const published = latest.filter(isPublished);
  const [notices, byId] = [new Set(published.map(noticeOf)), byNtcId(published)];
  return latest.flatMap((record) => {
    const { origin, wic_no, tgt_ntc_id: id = "" } = record.network;
    if (!isModification(record.network) || wic_no === "") return [];
    if (!isPublished(record)) {
      const words = `wic_no is ${quoted(wic_no)}, so it counts as a draft, and does not modify notice ${id}. Write the circular's number alone.`;
      return problemOf(record, "wic_no", words);
    }
    if (wasReturned(record) && record.results !== null) {
      const words = `it was returned (wic_part 3), so it does not modify notice ${id}. Its own groups are examined and counted all the same.`;
      return problemOf(record, "wic_part", words, { code: "modification-returned" });
    }
    const target = actedOn(record);
    if (target === undefined || notices.has(target)) return [];
    const other = byId.get(`${origin}\0${id}`)?.find(({ results }) => results !== null);
    if (other === undefined) {
      const words = `it modifies notice ${id}, which is in no circular that was read. Add that circular to see the groups that do not change.`;
      return problemOf(record, "tgt_ntc_id", words, { code: "target-not-read" });
    }
    const words = `it modifies notice ${id}, but ${other.source} has that id under another sat_name or adm, so its groups stay current. If that is the notice, make them agree.`;
    return problemOf(record, "tgt_ntc_id", words);
  });
}

/** Looks at the latest record of a notice, and gives undefined if there is nothing to warn of. */
type Check = (record: RegisterRecord, history: History) => Problem | undefined;

const leavesGroupsOut: Check = (record, { absent, state }) => {
  const current = new Set(state.current.map(({ group }) => group.grp_id));
  const ids = absent.flatMap(({ by, grp_id: id }) => (by === record && !current.has(id) ? id : []));
  if (ids.length === 0) return undefined;
  const words = `this record lacks ${groupWords(ids)}, which it had before. A record with the same ntc_id is the whole notice, so what it lacks is gone. To file a part, give it an ntc_id of its own, and put ${record.network.ntc_id} in tgt_ntc_id.`;
  return problemOf(record, "grp_id", words, { ids, code: "groups-absent" });
};

const isOlderThanTarget: Check = (record, { state }) => {
  const targets = state.modifications.targetRecordsOf(record);
  const target = targets.findLast((one) => circular(one) > circular(record));
  const ids = state.current.flatMap((one) => (one.record === record ? one.group.grp_id : []));
  if (target === undefined || ids.length === 0) return undefined;
  const words = `its target was later ${target.action ?? "published again"} as ${noticeWords(target)}, which does not list this modification's ${groupWords(ids)}. That stays current: check whether it still holds.`;
  return problemOf(record, "tgt_ntc_id", words, { ids });
};

const isDisputed: Check = (record, { state }) => {
  const own = state.modifications.disputed.filter(
    ({ group }) => group.record === record && !group.successor && group.standing === "in-scope",
  );
  if (own.length === 0) return undefined;
  const ids = own.map(({ group }) => group.id);
  const words = `in the same circular, ${noticeWords(...own.map(({ by }) => by))} modifies what its ${groupWords(ids)} does. Neither is the later, so both hold: remove the one that does not.`;
  return problemOf(record, "tgt_grp_id", words, { ids });
};

const namesNoGroup: Check = (record, { state: { modifications } }) => {
  const own = modifications.unmatched.filter((one) => one.record === record);
  if (own.length > 0) {
    const words = `it replaces or suppresses ${groupWords(own.map((one) => one.targetId))}, which ${noticeWords(record.original ?? record)} does not have, so nothing ends there. Check tgt_grp_id.`;
    return problemOf(record, "tgt_grp_id", words, { ids: own.map(({ id }) => id) });
  }
  const namesNone = Object.keys(record.listed.ids).length === 0;
  if (record.action !== "partly-suppressed" || !namesNone || !actedOn(record)) return undefined;
  const words = `it suppresses a part of notice ${record.network.tgt_ntc_id ?? ""}, and names no group, so nothing is suppressed. List the groups.`;
  return problemOf(record, "f_partial_sup", words);
};

/** Only a modification's latest record acts, so publishing it again undoes those in between. */
const undoesAnother: Check = (record, { state: { latest, modifications } }) => {
  const [first, target] = [record.earlier.at(-1), modifications.targetsOf(record).at(-1)];
  if (first === undefined || target === undefined) return undefined;
  const undone = latest.find(
    (other) =>
      modifications.targetsOf(other).at(-1) === target &&
      circular(first) < circular(other) &&
      circular(other) < circular(record) &&
      (other.action === "suppressed" ||
        modifications.groups.some(
          (one) => one.record === other && one.successor?.record === record,
        )),
  );
  if (undone === undefined) return undefined;
  const words = `it was first published in BR IFIC ${first.network.wic_no}, before ${noticeWords(undone)} changed the same groups. This later publication is taken to hold over that change: check that it does.`;
  return problemOf(record, "wic_no", words);
};

const CHECKS = [leavesGroupsOut, isOlderThanTarget, isDisputed, namesNoGroup, undoesAnother];

export const historyWarnings = (history: History): Problem[] =>
  history.state.latest.flatMap((record) => CHECKS.flatMap((check) => check(record, history) ?? []));
