import type { Problem, Remark, Subject } from "../../schemas/problem.js";

// Which notice, groups and emission a problem is about. Code asks its fields, and never its message.

/** The groups that a problem names. Undefined if it is about a whole notice, or more. */
export const groupIdsOf = ({ grp_id, grp_ids }: Subject): readonly string[] | undefined =>
  grp_id === undefined ? grp_ids : [grp_id];

/** The subject of a problem that stands for these groups. */
export function ofGroups(ids: readonly string[]): Subject {
  return ids.length === 1 ? { grp_id: ids[0] } : { grp_ids: [...ids] };
}

function subjectWords({ ntc_id, grp_id, grp_ids, seq_no }: Subject): string {
  if (grp_ids !== undefined) return `Group ${grp_ids[0] ?? ""} and ${grp_ids.length - 1} more`;
  if (grp_id === undefined) return `Notice ${ntc_id || "with no id"}`;
  const emission = seq_no === undefined ? "" : `, emission ${seq_no || "with no number"}`;
  return `Group ${grp_id || "with no id"}${emission}`;
}

/** Gives a remark its subject, in its fields and in words at the start of its message. */
export function about(subject: Subject, remark: Remark): Remark {
  return { ...remark, message: `${subjectWords(subject)}: ${remark.message}`, ...subject };
}

/** Of a network's problems, those that bear on one group, with those of its notice and its source. */
export const problemsOfGroup = (problems: readonly Problem[], grp_id: string): Problem[] =>
  problems.filter((problem) => groupIdsOf(problem)?.includes(grp_id) ?? true);

/**
 * A network's result repeats the problems of its source and of the parameters. This leaves them
 * out, for the lists and counts of a whole run, which have each once.
 */
export const ownProblems = (problems: readonly Problem[]): Problem[] =>
  problems.filter(({ ntc_id }) => ntc_id !== undefined);
