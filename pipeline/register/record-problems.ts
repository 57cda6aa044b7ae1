import { problemIn, remark, type Problem, type ProblemCode } from "../../schemas/problem.js";
import type { RegisterGroup, RegisterRecord } from "../../schemas/register.js";
import { about, ofGroups } from "../problems/subject.js";
import { folded, modifies, namesTarget, targetKey } from "../support/identity.js";
import { distinct, listsBy } from "../support/lists.js";
import { idWords, quoted } from "../support/text.js";
import { circular, isPublished, noticeOf } from "./records.js";

// Records that are both current, and look as if one should have replaced the other. Where it is not
// clear what holds, the register keeps both, and warns.

type Group = RegisterGroup<RegisterRecord>;

const IDS_NAMED = 20;

/** A problem of a record, or of its groups `ids`. */
export function problemOf(
  { source, network }: RegisterRecord,
  field: string,
  words: string,
  { ids, code = "records-differ" }: { ids?: readonly string[]; code?: ProblemCode } = {},
): Problem {
  const ofNotice = about({ ntc_id: network.ntc_id }, remark(code, words, "", field));
  return problemIn(source, { ...ofNotice, ...(ids && ofGroups(distinct(ids))) });
}

export const groupWords = (ids: readonly string[]): string =>
  idWords("group", distinct(ids), IDS_NAMED);

export const noticeWords = (...records: RegisterRecord[]): string =>
  distinct(records.map((one) => `notice ${one.network.ntc_id} in ${one.source}`)).join(" and ");

/** @param latest The latest records of one notice, which are several if one circular has both. */
export function sameCircularWarnings([first, ...others]: readonly RegisterRecord[]): Problem[] {
  return others.map((other) => {
    const words = `${first?.source ?? ""} has it under the same wic_no, ${other.network.wic_no}, with other groups. Both are current: remove the one that does not hold.`;
    return problemOf(other, "wic_no", words);
  });
}

/** Whether two records have one administration, one longitude and a group's id in common. */
function looksRenamed(a: RegisterRecord, b: RegisterRecord): boolean {
  const { adm, long_nom } = a.network;
  if (long_nom === null || long_nom !== b.network.long_nom || adm !== b.network.adm) return false;
  const ids = new Set(Object.values(a.listed.ids).flat());
  return b.listed.ids["in-scope"]?.some((id) => ids.has(id)) ?? false;
}

/** Says why a record does not supersede one of `others`, which have its id, if it looks as if it should. */
function sharedIdWarning(record: RegisterRecord, others: readonly RegisterRecord[]): Problem | [] {
  const { wic_no, sat_name } = record.network;
  const hasName = ({ network }: RegisterRecord): boolean =>
    folded(network.sat_name) === folded(sat_name);
  if (!isPublished(record)) {
    const other = others.find(hasName);
    if (other === undefined) return [];
    const words = `wic_no is ${quoted(wic_no)}, so this record and that of ${other.source} are both current. Write the circular's number alone.`;
    return problemOf(record, "wic_no", words);
  }
  const older = others.find(
    (other) =>
      (circular(other) - circular(record) || (other.source < record.source ? -1 : 1)) < 0 &&
      isPublished(other) &&
      (hasName(other) || !sat_name || !other.network.sat_name || looksRenamed(record, other)),
  );
  if (older === undefined) return [];
  const field = hasName(older) ? "adm" : "sat_name";
  const words = `${field} is ${quoted(record.network[field])} here and ${quoted(older.network[field])} in ${older.source}, so both records are current. If that is the same notice, make them agree: only a nine-digit ntc_id is followed through such a change.`;
  return problemOf(record, field, words);
}

/** Records by their ntc_id alone, whatever their names and administrations. */
export const byNtcId = (records: readonly RegisterRecord[]): Map<string, RegisterRecord[]> =>
  listsBy(records, ({ network }) => `${network.origin}\0${network.ntc_id}`);

/** Warns of current records of circulars that have one id, and are not taken for one notice. */
export function sharedIdWarnings(current: readonly RegisterRecord[]): Problem[] {
  const byId = byNtcId(current.filter(({ network }) => network.wic_no !== ""));
  return [...byId.values()].flatMap((sameId) =>
    sameId.flatMap((record) => {
      const others = sameId.filter(
        (one) => one.results !== null && noticeOf(one) !== noticeOf(record),
      );
      return sharedIdWarning(record, others);
    }),
  );
}

const inNetwork = ({ network }: RegisterRecord, grpId: string): string =>
  JSON.stringify([network.origin, folded(network.sat_name), grpId]);

const actsOn = (a: RegisterRecord, b: RegisterRecord): boolean =>
  a.original === b || modifies(a.network, b.network);

/** Whether two groups with one id should have met: neither notice modifies the other. */
const areUnrelated = (a: Group, b: Group): boolean =>
  a.record.network.ntc_id !== b.record.network.ntc_id &&
  !actsOn(a.record, b.record) &&
  !actsOn(b.record, a.record) &&
  // Two modifications of one group have a warning of their own.
  (a.replaces?.[0] === undefined || a.replaces[0] !== b.replaces?.[0]);

/** One warning for each record whose groups seem to be modifications of the groups `other`. */
function warningsOf(
  found: (Group & { other: Group })[],
  field: "grp_id" | "tgt_ntc_id",
): Problem[] {
  return [...listsBy(found, ({ record }) => record)].map(([record, own]) => {
    const groups = groupWords(own.map(({ other }) => other.group.grp_id));
    const notices = noticeWords(...distinct(own.map(({ other }) => other.record)));
    const words = {
      grp_id: `its ${groups} can also be found in ${notices}, and both are current. If one notice modifies the other, give its tgt_ntc_id.`,
      tgt_ntc_id: `tgt_grp_id names ${groups} of ${notices}, but no tgt_ntc_id names that notice, so nothing is replaced. If this is a modification, fill in tgt_ntc_id.`,
    };
    return problemOf(record, field, words[field], { ids: own.map(({ group }) => group.grp_id) });
  });
}

/** Warns of current groups that suggest a missing tgt_ntc_id, by a shared id or by a tgt_grp_id. */
export function missingTargetWarnings(current: readonly Group[]): Problem[] {
  const published = current.filter(({ record }) => isPublished(record));
  const byId = listsBy(published, ({ record, group }) => inNetwork(record, group.grp_id));
  const shared = [...byId.values()].flatMap((same) =>
    same.flatMap((one, i) => {
      const other = same.slice(0, i).find((earlier) => areUnrelated(one, earlier));
      return other && one.record.network.sat_name !== "" ? { ...one, other } : [];
    }),
  );
  const strays = published.flatMap(({ record, group }) => {
    if (!namesTarget(group.tgt_grp_id) || targetKey(record.network) !== undefined) return [];
    const named = byId.get(inNetwork(record, group.tgt_grp_id));
    const other = named?.find((one) => one.record !== record);
    return other === undefined ? [] : { record, group, other };
  });
  return [...warningsOf(shared, "grp_id"), ...warningsOf(strays, "tgt_ntc_id")];
}
