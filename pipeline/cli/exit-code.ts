import type { Counts, Finding } from "../index.js";

export const EXIT = {
  ok: 0,
  inputErrors: 1,
  runsDiffer: 1,
  cannotRun: 2,
  failOn: 3,
  SIGINT: 130,
  SIGTERM: 143,
} as const;

/** The exit code of a run that finished. Findings count only through --fail-on, which comes first. */
export function exitCodeOf(
  counts: Pick<Counts, "groups" | "problems">,
  failOn: readonly Finding[] = [],
): number {
  if (failOn.some((finding) => counts.groups[finding] > 0)) return EXIT.failOn;
  return counts.problems.error > 0 ? EXIT.inputErrors : EXIT.ok;
}
