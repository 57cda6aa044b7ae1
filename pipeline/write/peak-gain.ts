import type { Parameters } from "../../schemas/parameters.js";
import type { GroupResult } from "../../schemas/result.js";
import { gainTableAt } from "../itu/gain-tables.js";
import { elevationDegOf } from "../itu/rules.js";

/**
 * What turns the Table 7 of these groups into an e.i.r.p. that holds for each of their stations.
 * Infinity if none was examined.
 */
export function lowestPeakGainDbi(groups: readonly GroupResult[], parameters: Parameters): number {
  let lowestDbi = Infinity;
  for (const group of groups) {
    for (const { examined_as: name, gain } of group.stations) {
      if (name === null || gain === null) continue;
      const table = gainTableAt(name, gain, elevationDegOf(group, parameters), parameters);
      lowestDbi = Math.min(lowestDbi, table?.peakDbi ?? gain);
    }
  }
  return lowestDbi;
}
