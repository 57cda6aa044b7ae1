import type { Problem } from "../../schemas/problem.js";
import type { Counts } from "../../schemas/run.js";
import type { CheckedFiling } from "../../workers/check-source.js";
import { discover, type Found } from "../load/files/discover.js";
import { emptyFiling } from "../load/files/refusal.js";
import { jobOf, poolOptionsOf, type CheckOptions, readOptionsOf } from "./options.js";
import { Failure, Pool } from "./pool.js";
import { RunTotals } from "./run-totals.js";

export interface CheckReport {
  readonly counts: Counts;
  /** Every problem, errors first. */
  readonly problems: Problem[];
}

/** Finds the problems that `examine` would report, and writes nothing. */
export async function check(options: CheckOptions): Promise<CheckReport> {
  const job = await jobOf(options);
  const found = discover(options.paths);
  const pool = new Pool(poolOptionsOf(options));

  async function checked(source: Found): Promise<CheckedFiling[]> {
    if ("remark" in source) return [{ ...emptyFiling(source.source, source.remark), networks: [] }];
    const done = await pool.run("check", { source, reading: readOptionsOf(job), settings: job });
    return done instanceof Failure
      ? checked({ source: source.source, remark: done.remarkOn("The input") })
      : done;
  }
  try {
    const totals = new RunTotals(Infinity);
    (await Promise.all(found.map(checked))).forEach((filings, i) => {
      for (const filing of filings) {
        totals.addFiling(filing, found[i]?.givenFolder);
        for (const network of filing.networks) totals.addNetwork(network);
      }
    });
    totals.checkHasInput();
    totals.addConfirmations(job.confirmed);
    return { counts: totals.counts, problems: totals.problems };
  } finally {
    await pool.close();
  }
}
