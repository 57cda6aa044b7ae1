import type { Confirmation, Filing, Network } from "../../schemas/filing.js";
import { confirmationsFor } from "../../schemas/identity.js";
import {
  problemIn,
  remark,
  SEVERITIES,
  type Problem,
  type Severity,
} from "../../schemas/problem.js";
import type { Counts } from "../../schemas/run.js";
import { compareText, quoted } from "../../schemas/text.js";
import {
  addCounts,
  FINDINGS,
  OUT_OF_SCOPE_REASONS,
  OUTCOMES,
  zeroCounts,
} from "../../schemas/vocabulary.js";
import type { Examination } from "../examine/network.js";
import { isSkipped } from "../load/refusal.js";
import { noFilingIn } from "./discover.js";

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

function noCounts(): Counts {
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

function countProblem(counts: Counts, { severity, code }: Problem): number {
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

const confirmationKey = ({ ntc_id, grp_id, source }: Confirmation): string =>
  JSON.stringify([ntc_id, grp_id, source]);

/** Adds up a run, source by source and network by network. */
export class Tally {
  readonly #counts = noCounts();
  readonly #kept: Record<Severity, Problem[]> = { error: [], warning: [], info: [] };
  /** For each confirmation, the names of the networks that it was applied to. */
  readonly #confirmedNames = new Map<string, Set<string>>();

  /** For each folder given, why its files were skipped. Null once one of them was not. */
  readonly #skippedIn = new Map<string | undefined, Problem[] | null>();

  constructor(private readonly problemsKept: number) {}

  get counts(): Counts {
    const byCode = Object.entries(this.#counts.problems_by_code).sort(([a], [b]) =>
      compareText(a, b),
    );
    return { ...this.#counts, problems_by_code: Object.fromEntries(byCode) };
  }

  /** The problems that were kept, errors first. */
  get problems(): Problem[] {
    return SEVERITIES.flatMap((severity) => this.#kept[severity]);
  }

  #keep(problem: Problem): void {
    const kept = this.#kept[problem.severity];
    if (kept.length < this.problemsKept) kept.push(problem);
  }

  addProblems(problems: readonly Problem[]): void {
    for (const problem of problems) {
      countProblem(this.#counts, problem);
      this.#keep(problem);
    }
  }

  /** Counts a filing apart from its networks, and returns its own problems. */
  addFiling(filing: Omit<Filing, "notices">, givenFolder: string | undefined): Problem[] {
    if (!isSkipped(filing)) this.#counts.sources++;
    this.#counts.notices += filing.noticesRead;
    addCounts(this.#counts.out_of_scope, filing.outOfScope);
    const problems = filing.remarks.map((one) => problemIn(filing.source, one));
    const skipped = this.#skippedIn.get(givenFolder);
    // A folder of which nothing can be opened is as good as missing.
    const isOutOfReach = givenFolder !== undefined && filing.remarks[0]?.code === "unreadable-file";
    if (!isSkipped(filing) && !isOutOfReach) this.#skippedIn.set(givenFolder, null);
    else if (skipped === undefined) this.#skippedIn.set(givenFolder, [...problems]);
    else skipped?.push(...problems);
    this.addProblems(problems);
    return problems;
  }

  addNetwork({ counts, problems, confirmed, network }: NetworkSummary): void {
    const total = this.#counts;
    for (const key of [
      "networks",
      "unconfirmed_emissions",
      "derived_groups",
      "turned_emissions",
    ] as const) {
      total[key] += counts[key];
    }
    for (const key of ["groups", "emissions", "problems", "problems_by_code"] as const) {
      addCounts<string>(total[key], counts[key]);
    }
    for (const problem of problems) this.#keep(problem);
    for (const key of confirmed.map(confirmationKey)) {
      this.#confirmedNames.set(
        key,
        (this.#confirmedNames.get(key) ?? new Set<string>()).add(network.sat_name),
      );
    }
  }

  /** @throws CannotRunError if all that was found, in the run or in one folder, was skipped. */
  checkHasInput(): void {
    for (const [folder, skipped] of this.#skippedIn) {
      if (skipped === null || (folder === undefined && this.#counts.sources > 0)) continue;
      throw noFilingIn(
        folder ?? "The input",
        skipped
          .slice(0, 10)
          .map(({ source, message }) => `\n  ${source}: ${message}`)
          .join(""),
      );
    }
  }

  /** Once every network is in: warns of confirmations that found nothing, or too much. */
  addConfirmations(confirmed: readonly Confirmation[]): Problem[] {
    const problems = confirmed.flatMap((one) => {
      const names = [...(this.#confirmedNames.get(confirmationKey(one)) ?? [])];
      const subject = `The confirmation of notice ${quoted(one.ntc_id)}${one.grp_id === undefined ? "" : `, group ${quoted(one.grp_id)},`}`;
      const warning =
        names.length === 0
          ? remark("confirmation-unused", `${subject} matches no group in scope. Check its ids.`)
          : remark(
              "confirmation-ambiguous",
              `${subject} was applied to ${names.map(quoted).join(" and ")}, which share that id. Add a source column to choose.`,
            );
      return names.length === 1 ? [] : problemIn("--confirmed", { ...warning, field: "ntc_id" });
    });
    this.addProblems(problems);
    return problems;
  }
}
