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

/** The first that differ, with those of hopeless groups before the rest. */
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
  const isHopeless = ({ failing }: (typeof all)[number]): number =>
    Number(failing.finding_if_confirmed === "unfavourable");
  const alike = listsBy(
    all.sort((a, b) => isHopeless(b) - isHopeless(a)),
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
    return {
      ...named,
      networks: notices.map((notice) => {
        const examination = examineNotice(notice, settings);
        return {
          summary: summaryOf(
            { ...examination, parameters: settings.parameters },
            settings.confirmed,
            Infinity,
          ),
          failing: failingIn(examination, task.mostFailing),
        };
      }),
    };
  });
}
