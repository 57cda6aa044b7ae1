import type { Confirmation, Filing } from "../../schemas/filing.js";
import {
  problemIn,
  remark,
  SEVERITIES,
  type Problem,
  type Severity,
} from "../../schemas/problem.js";
import type { Counts } from "../../schemas/run.js";
import { countProblem, noCounts, type NetworkSummary } from "../examine/network-summary.js";
import { noFilingIn } from "../load/files/discover.js";
import { isSkipped } from "../load/files/refusal.js";
import { addCounts } from "../support/counts.js";
import { compareText, quoted } from "../support/text.js";

const confirmationKey = ({ ntc_id, grp_id, source }: Confirmation): string =>
  JSON.stringify([ntc_id, grp_id, source]);

/** Adds up a run, source by source and network by network. */
export class RunTotals {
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
