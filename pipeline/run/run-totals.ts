import type { Confirmation, Filing } from "../../schemas/filing.js";
import {
  problemIn,
  remark,
  SEVERITIES,
  type Problem,
  type Severity,
  type ProblemCode,
} from "../../schemas/problem.js";
import type { ProblemCause, Register, RegisterRecord } from "../../schemas/register.js";
import type { Counts, CurrentCounts } from "../../schemas/run.js";
import {
  countProblem,
  noCounts,
  type NetworkSummary,
  addNetworkCounts,
  ProblemCauses,
  PROBLEMS_LISTED,
} from "../examine/network-summary.js";
import { parameterProblems } from "../examine/warnings.js";
import { warningsOfRun } from "../register/current-warnings.js";
import { currentCounts, settle } from "../register/status.js";
import { noFilingIn } from "../load/files/discover.js";
import { isSkipped } from "../load/files/refusal.js";
import { addCounts } from "../support/counts.js";
import { recordKey } from "../support/identity.js";
import { append, distinct } from "../support/lists.js";
import { inOrderOfKeys, quoted } from "../support/text.js";
import type { Job } from "./options.js";

const confirmationKey = ({ ntc_id, grp_id, source }: Confirmation): string =>
  JSON.stringify([ntc_id, grp_id, source]);

/** The warnings on a source or on the whole run that the summary shows, whichever groups are current. */
const ALWAYS_SHOWN: readonly ProblemCode[] = [
  "suspect-column",
  "records-differ",
  "groups-absent",
  "confirmation-unused",
  "confirmation-ambiguous",
];

/** A filing without its groups. */
export type FilingOutline = Omit<Filing, "notices">;

/** A run once all its sources are in. */
export interface Totals {
  readonly counts: Counts;
  readonly current: CurrentCounts;
  /** The first problems of each severity, errors first. */
  readonly problems: Problem[];
  /** The warnings that the summary shows, under their released name in run.json. */
  readonly cautions: Problem[];
  readonly turning_warnings: Problem[];
  /** The problems of the sources, and of the records that are current. */
  readonly causes: ProblemCause[];
  readonly register: Register;
  /** By `recordKey`. */
  readonly records: ReadonlyMap<string, RegisterRecord>;
  /** The problems of the register, the confirmations and the parameters, which are found last. */
  readonly lastProblems: Problem[];
}

/** Adds up a run, source by source and network by network. */
export class RunTotals {
  readonly #counts = noCounts();
  readonly #kept: Record<Severity, Problem[]> = { error: [], warning: [], info: [] };
  readonly #alwaysShown: Problem[] = [];
  readonly #causes = new ProblemCauses();
  readonly #records = new Map<string, RegisterRecord>();
  /** For each confirmation, the names of the networks that it was applied to. */
  readonly #confirmedNames = new Map<string, string[]>();

  /** For each folder given, why its files were skipped. Null once one of them was not. */
  readonly #skippedIn = new Map<string | undefined, Problem[] | null>();

  constructor(private readonly problemsKept: number) {}

  #keep(problem: Problem): void {
    const kept = this.#kept[problem.severity];
    if (kept.length < this.problemsKept) kept.push(problem);
  }

  addProblems(problems: readonly Problem[]): void {
    for (const problem of problems) {
      countProblem(this.#counts, problem);
      this.#keep(problem);
      this.#causes.add([problem]);
      if (ALWAYS_SHOWN.includes(problem.code) && this.#alwaysShown.length < PROBLEMS_LISTED)
        this.#alwaysShown.push(problem);
    }
  }

  /** Counts a filing apart from its networks, and returns its own problems. */
  addFiling(filing: FilingOutline, givenFolder: string | undefined, inputKey?: string): Problem[] {
    if (!isSkipped(filing)) this.#counts.sources++;
    this.#counts.notices += filing.noticesRead;
    addCounts(this.#counts.out_of_scope, filing.outOfScope);
    const { source } = filing;
    for (const record of filing.records ?? []) {
      this.#records.set(recordKey(source, record.network), {
        ...record,
        source,
        inputKey,
        results: record.listed.ids["in-scope"] === undefined ? null : undefined,
        status: "current",
        isLatest: true,
        earlier: [],
      });
    }
    const problems = filing.remarks.map((one) => problemIn(source, one));
    const skipped = this.#skippedIn.get(givenFolder);
    // A folder of which nothing can be opened is as good as missing.
    const isOutOfReach = givenFolder !== undefined && filing.remarks[0]?.code === "unreadable-file";
    if (!isSkipped(filing) && !isOutOfReach) this.#skippedIn.set(givenFolder, null);
    else if (skipped === undefined) this.#skippedIn.set(givenFolder, [...problems]);
    else skipped?.push(...problems);
    this.addProblems(problems);
    return problems;
  }

  addNetwork({ source, network, problems, confirmed, ...results }: NetworkSummary): void {
    addNetworkCounts(this.#counts, results.counts);
    const record = this.#records.get(recordKey(source, network));
    if (record !== undefined) record.results = results;
    for (const problem of problems) this.#keep(problem);
    for (const one of confirmed)
      append(this.#confirmedNames, confirmationKey(one), network.sat_name);
  }

  /** @throws CannotRunError if all that was found, in the run or in one folder, was skipped. */
  #checkHasInput(): void {
    for (const [folder, skipped] of this.#skippedIn) {
      if (skipped === null || (folder === undefined && this.#counts.sources > 0)) continue;
      throw noFilingIn(folder ?? "The input", skipped);
    }
  }

  /** Warns of confirmations that found nothing, or too much. */
  #confirmationProblems(confirmed: readonly Confirmation[]): Problem[] {
    return confirmed.flatMap((one) => {
      const names = distinct(this.#confirmedNames.get(confirmationKey(one)) ?? []);
      if (names.length === 1) return [];
      const { ntc_id, grp_id } = one;
      const subject = `The confirmation of notice ${quoted(ntc_id)}${grp_id === undefined ? "" : `, group ${quoted(grp_id)},`}`;
      const unused = `${subject} matches no group in scope. Check its ids.`;
      const ambiguous = `${subject} was applied to ${names.map(quoted).join(" and ")}, which share that id. Add a source column to choose.`;
      const warning =
        names.length === 0
          ? remark("confirmation-unused", unused)
          : remark("confirmation-ambiguous", ambiguous);
      return problemIn("--confirmed", { ...warning, field: "ntc_id", ntc_id, grp_id });
    });
  }

  /** @throws CannotRunError if nothing that was found is a filing. */
  finish({ confirmed, parameters }: Pick<Job, "confirmed" | "parameters">): Totals {
    this.#checkHasInput();
    const records = [...this.#records.values()];
    const { problems: ofRegister, ...register } = settle(records);
    const lastProblems = [
      ...ofRegister,
      ...this.#confirmationProblems(confirmed),
      ...parameterProblems(parameters),
    ];
    this.addProblems(lastProblems);
    for (const { status, results } of records) {
      if (status === "current")
        for (const { examples, count } of results?.causes ?? []) this.#causes.add(examples, count);
    }
    const counts = this.#counts;
    counts.problems_by_code = inOrderOfKeys(counts.problems_by_code);
    const warned = warningsOfRun(records);
    return {
      counts,
      current: { ...currentCounts(register, counts), groups_warned: warned.groups },
      problems: SEVERITIES.flatMap((severity) => this.#kept[severity]),
      cautions: this.#alwaysShown,
      turning_warnings: warned.examples.slice(0, PROBLEMS_LISTED),
      causes: this.#causes.all,
      register,
      records: this.#records,
      lastProblems,
    };
  }
}
