import { summaryOf, type NetworkSummary } from "../pipeline/examine/network-summary.js";
import {
  examineNotice,
  type ExaminationSettings,
  type Examination,
} from "../pipeline/examine/network.js";
import { findingIfConfirmed } from "../pipeline/itu/s2158-power.js";
import type { FoundSource } from "../pipeline/load/files/discover.js";
import { underSource } from "../pipeline/load/files/source-identity.js";
import { readFiles } from "../pipeline/load/read-files.js";
import type { ReadOptions } from "../pipeline/load/source.js";
import { listsBy } from "../pipeline/support/lists.js";
import type { Filing } from "../schemas/filing.js";
import type { FailingEmission } from "../schemas/reports.js";

export interface CheckedFiling extends Omit<Filing, "notices"> {
  readonly networks: { summary: NetworkSummary; failing: FailingEmission[] }[];
}

/** The first failing emissions, without repeats. Those of groups that would be unfavourable lead. */
function failingIn({ source, network, groups }: Examination, most: number): FailingEmission[] {
  const all = groups.flatMap(({ grp_id, table_id, emissions }) => {
    const finding_if_confirmed = findingIfConfirmed(emissions);
    return emissions
      .filter((one) => (one.if_confirmed ?? one.outcome) === "fail")
      .map((emission) => ({
        table_id,
        failing: { source, network, grp_id, finding_if_confirmed, emission },
      }));
  });
  const isUnfavourable = ({ failing }: (typeof all)[number]): number =>
    Number(failing.finding_if_confirmed === "unfavourable");
  const alike = listsBy(
    all.sort((a, b) => isUnfavourable(b) - isUnfavourable(a)),
    ({ table_id, failing: { emission } }) =>
      [table_id, emission.design_emi, emission.pwr_ds_min, emission.pwr_ds_max].join(),
  );
  return [...alike.values()].slice(0, most).flatMap(([first]) => first?.failing ?? []);
}

/** Reads and examines a source, and writes nothing. */
export async function check(task: {
  source: FoundSource;
  reading: ReadOptions;
  settings: Omit<ExaminationSettings, "source">;
  mostFailing: number;
}): Promise<CheckedFiling[]> {
  const filings = await readFiles(task.source, task.reading);
  return filings.map((filing) => {
    const { notices, ...named } = underSource(filing, task.source);
    const settings = { ...task.settings, source: named.source };
    const networks = notices.map((notice) => {
      const result = { ...examineNotice(notice, settings), parameters: settings.parameters };
      const summary = summaryOf(result, settings.confirmed, Infinity);
      return { summary, failing: failingIn(result, task.mostFailing) };
    });
    return { ...named, networks };
  });
}
