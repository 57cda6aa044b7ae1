import type { Network } from "../../schemas/filing.js";
import type { RegisterRecord } from "../../schemas/register.js";
import type { GroupName } from "../../schemas/reports.js";
import type { NetworkResult } from "../../schemas/result.js";
import type { NetworkEntry, StoredRun } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { byNetwork, ownCsvRecords } from "../store/csv-records.js";
import type { OutputFolder } from "../store/output-folder.js";
import { resultJsonPath } from "../store/paths.js";
import { circularOf, identityOf } from "../support/identity.js";
import { listsBy } from "../support/lists.js";

/** Gives the ids of a network's groups that were unfavourable in the last run, as far as can be read. */
function lastUnfavourable(
  folder: OutputFolder,
  last: StoredRun,
): (entry: NetworkEntry) => (string | undefined)[] {
  const bytes = folder.lastResult(RESULT_FILES.findings);
  const rows = bytes && byNetwork(ownCsvRecords(bytes), last.networks, "groups");
  // Someone may have saved findings.csv from Excel, which must not raise the alarm again.
  const fromJson = ({ folder: name }: NetworkEntry): NetworkResult["groups"] => {
    const json = folder.lastResult(resultJsonPath(name, last.formats.includes("json")));
    return json === undefined ? [] : (JSON.parse(json.toString()) as NetworkResult).groups;
  };
  return (entry) =>
    (rows?.get(entry) ?? fromJson(entry)).flatMap(({ grp_id, finding }) =>
      finding === "unfavourable" ? [grp_id] : [],
    );
}

/** A draft is matched within its source, or with one whose source is gone, as after a renaming. */
const keyIn = (source: string | null, network: Network): string =>
  JSON.stringify([circularOf(network) === null ? source : "", identityOf(network)]);

/** The current groups that are unfavourable, and were not so in the results that the folder holds. */
export function newlyUnfavourableIn(
  folder: OutputFolder,
  records: readonly RegisterRecord[],
): GroupName[] {
  const last = folder.lastRun;
  const sources = new Set(records.map(({ source }) => source));
  const held = listsBy(
    last?.networks.filter(
      ({ status, groups }) => status === "current" && groups.unfavourable > 0,
    ) ?? [],
    (entry) => keyIn(sources.has(entry.source) ? entry.source : null, entry),
  );
  const idsOf = last && held.size > 0 ? lastUnfavourable(folder, last) : () => [];
  return records.flatMap(({ source, network, status, results }) => {
    if (status !== "current" || !results?.counts.groups.unfavourable) return [];
    const before = held.get(keyIn(source, network)) ?? held.get(keyIn(null, network));
    const known = new Set(before?.flatMap(idsOf));
    const { ids, findings } = results.groups;
    return ids
      .filter((id, i) => findings[i] === "unfavourable" && !known.has(id))
      .map((grp_id) => ({ source, ntc_id: network.ntc_id, sat_name: network.sat_name, grp_id }));
  });
}
