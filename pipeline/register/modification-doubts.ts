import type { Problem } from "../../schemas/problem.js";
import type { RegisterRecord } from "../../schemas/register.js";
import { circularOf, isModification, targetKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { quoted } from "../support/text.js";
import { doubt, groupWords, noticeWords, said } from "./doubt-words.js";
import type { History } from "./history.js";
import { actedOn, circular, noticeOf, wasReturned } from "./records.js";

// What modifications and later records did, where that may not be what was meant.

/** Modifications that change nothing: their target was not read, or they do not act. */
export function idleModifications(latest: readonly RegisterRecord[]): Problem[] {
  const published = latest.filter(({ network }) => circularOf(network) !== null);
  const notices = new Set(published.map(noticeOf));
  const byId = listsBy(published, ({ network }) => `${network.origin}\0${network.ntc_id}`);
  return latest.flatMap((record) => {
    const { origin, wic_no, tgt_ntc_id: id = "" } = record.network;
    if (!isModification(record.network) || wic_no === "") return [];
    if (circularOf(record.network) === null) {
      const words = `wic_no is ${quoted(wic_no)}, so it counts as a draft, and does not modify notice ${id}. Write the circular's number alone.`;
      return doubt(record, "wic_no", words);
    }
    if (wasReturned(record) && record.results !== null) {
      const words = `it was returned (wic_part 3), so it does not modify notice ${id}. Its own groups are examined and counted all the same.`;
      return said("modification-returned", record, "wic_part", words);
    }
    const target = actedOn(record);
    if (target === undefined || notices.has(target)) return [];
    const namesake = byId.get(`${origin}\0${id}`)?.find(({ results }) => results !== null);
    if (namesake === undefined) {
      const words = `it modifies notice ${id}, which is in no circular that was read. Add that circular to see the groups that do not change.`;
      return said("target-not-read", record, "tgt_ntc_id", words);
    }
    const words = `it modifies notice ${id}, but ${namesake.source} has that id under another sat_name or adm, so its groups stay current. If that is the notice, make them agree.`;
    return doubt(record, "tgt_ntc_id", words);
  });
}

/** Gives undefined if it has nothing to say of this latest record. */
type Check = (record: RegisterRecord, history: History) => Problem | undefined;

const absentGroups: Check = (record, { absent, state }) => {
  const held = new Set(state.current.map(({ group }) => group.grp_id));
  const ids = absent.flatMap(({ by, grp_id }) =>
    by === record && !held.has(grp_id) ? grp_id : [],
  );
  if (ids.length === 0) return undefined;
  const words = `this record lacks ${groupWords(ids)}, which it had before. A record with the same ntc_id is the whole notice, so what it lacks is gone. To file a part, give it an ntc_id of its own, and put ${record.network.ntc_id} in tgt_ntc_id.`;
  return said("groups-absent", record, "grp_id", words);
};

const overtaken: Check = (record, { state }) => {
  const target = state.modifications.targetOf(record) ?? record;
  if (actedOn(record) === undefined || circular(target) <= circular(record)) return undefined;
  const ids = state.current.flatMap((one) => (one.record === record ? one.group.grp_id : []));
  if (ids.length === 0) return undefined;
  const words = `its target was later ${target.action ?? "published again"} as ${noticeWords(target)}, which does not list this modification's ${groupWords(ids)}. That stays current: check whether it still holds.`;
  return doubt(record, "tgt_ntc_id", words);
};

const disputed: Check = (record, { state }) => {
  const own = state.modifications.disputed.filter(
    ({ group }) => group.record === record && !group.successor && group.standing === "in-scope",
  );
  if (own.length === 0) return undefined;
  const rivals = [...new Set(own.map(({ by }) => noticeWords(by)))].join(" and ");
  const words = `in the same circular, ${rivals} modifies what its ${groupWords(own.map(({ group }) => group.id))} does. Neither is the later, so both hold: remove the one that does not.`;
  return doubt(record, "tgt_grp_id", words);
};

const unmatched: Check = (record, { state: { modifications } }) => {
  const target = noticeWords(modifications.targetOf(record) ?? record);
  const ids = modifications.unmatched.flatMap((one) => (one.record === record ? one.id : []));
  if (ids.length > 0) {
    const words = `it replaces or suppresses ${groupWords(ids)}, which ${target} does not have, so nothing ends there. Check tgt_grp_id.`;
    return doubt(record, "tgt_grp_id", words);
  }
  const namesNone = Object.keys(record.listed.ids).length === 0;
  if (record.action !== "partly-suppressed" || !namesNone || !actedOn(record)) return undefined;
  const words = `it suppresses a part of notice ${record.network.tgt_ntc_id ?? ""}, and names no group, so nothing is suppressed. List the groups.`;
  return doubt(record, "f_partial_sup", words);
};

/** Only the latest record acts, so one that is published again comes after those in between. */
const leapfrogging: Check = (record, { state }) => {
  const first = record.earlier.at(-1);
  if (first === undefined || actedOn(record) === undefined) return undefined;
  const passed = state.latest.find(
    (other) =>
      actedOn(other) === targetKey(record.network) &&
      circular(first) < circular(other) &&
      circular(other) < circular(record) &&
      (other.action === "suppressed" ||
        state.modifications.groups.some(
          (one) => one.record === other && one.successor?.record === record,
        )),
  );
  if (passed === undefined) return undefined;
  const words = `it was first published in BR IFIC ${first.network.wic_no}, before ${noticeWords(passed)} changed the same groups. This later publication is taken to hold over that change: check that it does.`;
  return doubt(record, "wic_no", words);
};

export const familyDoubts = (history: History): Problem[] =>
  history.state.latest.flatMap((record) =>
    [absentGroups, overtaken, disputed, unmatched, leapfrogging].flatMap(
      (check) => check(record, history) ?? [],
    ),
  );
