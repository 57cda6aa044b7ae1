import type { Confirmation, Network } from "../../schemas/filing.js";
import { SEVERITIES, type Problem, type ProblemCode } from "../../schemas/problem.js";
import type {
  EmissionBrief,
  GroupBrief,
  GroupSummary,
  ProblemCause,
  RecordResults,
} from "../../schemas/register.js";
import type { GroupResult, NetworkResult } from "../../schemas/result.js";
import type { Counts } from "../../schemas/run.js";
import { FINDINGS, OUT_OF_SCOPE_REASONS, OUTCOMES } from "../../schemas/vocabulary.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { ownProblems } from "../problems/subject.js";
import { turningWarnings } from "../problems/turning.js";
import { zeroCounts, addCounts } from "../support/counts.js";
import { keyOf } from "../support/hash.js";
import { confirmationsFor, circularOf } from "../support/identity.js";
import type { Examination } from "./network.js";

/** What a run needs to know of one network. */
export interface NetworkSummary extends RecordResults {
  readonly source: string;
  readonly network: Network;
  /** Its first problems of each severity. */
  readonly problems: readonly Problem[];
  /** The confirmations that found their notice or group here. */
  readonly confirmed: readonly Confirmation[];
}

/** How many errors, and how many warnings, run.json repeats for the summary and the log. */
export const PROBLEMS_LISTED = 20;
const EXAMPLES_OF_A_CAUSE = 5;

/** Gathers problems by their code and field. */
export class ProblemCauses {
  readonly #causes = new Map<string, ProblemCause>();

  get all(): ProblemCause[] {
    return [...this.#causes.values()];
  }

  /** Adds `count` problems of one code and field, of which these are examples. */
  add(examples: readonly Problem[], count = 1): void {
    const key = `${examples[0]?.code ?? ""} ${examples[0]?.field ?? ""}`;
    const cause = this.#causes.get(key) ?? { count: 0, examples: [] };
    this.#causes.set(key, cause);
    cause.count += count;
    for (const one of examples)
      if (cause.examples.length < EXAMPLES_OF_A_CAUSE) cause.examples.push(one);
  }
}

export function noCounts(): Counts {
  return {
    sources: 0,
    notices: 0,
    networks: 0,
    ...groupCounts([]),
    out_of_scope: zeroCounts(OUT_OF_SCOPE_REASONS),
    problems: zeroCounts(SEVERITIES),
    problems_by_code: {},
  };
}

export function countProblem(counts: Counts, { severity, code }: Problem): number {
  counts.problems_by_code[code] = (counts.problems_by_code[code] ?? 0) + 1;
  return ++counts.problems[severity];
}

export function addNetworkCounts(sum: Counts, more: Counts): void {
  sum.networks += more.networks;
  sum.unconfirmed_emissions += more.unconfirmed_emissions;
  sum.derived_groups += more.derived_groups;
  sum.turned_emissions += more.turned_emissions;
  for (const key of ["groups", "emissions", "problems", "problems_by_code"] as const)
    addCounts<string>(sum[key], more[key]);
}

export const emissionsOf = ({ emissions }: GroupBrief): EmissionBrief[] =>
  JSON.parse(emissions) as EmissionBrief[];

export function groupSummary(group: GroupResult): GroupSummary {
  const { finding, emissions, fdg_reg } = group;
  const ifConfirmed = finding === "not-examined" ? findingIfConfirmed(emissions) : finding;
  // Note 2 is the reason only where confirming it would be enough.
  const telling = emissions.find(
    ({ outcome, reason }) =>
      outcome === "not-examined" &&
      (reason === "single-emission-unconfirmed") === (ifConfirmed !== finding),
  );
  return {
    grp_id: group.grp_id,
    tgt_grp_id: group.tgt_grp_id,
    finding,
    table_id: group.table_id,
    derived_grp_id: group.derived_grp_id,
    emissions: JSON.stringify(
      emissions.map((one): EmissionBrief => [
        one.seq_no,
        one.outcome,
        one.lowest_altitude_km,
        one.if_confirmed,
      ]),
    ),
    fdg_reg,
    ifConfirmed,
    reason:
      finding === "not-examined" ? ((telling?.reason ?? "no-emission") as ProblemCode) : undefined,
    turnedEmissions: emissions.filter((one) => one.sensitivity?.some(({ turns }) => turns)).length,
  };
}

type GroupCounts = Pick<
  Counts,
  "groups" | "emissions" | "unconfirmed_emissions" | "derived_groups" | "turned_emissions"
>;

export function groupCounts(groups: readonly GroupSummary[]): GroupCounts {
  const counts = {
    groups: zeroCounts(FINDINGS),
    emissions: zeroCounts(OUTCOMES),
    unconfirmed_emissions: 0,
    derived_groups: 0,
    turned_emissions: 0,
  };
  for (const group of groups) {
    const { finding, derived_grp_id, turnedEmissions } = group;
    counts.groups[finding]++;
    if (derived_grp_id !== null) counts.derived_groups++;
    counts.turned_emissions += turnedEmissions;
    for (const [, outcome, , if_confirmed] of emissionsOf(group)) {
      counts.emissions[outcome]++;
      if (if_confirmed !== null) counts.unconfirmed_emissions++;
    }
  }
  return counts;
}

export function summaryOf(
  examination: Examination & Pick<NetworkResult, "parameters">,
  confirmed: readonly Confirmation[],
  problemsKept: number,
): NetworkSummary {
  const { source, network, groups } = examination;
  const summaries = groups.map(groupSummary);
  const counts = { ...noCounts(), networks: 1, ...groupCounts(summaries) };
  const applies = (one: Confirmation): boolean =>
    one.grp_id === undefined || groups.some(({ grp_id }) => grp_id === one.grp_id);
  const causes = new ProblemCauses();
  const problems = ownProblems(examination.problems);
  for (const problem of problems) causes.add([problem]);
  return {
    source,
    network,
    counts,
    groups: summaries,
    groupsKey: circularOf(network) === null ? "" : keyOf(groups),
    causes: causes.all,
    warnings: turningWarnings(examination).map((warning) => ({
      code: warning.code,
      why: warning.why,
      grp_ids: warning.groups.map(({ grp_id }) => grp_id),
      examples: warning.problems.slice(0, EXAMPLES_OF_A_CAUSE),
    })),
    problems: problems.filter((problem) => countProblem(counts, problem) <= problemsKept),
    confirmed: confirmationsFor(confirmed, source, network.ntc_id).filter(applies),
  };
}
