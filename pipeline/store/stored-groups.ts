import type {
  EmissionBrief,
  GroupBrief,
  NamedRecord,
  RegisterGroup,
} from "../../schemas/register.js";
import type { NetworkEntry } from "../../schemas/run.js";
import type { Finding, Outcome, Status } from "../../schemas/vocabulary.js";
import { listedGroupsOf } from "../register/modifications.js";
import { statusesIn } from "../register/status.js";
import { groupKey, recordKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { byNetwork, type CsvRecord } from "./csv-records.js";

// The groups of a result folder of any release, as the register has them.

export interface StoredGroup extends RegisterGroup {
  readonly status: Status;
}

export type GroupsByNetwork = ReadonlyMap<NetworkEntry, readonly GroupBrief[]>;

export function groupsInCsv(
  networks: readonly NetworkEntry[],
  findings: readonly CsvRecord[],
  emissions: readonly CsvRecord[],
): GroupsByNetwork {
  const emissionRows = byNetwork(emissions, networks, "emissions");
  return new Map(
    [...byNetwork(findings, networks, "groups")].map(([entry, rows]) => {
      const byGroup = listsBy(emissionRows.get(entry) ?? [], ({ grp_id }) => grp_id);
      const groups = rows.map((row): GroupBrief => ({
        grp_id: row.grp_id ?? "",
        tgt_grp_id: row.tgt_grp_id,
        finding: row.finding as Finding,
        table_id: row.table_id || null,
        derived_grp_id: row.derived_grp_id || null,
        emissions: JSON.stringify(
          (byGroup.get(row.grp_id) ?? []).map((one): EmissionBrief => [
            one.seq_no ?? "",
            one.outcome as Outcome,
            one.lowest_altitude_km ? Number(one.lowest_altitude_km) : null,
            (one.if_confirmed || null) as Outcome | null,
          ]),
        ),
      }));
      return [entry, groups];
    }),
  );
}

/** A folder states each group's status, but not what it replaces, so the register works that out. */
export function storedGroups(networks: GroupsByNetwork): StoredGroup[] {
  const records = [...networks].map(([network, groups]) => ({
    source: network.source,
    network,
    groups,
  }));
  const keyOf = ({ source, network }: NamedRecord, id: string): string =>
    groupKey(recordKey(source, network), id);
  const replaced = new Map(
    listedGroupsOf(records).map((one) => [keyOf(one.record, one.id), one.replaces]),
  );
  return records.flatMap(({ groups, ...record }) => {
    const statusOf = statusesIn(record.network);
    return groups.map((group) => {
      const replaces = replaced.get(keyOf(record, group.grp_id));
      return { record, group, replaces, status: statusOf(group.grp_id) };
    });
  });
}
