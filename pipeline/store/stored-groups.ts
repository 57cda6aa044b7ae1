import type { EmissionBrief, GroupBrief, HeldGroup, NamedRecord } from "../../schemas/register.js";
import type { NetworkEntry } from "../../schemas/run.js";
import type { Finding, Outcome, Status } from "../../schemas/vocabulary.js";
import { Modifications } from "../register/modifications.js";
import { byNotice } from "../register/records.js";
import { statusesIn } from "../register/status.js";
import { circularOf, groupKey, namesTarget, recordKey } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { byNetwork, type CsvRecord } from "./csv-records.js";

// The groups of a result folder of any release, as the register has them.

export interface StoredGroup extends HeldGroup {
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

/** The folder states each group's status. Which group replaces which is worked out again. */
export function storedGroups(networks: GroupsByNetwork): StoredGroup[] {
  const records = [...networks].map(([network, groups]) => ({
    source: network.source,
    network,
    groups,
    listed: {
      ids: { "in-scope": groups.map(({ grp_id }) => grp_id) },
      targets: groups.flatMap(({ grp_id, tgt_grp_id }): [string, string][] =>
        namesTarget(tgt_grp_id) ? [[grp_id, tgt_grp_id]] : [],
      ),
    },
  }));
  const published = records.filter(({ network }) => circularOf(network) !== null);
  const latest = byNotice(published, () => false).flatMap((notice) => notice.latest);
  const keyOf = ({ source, network }: NamedRecord, id: string): string =>
    groupKey(recordKey(source, network), id);
  const forebears = new Map(
    new Modifications(latest).groups.map((one) => [keyOf(one.record, one.id), one.forebears]),
  );
  return records.flatMap(({ source, network, groups }) => {
    const [record, statusOf] = [{ source, network }, statusesIn(network)];
    return groups.map((group) => ({
      record,
      group,
      forebears: forebears.get(keyOf(record, group.grp_id)),
      status: statusOf(group.grp_id),
    }));
  });
}
