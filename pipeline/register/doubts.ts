import type { Problem } from "../../schemas/problem.js";
import type { HeldGroup, RegisterRecord } from "../../schemas/register.js";
import { circularOf, folded, modifies, namesTarget, targetKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { quoted } from "../support/text.js";
import { doubt, groupWords, noticeWords } from "./doubt-words.js";
import { circular, noticeOf } from "./records.js";

// Records that are both current, and look as if one should have replaced the other.

/** @param latest The latest records of one notice. */
export function rivalDoubts([first, ...rivals]: readonly RegisterRecord[]): Problem[] {
  return rivals.map((rival) =>
    doubt(
      rival,
      "wic_no",
      `${first?.source ?? ""} has it under the same wic_no, ${rival.network.wic_no}, with other groups. Both are current: remove the one that does not hold.`,
    ),
  );
}

/** The same administration has the same group at the same place in the orbit. */
function looksRenamed(a: RegisterRecord, b: RegisterRecord): boolean {
  const { adm, long_nom } = a.network;
  if (long_nom === null || long_nom !== b.network.long_nom || adm !== b.network.adm) return false;
  const ids = new Set(Object.values(a.listed.ids).flat());
  return b.listed.ids["in-scope"]?.some((id) => ids.has(id)) ?? false;
}

/** Why a record does not supersede another that has its id, if it looks as if it should. */
function namesakeDoubt(record: RegisterRecord, others: readonly RegisterRecord[]): Problem | [] {
  const { wic_no, sat_name } = record.network;
  const hasName = ({ network }: RegisterRecord): boolean =>
    folded(network.sat_name) === folded(sat_name);
  if (circularOf(record.network) === null) {
    const other = others.find(hasName);
    if (other === undefined) return [];
    const words = `wic_no is ${quoted(wic_no)}, so this record and that of ${other.source} are both current. Write the circular's number alone.`;
    return doubt(record, "wic_no", words);
  }
  const older = others.find(
    (other) =>
      (circular(other) - circular(record) || (other.source < record.source ? -1 : 1)) < 0 &&
      circularOf(other.network) !== null &&
      (hasName(other) ||
        sat_name === "" ||
        other.network.sat_name === "" ||
        looksRenamed(record, other)),
  );
  if (older === undefined) return [];
  const field = hasName(older) ? "adm" : "sat_name";
  const [here, there] = [record, older].map(({ network }) => quoted(network[field]));
  const words = `${field} is ${here ?? ""} here and ${there ?? ""} in ${older.source}, so both records are current. If that is the same notice, make them agree: only a nine-digit ntc_id is followed through such a change.`;
  return doubt(record, field, words);
}

/** Current records of circulars that have one id, and are not taken for one notice. */
export function sharedIdDoubts(current: readonly RegisterRecord[]): Problem[] {
  const published = current.filter(({ network }) => network.wic_no !== "");
  const byId = listsBy(published, ({ network }) => `${network.origin}\0${network.ntc_id}`);
  return [...byId.values()].flatMap((sameId) =>
    sameId.flatMap((record) =>
      namesakeDoubt(
        record,
        sameId.filter((other) => other.results !== null && noticeOf(other) !== noticeOf(record)),
      ),
    ),
  );
}

const inNetwork = ({ network }: RegisterRecord, grpId: string): string =>
  JSON.stringify([network.origin, folded(network.sat_name), grpId]);

/** Current groups of one network that have one id, in notices of which neither modifies the other. */
export function sharedGroupDoubts(current: readonly HeldGroup<RegisterRecord>[]): Problem[] {
  const namesakes = listsBy(
    current.filter(
      ({ record: { network } }) => circularOf(network) !== null && network.sat_name !== "",
    ),
    ({ record, group }) => inNetwork(record, group.grp_id),
  );
  const areStrangers = ({ network: a }: RegisterRecord, { network: b }: RegisterRecord): boolean =>
    a.ntc_id !== b.ntc_id && !modifies(a, b) && !modifies(b, a);
  const clashes = [...namesakes.values()].flatMap((same) =>
    same.flatMap(({ record, group, forebears: [target] = [] }, i) => {
      // Two modifications of one group have a warning of their own.
      const other = same
        .slice(0, i)
        .find(
          (one) => (!target || one.forebears?.[0] !== target) && areStrangers(one.record, record),
        );
      return other === undefined ? [] : { record, other: other.record, id: group.grp_id };
    }),
  );
  return [...listsBy(clashes, ({ record }) => record)].map(([record, own]) => {
    const others = [...new Set(own.map(({ other }) => noticeWords(other)))].join(" and ");
    const words = `${groupWords(own.map(({ id }) => id))} of ${record.network.sat_name} can also be found in ${others}, and both are current. If one notice modifies the other, give its tgt_ntc_id.`;
    return doubt(record, "grp_id", words);
  });
}

/** A tgt_grp_id acts only in a modification. Elsewhere it may show that tgt_ntc_id was left out. */
export function strayTargetDoubts(current: readonly HeldGroup<RegisterRecord>[]): Problem[] {
  const published = current.filter(({ record }) => circularOf(record.network) !== null);
  const holders = listsBy(published, ({ record, group }) => inNetwork(record, group.grp_id));
  const strays = published.flatMap(({ record, group: { tgt_grp_id } }) => {
    if (!namesTarget(tgt_grp_id) || targetKey(record.network) !== undefined) return [];
    const other = holders.get(inNetwork(record, tgt_grp_id))?.find((one) => one.record !== record);
    return other === undefined ? [] : { record, other: other.record, tgt_grp_id };
  });
  return [...listsBy(strays, ({ record }) => record)].map(([record, own]) => {
    const words = `tgt_grp_id names ${groupWords(own.map((one) => one.tgt_grp_id))} of ${noticeWords(own[0]?.other ?? record)}, but no tgt_ntc_id names that notice, so nothing is replaced. If this is a modification, fill in tgt_ntc_id.`;
    return doubt(record, "tgt_ntc_id", words);
  });
}
