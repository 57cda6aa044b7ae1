import type { GroundPfd, PfdPanel } from "../../../schemas/curves.js";
import type { GroupResult, LimitTable, NetworkResult } from "../../../schemas/result.js";
import { isUnderTable5 } from "../../itu/s2158-power.js";
import { breakpointsDeg, pfdLimitDbwM2 } from "../../itu/s2158-tables.js";
import { budget } from "./budget.js";
import { Table7ByElevation, type Table7 } from "./table7.js";

const LEAST_DEG = 0.01;
const POINTS = 56;

function panelsOf(table: LimitTable, group: GroupResult, table7: Table7): PfdPanel[] {
  const { parameters } = table7;
  const pathLoss = table7.search.pathLoss(table.frequency_ghz);
  const evenDeg = Array.from(
    { length: POINTS },
    (_, n) => LEAST_DEG * (90 / LEAST_DEG) ** (n / POINTS),
  );

  const panel = (name: PfdPanel["mask"]): PfdPanel[] => {
    const mask = parameters.masks[name];
    const under = [...table.rows.entries()].filter(
      ([, row]) => isUnderTable5(parameters.masks, row.altitude_km) === (name === "table5"),
    );
    const shown = under.filter((_, i) => i === 0 || i === under.length - 1);
    const bindingDeg = shown.map(([, row]) => row.delta_deg);
    const deltasDeg = [...evenDeg, 90, ...breakpointsDeg(parameters.masks), ...bindingDeg]
      .filter((deg) => deg >= LEAST_DEG)
      .sort((a, b) => a - b);
    const lossesDb = deltasDeg.map(pathLoss);

    const curves = shown.map(([j, row]) => {
      const station = group.stations[group.binding_stations[j] ?? -1];
      const antenna = station && table7.antenna(station);
      if (!antenna || !("curve" in antenna)) throw new RangeError("Table 7 names no antenna");
      const altitudeKm = row.altitude_km;
      // The pfd is under its limit by as much as P_j is under that path's P_j,n.
      const pfdDbwM2 = deltasDeg.map((deltaDeg, n) => {
        const gasDb = lossesDb[n]?.[j] ?? NaN;
        const path = budget(parameters, { altitudeKm, deltaDeg, gasDb }, antenna.curve);
        return path.pfd_dbw_m2 - (path.pj_dbw - row.pj_dbw);
      });
      return {
        altitudeKm,
        pfdDbwM2,
        bindingDeltaDeg: row.delta_deg,
        bindingPfdDbwM2: row.pfd_dbw_m2,
      };
    });
    const limitDbwM2 = deltasDeg.map((deg) => pfdLimitDbwM2(mask, deg));
    const { refBandwidthMhz } = mask;
    return curves.length === 0
      ? []
      : [{ mask: name, refBandwidthMhz, deltasDeg, limitDbwM2, curves }];
  };
  return [...panel("table5"), ...panel("table6")];
}

/**
 * For each Table 7, the pfd at the ground from the lowest and highest altitude under each mask,
 * with the antennas of the first group that has that table.
 */
export function groundPfdPanels(result: NetworkResult): Map<string, GroundPfd> {
  const table7 = new Table7ByElevation(result.parameters);
  const tables = new Map(result.tables.map((table) => [table.table_id, table]));
  const panels = new Map<string, GroundPfd>();
  for (const group of result.groups) {
    const table = tables.get(group.table_id ?? "");
    if (table !== undefined && !panels.has(table.table_id))
      panels.set(table.table_id, { group, panels: panelsOf(table, group, table7.of(group)) });
  }
  return panels;
}
