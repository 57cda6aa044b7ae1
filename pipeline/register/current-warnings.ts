import { problemIn, type Problem } from "../../schemas/problem.js";
import type { RecordWarning, RegisterRecord } from "../../schemas/register.js";
import { groupIdsOf } from "../problems/subject.js";
import { TURNING_CODES } from "../problems/turning.js";
import { statusesIn } from "./status.js";

// The warnings that can turn a finding, less those on groups that are superseded.

/** Each network repeats the problems of its source and of the parameters, with its own groups. */
function eachOnce(problems: readonly Problem[]): Problem[] {
  const once = problems.map((one) =>
    one.ntc_id === undefined
      ? problemIn(one.source, { ...one, grp_id: undefined, grp_ids: undefined })
      : one,
  );
  return [...new Map(once.map((one) => [JSON.stringify(one), one])).values()];
}

export function currentWarnings(record: RegisterRecord): RecordWarning[] {
  const statusOf = statusesIn(record);
  const isCurrent = (id: string): boolean => statusOf(id) === "current";
  return (record.results?.warnings ?? []).flatMap((warning) => {
    const grp_ids = warning.grp_ids.filter(isCurrent);
    const examples = warning.examples.filter((one) => groupIdsOf(one)?.some(isCurrent) ?? true);
    return grp_ids.length === 0 ? [] : { ...warning, grp_ids, examples };
  });
}

/** How many current findings a warning can turn, and examples of those warnings, the gravest first. */
export function warningsOfRun(records: readonly RegisterRecord[]): {
  groups: number;
  examples: Problem[];
} {
  const byRecord = records.map(currentWarnings);
  const all = byRecord.flat();
  return {
    groups: byRecord.reduce((sum, own) => sum + new Set(own.flatMap((one) => one.grp_ids)).size, 0),
    examples: eachOnce(
      TURNING_CODES.flatMap((code) =>
        all.flatMap((one) => (one.code === code ? one.examples : [])),
      ),
    ),
  };
}
