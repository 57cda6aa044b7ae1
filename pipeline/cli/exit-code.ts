import type { Counts, CurrentCounts } from "../index.js";

export const EXIT = {
  ok: 0,
  inputErrors: 1,
  runsDiffer: 1,
  cannotRun: 2,
  failOn: 3,
  SIGINT: 130,
  SIGTERM: 143,
} as const;

interface Finished {
  readonly counts: Pick<Counts, "problems">;
  readonly current: Pick<CurrentCounts, "groups" | "groups_if_confirmed">;
  readonly newlyUnfavourable?: readonly unknown[];
  readonly groupChanges?: readonly unknown[];
}

/** How many current groups each value of --fail-on matches. */
const MATCHES = {
  unfavourable: ({ current }) => current.groups.unfavourable,
  "not-examined": ({ current }) => current.groups["not-examined"],
  "unfavourable-if-confirmed": ({ current }) => current.groups_if_confirmed.unfavourable,
  "newly-unfavourable": ({ newlyUnfavourable = [] }) => newlyUnfavourable.length,
  changed: ({ groupChanges = [] }) => groupChanges.length,
} satisfies Record<string, (run: Finished) => number>;

export type FailOn = keyof typeof MATCHES;
export const FAIL_ON = Object.keys(MATCHES) as FailOn[];

/** The exit code of a run that finished. Findings count only through --fail-on, which comes first. */
export function exitCodeOf(run: Finished, failOn: readonly FailOn[] = []): number {
  if (failOn.some((one) => MATCHES[one](run) > 0)) return EXIT.failOn;
  return run.counts.problems.error > 0 ? EXIT.inputErrors : EXIT.ok;
}
