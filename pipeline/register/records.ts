import type { NoticeRecord } from "../../schemas/filing.js";
import type { NamedRecord, RegisterRecord } from "../../schemas/register.js";
import { circularOf, folded, noticeKey, targetKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { compareText } from "../support/text.js";

// Which of the records of one notice holds.

/** The number of a record's circular. NaN for a draft, which is neither earlier nor later. */
export const circular = ({ network }: NamedRecord): number => circularOf(network) ?? NaN;

export const isPublished = ({ network }: NamedRecord): boolean => circularOf(network) !== null;

const noticeKeys = new WeakMap<NamedRecord, string>();

/** The key of a record's notice. It is remembered, because each of the record's groups asks for it. */
export function noticeOf(record: NamedRecord): string {
  const key = noticeKeys.get(record) ?? noticeKey(record.source, record.network);
  noticeKeys.set(record, key);
  return key;
}

/** A network is a name with its administration. A modification that omits one has its target's. */
export function networkKey(record: RegisterRecord): string {
  const original = record.original ?? record;
  const filed = (field: "sat_name" | "adm"): string =>
    folded(record.network[field] || original.network[field]);
  return filed("sat_name") === "" ? noticeOf(original) : `${filed("sat_name")}\0${filed("adm")}`;
}

/**
 * The records of each notice, split into the latest and those that they replace.
 * Several are the latest only if they are of one circular and differ.
 * @param areEqual Stored results do not say whether two records are equal, so by default none are.
 */
export function byNotice<Record extends NamedRecord>(
  records: readonly Record[],
  areEqual: (a: Record, b: Record) => boolean = () => false,
): { latest: Record[]; earlier: Record[] }[] {
  return [...listsBy(records, noticeOf).values()].map((same) => {
    same.sort((a, b) => circular(b) - circular(a) || compareText(a.source, b.source));
    const [latest, earlier]: [Record[], Record[]] = [[], []];
    for (const record of same) {
      const isReplaced = latest.some(
        (other) => circular(other) > circular(record) || areEqual(other, record),
      );
      (isReplaced ? earlier : latest).push(record);
    }
    return { latest, earlier };
  });
}

/** "3", "III-S" or "Part III-S": the part of a circular that lists what the Bureau has sent back. */
export const wasReturned = ({ network }: NamedRecord): boolean =>
  /^(part ?)?(3|III)([- ]?S)?$/i.test(network.wic_part ?? "");

/** The notice that a record acts on. A draft, and what was withdrawn or returned, act on none. */
export const actedOn = (record: NamedRecord & Pick<NoticeRecord, "action">): string | undefined =>
  record.action === "withdrawn" || wasReturned(record) ? undefined : targetKey(record.network);

/** What a modification does to its target, sorted because layouts list groups in different orders. */
function effectOf(record: RegisterRecord): string {
  const [target, { action, listed }] = [actedOn(record), record];
  if (target === undefined) return "";
  const ids = Object.values(listed.ids).flat();
  return JSON.stringify([target, action, ids.sort(), listed.targets.toSorted()]);
}

export const areEqualRecords = (a: RegisterRecord, b: RegisterRecord): boolean =>
  a.results !== undefined &&
  b.results !== undefined &&
  a.results?.groupsKey === b.results?.groupsKey &&
  effectOf(a) === effectOf(b);
