import type { CsvRecord } from "../store/csv-records.js";
import type { FinishedResults } from "../store/finished-results.js";
import { total } from "../support/counts.js";
import { derivedOrigin } from "../support/identity.js";
import { listsBy } from "../support/lists.js";

/** One filed group of a run, gathered from its CSV files. */
export interface GroupRows {
  /** Names the group in any run. */
  readonly key: string;
  readonly finding: CsvRecord;
  readonly emissions: readonly CsvRecord[];
  /** The rows of its derived group, if it has one. */
  readonly derived: readonly CsvRecord[];
  /** Its P_j by altitude. Groups with the same table share one map. */
  readonly pjDbw: ReadonlyMap<number, number> | undefined;
}

export async function groupsOf(folder: FinishedResults): Promise<GroupRows[]> {
  const [findings, emissions] = [
    await folder.records("findings"),
    await folder.records("emissions"),
  ];
  const derived = listsBy(await folder.records("derived"), (row) =>
    [row.origin, row.ntc_id, row.grp_id].join("\0"),
  );
  const tables = new Map<string | undefined, Map<number, number>>();
  for (const [id, rows] of listsBy(await folder.records("limits"), (row) => row.table_id ?? "")) {
    tables.set(id, new Map(rows.map((row) => [Number(row.altitude_km), Number(row.pj_dbw)])));
  }

  // The rows do not give a notice's origin, but they come network by network, as run.json lists them.
  const at = { finding: 0, emission: 0 };
  return folder.run.networks.flatMap((network) => {
    const own = emissions.slice(at.emission, (at.emission += total(network.emissions)));
    const byGroup = listsBy(own, (row) => row.grp_id ?? "");
    const keyOf = (id = ""): string =>
      [derivedOrigin(network.source, network), network.ntc_id, id].join("\0");
    return findings.slice(at.finding, (at.finding += total(network.groups))).map((finding) => ({
      key: keyOf(finding.grp_id),
      finding,
      emissions: byGroup.get(finding.grp_id ?? "") ?? [],
      derived: derived.get(keyOf(finding.derived_grp_id)) ?? [],
      pjDbw: tables.get(finding.table_id),
    }));
  });
}
