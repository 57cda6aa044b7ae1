import type { Confirmation, Network } from "../../schemas/filing.js";
import { SEVERITIES, type Problem } from "../../schemas/problem.js";
import type { Counts } from "../../schemas/run.js";
import { FINDINGS, OUT_OF_SCOPE_REASONS, OUTCOMES } from "../../schemas/vocabulary.js";
import { zeroCounts } from "../support/counts.js";
import { confirmationsFor } from "../support/identity.js";
import type { Examination } from "./network.js";

/** What a run needs to know of one network. */
export interface NetworkSummary {
  readonly source: string;
  readonly network: Network;
  readonly counts: Counts;
  /** Its first problems of each severity. */
  readonly problems: readonly Problem[];
  /** The confirmations that found their notice or group here. */
  readonly confirmed: readonly Confirmation[];
}

/** How many problems of each severity index.html lists. */
export const PROBLEMS_LISTED = 200;

export function noCounts(): Counts {
  return {
    sources: 0,
    notices: 0,
    networks: 0,
    groups: zeroCounts(FINDINGS),
    out_of_scope: zeroCounts(OUT_OF_SCOPE_REASONS),
    emissions: zeroCounts(OUTCOMES),
    unconfirmed_emissions: 0,
    derived_groups: 0,
    turned_emissions: 0,
    problems: zeroCounts(SEVERITIES),
    problems_by_code: {},
  };
}

export function countProblem(counts: Counts, { severity, code }: Problem): number {
  counts.problems_by_code[code] = (counts.problems_by_code[code] ?? 0) + 1;
  return ++counts.problems[severity];
}

export function summaryOf(
  examination: Examination,
  confirmed: readonly Confirmation[],
  problemsKept: number,
): NetworkSummary {
  const { source, network, groups } = examination;
  const counts = { ...noCounts(), networks: 1, derived_groups: examination.derived_groups.length };
  for (const group of groups) {
    counts.groups[group.finding]++;
    for (const { outcome, if_confirmed, sensitivity } of group.emissions) {
      counts.emissions[outcome]++;
      if (if_confirmed !== null) counts.unconfirmed_emissions++;
      if (sensitivity?.some(({ turns }) => turns)) counts.turned_emissions++;
    }
  }
  const applies = (one: Confirmation): boolean =>
    one.grp_id === undefined || groups.some(({ grp_id }) => grp_id === one.grp_id);
  return {
    source,
    network,
    counts,
    problems: examination.problems.filter(
      (problem) => countProblem(counts, problem) <= problemsKept,
    ),
    confirmed: confirmationsFor(confirmed, source, network.ntc_id).filter(applies),
  };
}
