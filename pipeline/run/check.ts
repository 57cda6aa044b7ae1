import type { Problem } from "../../schemas/problem.js";
import type { Counts } from "../../schemas/run.js";
import { emptyFiling } from "../load/refusal.js";
import { discover, type Found } from "./discover.js";
import { jobOf, poolOptionsOf, type CheckOptions } from "./job.js";
import { Failure, Pool } from "./pool.js";
import { Tally } from "./tally.js";
import type { CheckedFiling } from "./tasks.js";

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
    const done = await pool.run("check", { source, encoding: job.encoding, settings: job });
    return done instanceof Failure
      ? checked({ source: source.source, remark: done.remarkOn("The input") })
      : done;
  }
  try {
    const tally = new Tally(Infinity);
    (await Promise.all(found.map(checked))).forEach((filings, i) => {
      for (const filing of filings) {
        tally.addFiling(filing, found[i]?.givenFolder);
        for (const network of filing.networks) tally.addNetwork(network);
      }
    });
    tally.checkHasInput();
    tally.addConfirmations(job.confirmed);
    return { counts: tally.counts, problems: tally.problems };
  } finally {
    await pool.close();
  }
}
