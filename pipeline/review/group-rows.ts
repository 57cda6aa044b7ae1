import { byNetwork, type CsvRecord } from "../store/csv-records.js";
import type { FinishedResults } from "../store/finished-results.js";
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

/** The cells of a derived group's row that a run of any release gives alike. */
function derivedCells(row: CsvRecord, ignoreSource: boolean): CsvRecord {
  const ignored = ignoreSource ? ["origin", "wic_no"] : [];
  return Object.fromEntries(
    Object.entries(row).filter(([column, cell]) => cell !== "" && !ignored.includes(column)),
  );
}

/** @param ignoreSource Names a group by its notice and id alone, and leaves out superseded records. */
export async function groupsOf(
  folder: FinishedResults,
  ignoreSource: boolean,
): Promise<GroupRows[]> {
  const { networks } = folder.run;
  const [findings, emissions] = [await folder.csv("findings"), await folder.csv("emissions")];
  const derived = listsBy(await folder.csv("derived"), (row) =>
    [row.origin, row.ntc_id, row.grp_id].join("\0"),
  );
  const tables = new Map<string | undefined, Map<number, number>>();
  for (const [id, rows] of listsBy(await folder.csv("limits"), (row) => row.table_id)) {
    tables.set(id, new Map(rows.map((row) => [Number(row.altitude_km), Number(row.pj_dbw)])));
  }

  const [findingRows, emissionRows] = [
    byNetwork(findings, networks, "groups"),
    byNetwork(emissions, networks, "emissions"),
  ];
  return networks
    .filter(({ status }) => !ignoreSource || status === "current")
    .flatMap((network) => {
      const byGroup = listsBy(emissionRows.get(network) ?? [], (row) => row.grp_id);
      const keyOf = (id = ""): string =>
        [derivedOrigin(network.source, network), network.ntc_id, id].join("\0");
      return (findingRows.get(network) ?? []).map((finding) => ({
        key: ignoreSource ? sourcelessKey(finding) : keyOf(finding.grp_id),
        finding,
        emissions: byGroup.get(finding.grp_id) ?? [],
        derived: (derived.get(keyOf(finding.derived_grp_id)) ?? []).map((row) =>
          derivedCells(row, ignoreSource),
        ),
        pjDbw: tables.get(finding.table_id),
      }));
    });
}

export const sourcelessKey = ({
  ntc_id = "",
  grp_id = "",
}: {
  ntc_id?: string;
  grp_id?: string;
}): string => `${ntc_id}\0${grp_id}`;
