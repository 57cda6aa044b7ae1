import type { CsvRecord } from "../store/csv-records.js";
import type { FinishedResults } from "../store/finished-results.js";
import { groupsInCsv, storedGroups, type StoredGroup } from "../store/stored-groups.js";
import { derivedOrigin } from "../support/identity.js";
import { listsBy } from "../support/lists.js";

/** One filed group of a run, gathered from its CSV files. */
export interface GroupRows extends StoredGroup {
  /** The rows of its derived group, if it has one. */
  readonly derived: readonly CsvRecord[];
  /** Its P_j by altitude. Groups with the same table share one map. */
  readonly pjDbw: ReadonlyMap<number, number> | undefined;
}

/** These say which record and group a row belongs to, and not what is filed. */
const PLACE_COLUMNS = ["origin", "ntc_id", "wic_no", "grp_id", "status"];

/** The cells of a derived group's row that a run of any release gives alike. */
const derivedCells = (row: CsvRecord): CsvRecord =>
  Object.fromEntries(
    Object.entries(row).filter(([column, cell]) => cell !== "" && !PLACE_COLUMNS.includes(column)),
  );

export async function groupsOf(folder: FinishedResults): Promise<GroupRows[]> {
  const derived = listsBy(await folder.csv("derived"), (row) =>
    [row.origin, row.ntc_id, row.grp_id].join("\0"),
  );
  const tables = new Map<string | null | undefined, Map<number, number>>();
  for (const [id, rows] of listsBy(await folder.csv("limits"), (row) => row.table_id))
    tables.set(id, new Map(rows.map((row) => [Number(row.altitude_km), Number(row.pj_dbw)])));
  const [findings, emissions] = [await folder.csv("findings"), await folder.csv("emissions")];
  return storedGroups(groupsInCsv(folder.run.networks, findings, emissions)).map((held) => {
    const { source, network } = held.record;
    const key = [derivedOrigin(source, network), network.ntc_id, held.group.derived_grp_id];
    return {
      ...held,
      derived: derived.get(key.join("\0"))?.map(derivedCells) ?? [],
      pjDbw: tables.get(held.group.table_id),
    };
  });
}
