import type { NoticeRecord } from "../../schemas/filing.js";
import type { NamedRecord, RegisterRecord } from "../../schemas/register.js";
import { circularOf, noticeKey, targetKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { compareText } from "../support/text.js";

// Which of the records of one notice holds.

/** NaN for a draft, which is neither earlier nor later than any other record. */
export const circular = ({ network }: NamedRecord): number => circularOf(network) ?? NaN;

export const noticeOf = ({ source, network }: NamedRecord): string => noticeKey(source, network);

/**
 * The records of each notice, split into the latest and those that they replace.
 * Several are the latest only if they are of one circular and differ.
 */
export function byNotice<Record extends NamedRecord>(
  records: readonly Record[],
  areEqual: (a: Record, b: Record) => boolean,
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

/** All that a modification does to its target. Layouts list the same groups in different orders. */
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
