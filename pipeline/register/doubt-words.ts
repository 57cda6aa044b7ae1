import { problemIn, remark, type Problem, type ProblemCode } from "../../schemas/problem.js";
import type { RegisterRecord } from "../../schemas/register.js";
import { firstOf } from "../support/text.js";

// Where it is not clear what holds, the register keeps both, and says so.

const IDS_NAMED = 20;

export function said(
  code: ProblemCode,
  record: RegisterRecord,
  field: string,
  words: string,
): Problem {
  const message = `Notice ${record.network.ntc_id}: ${words}`;
  return problemIn(record.source, remark(code, message, "", field));
}

export const doubt = (record: RegisterRecord, field: string, words: string): Problem =>
  said("records-differ", record, field, words);

export function groupWords(all: readonly string[]): string {
  const ids = [...new Set(all)];
  return `group${ids.length === 1 ? "" : "s"} ${firstOf(ids.slice(0, IDS_NAMED), ids.length)}`;
}

export const noticeWords = ({ source, network }: RegisterRecord): string =>
  `notice ${network.ntc_id} in ${source}`;
