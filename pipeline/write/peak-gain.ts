import type { Parameters } from "../../schemas/parameters.js";
import type { GroupResult } from "../../schemas/result.js";
import { gainTableAt } from "../itu/gain-tables.js";
import { elevationDegOf } from "../itu/rules.js";

/**
 * What turns the Table 7 of these groups into an e.i.r.p. that holds for each of their stations.
 * Infinity if none was examined.
 */
export function lowestPeakGainDbi(groups: readonly GroupResult[], parameters: Parameters): number {
  const peaksDbi = new Map<string, number>();
  for (const group of groups) {
    const elevationDeg = elevationDegOf(group, parameters);
    for (const { examined_as: name, gain } of group.stations) {
      const key = `${elevationDeg} ${gain ?? ""} ${name ?? ""}`;
      if (name === null || gain === null || peaksDbi.has(key)) continue;
      peaksDbi.set(key, gainTableAt(name, gain, elevationDeg, parameters)?.peakDbi ?? gain);
    }
  }
  return Math.min(...peaksDbi.values());
}
