import { worstLobe, type FarLobe } from "../../schemas/far-lobe.js";
import type { Group } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import type { Remark } from "../../schemas/problem.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../schemas/result.js";
import { Memo } from "../support/memo.js";
import { examinedAntennas, remarkAt } from "./group-stations.js";
import type { KnownAntenna } from "./limits/antenna.js";
import { farLobeCheck, type FarLobeWarning } from "./limits/far-lobe.js";
import { Table7ByElevation } from "./limits/table7.js";
import { SharedRemarks } from "./warnings.js";

// Which groups have a Table 7 that is not safe to fly by. A result stores one problem for each
// pattern, so whatever shows a group's limits asks here.

/** A group's worst far lobe, with the index of the station that has it. */
export type StationLobe = FarLobe & FarLobeWarning & { readonly station: number };

/** Finds far lobes, and checks each antenna against each Table 7 once. */
export class FarLobes {
  readonly #checks = new Memo<KnownAntenna, ReturnType<typeof farLobeCheck>>();

  /** @param antennas By the index of the station. */
  of(
    antennas: ReadonlyMap<number, KnownAntenna>,
    table: LimitTable,
    parameters: Parameters,
  ): StationLobe | null {
    const lobes: StationLobe[] = [];
    for (const [station, antenna] of antennas) {
      const check = this.#checks.get(antenna, () => farLobeCheck(antenna, parameters));
      const lobe = check(table.frequency_ghz, table);
      if (lobe !== null) lobes.push({ ...lobe, station, pattern: antenna.name });
    }
    return worstLobe(lobes);
  }
}

/** Gives a function from a group of this result to its far lobe, if it has one. */
export function farLobesIn({
  parameters,
  tables,
}: Pick<NetworkResult, "parameters" | "tables">): (group: GroupResult) => StationLobe | null {
  const [byElevation, lobes] = [new Table7ByElevation(parameters), new FarLobes()];
  const tablesById = new Map(tables.map((table) => [table.table_id, table]));
  return (group) => {
    const [table, table7] = [tablesById.get(group.table_id ?? ""), byElevation.of(group)];
    return table ? lobes.of(examinedAntennas(group, table7), table, table7.parameters) : null;
  };
}

/** One warning for each pattern, with the group for which it is worst and the count of the others. */
export function farLobeWarnings(found: readonly { filed: Group; lobe: StationLobe }[]): Remark[] {
  const shared = new SharedRemarks();
  for (const { filed, lobe } of found.toSorted((a, b) => b.lobe.excessDb - a.lobe.excessDb))
    shared.add(lobe.pattern, filed.grp_id, remarkAt(filed.stations[lobe.station]?.location, lobe));
  return shared.all;
}
