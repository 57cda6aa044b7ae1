import { summaryOf, type NetworkSummary } from "../pipeline/examine/network-summary.js";
import { examineNotice, type ExaminationSettings } from "../pipeline/examine/network.js";
import type { FoundSource } from "../pipeline/load/files/discover.js";
import { underSource } from "../pipeline/load/files/source-identity.js";
import { readFiles } from "../pipeline/load/read-files.js";
import type { ReadOptions } from "../pipeline/load/source.js";
import type { Filing } from "../schemas/filing.js";

export interface CheckedFiling extends Omit<Filing, "notices"> {
  readonly networks: NetworkSummary[];
}

/** Reads and examines a source, and writes nothing. */
export async function check(task: {
  source: FoundSource;
  reading: ReadOptions;
  settings: Omit<ExaminationSettings, "source">;
}): Promise<CheckedFiling[]> {
  const filings = await readFiles(task.source, task.reading);
  return filings.map((filing) => {
    const { notices, ...named } = underSource(filing, task.source);
    const settings = { ...task.settings, source: named.source };
    return {
      ...named,
      networks: notices.map((notice) =>
        summaryOf(examineNotice(notice, settings), settings.confirmed, Infinity),
      ),
    };
  });
}
