import { examinedFrequencyGhz as underRules } from "./rules.js";
import { RESOLUTION_169 } from "./s2158-tables.js";

/** The class of an aeronautical earth station in motion. */
export const AIRCRAFT_CLASS = "UO";

export const examinedFrequencyGhz = (
  assignedMhz: readonly number[],
  bandwidthKhz: number | null,
): number | null => underRules(assignedMhz, bandwidthKhz, RESOLUTION_169);
