import { problemIn, remark, type Problem, type ProblemCode } from "../../schemas/problem.js";
import type { RegisterRecord } from "../../schemas/register.js";
import { about } from "../problems/subject.js";
import { firstOf } from "../support/text.js";

// Where it is not clear what holds, the register keeps both, and says so.

const IDS_NAMED = 20;

export function said(
  code: ProblemCode,
  record: RegisterRecord,
  field: string,
  words: string,
): Problem {
  const { source, network } = record;
  return problemIn(source, about({ ntc_id: network.ntc_id }, remark(code, words, "", field)));
}

export const doubt = (record: RegisterRecord, field: string, words: string): Problem =>
  said("records-differ", record, field, words);

export function groupWords(all: readonly string[]): string {
  const ids = [...new Set(all)];
  return `group${ids.length === 1 ? "" : "s"} ${firstOf(ids.slice(0, IDS_NAMED), ids.length)}`;
}

export const noticeWords = ({ source, network }: RegisterRecord): string =>
  `notice ${network.ntc_id} in ${source}`;
