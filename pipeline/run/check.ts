import type { CheckReport } from "../../schemas/reports.js";
import type { CheckedFiling } from "../../workers/check-source.js";
import { discover, type Found } from "../load/files/discover.js";
import { emptyFiling } from "../load/files/refusal.js";
import { statusesIn } from "../register/status.js";
import { recordKey } from "../support/identity.js";
import { jobOf, poolOptionsOf, type CheckOptions, readOptionsOf } from "./options.js";
import { Failure, Pool } from "./pool.js";
import { ReadingQueue } from "./reading-queue.js";
import { RunTotals } from "./run-totals.js";

const FAILING_LISTED = 10;

/** Finds the findings and problems that `examine` would report, and writes nothing. */
export async function check(options: CheckOptions): Promise<CheckReport> {
  const job = await jobOf(options);
  const found = discover(options.paths);
  const pool = new Pool(poolOptionsOf(options));
  const queue = new ReadingQueue();

  async function checked(source: Found): Promise<CheckedFiling[]> {
    if ("remark" in source) return [{ ...emptyFiling(source.source, source.remark), networks: [] }];
    const done = await queue.add(source, () =>
      pool.run("check", {
        source,
        reading: readOptionsOf(job),
        settings: job,
        mostFailing: FAILING_LISTED,
      }),
    );
    return done instanceof Failure
      ? checked({ source: source.source, remark: done.remarkThat("The input was not read") })
      : done;
  }
  try {
    const totals = new RunTotals(Infinity);
    const all = await Promise.all(found.map(checked));
    all.forEach((filings, i) => {
      for (const filing of filings) {
        totals.addFiling(filing, found[i]?.givenFolder);
        for (const { summary } of filing.networks) totals.addNetwork(summary);
      }
    });
    const { counts, current, problems, records } = totals.finish(job);
    const failing = all
      .flat()
      .flatMap(({ networks }) => networks.flatMap((one) => one.failing))
      .filter(({ source, network, grp_id }) => {
        const record = records.get(recordKey(source, network));
        return record !== undefined && statusesIn(record)(grp_id) === "current";
      });
    const unfavourable = failing.filter((one) => one.finding_if_confirmed === "unfavourable");
    return {
      counts,
      current,
      failing: [...new Set([...unfavourable, ...failing])].slice(0, FAILING_LISTED),
      problems,
    };
  } finally {
    await pool.close();
  }
}
