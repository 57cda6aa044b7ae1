import type { Parameters } from "../../../schemas/parameters.js";
import type { LimitTable } from "../../../schemas/result.js";
import { outwardEnvelope } from "../../itu/gain-curve.js";
import { Memo } from "../../support/memo.js";
import type { AntennaRemark, KnownAntenna } from "./antenna.js";
import { searchFor } from "./search.js";

const TOLERANCE_DB = 0.5;

export type FarLobeWarning = AntennaRemark & { readonly excessDb: number };

/**
 * Gives a function from a frequency to a warning, if Table 7 allows this antenna over 0.5 dB more
 * than holds in every azimuth. Like Table 7, it computes each frequency once.
 * A group with several antennas gives its own Table 7, which another of them may keep safe.
 */
export function farLobeCheck(
  antenna: KnownAntenna,
  parameters: Parameters,
): (frequencyGhz: number, table?: LimitTable) => FarLobeWarning | null {
  const { curve, riseDb } = outwardEnvelope(antenna.curve, parameters.minElevationDeg);
  if (riseDb <= TOLERANCE_DB) return () => null;

  function warningAt(frequencyGhz: number, table?: LimitTable): FarLobeWarning | null {
    const search = searchFor(parameters);
    const safe = search.rows(frequencyGhz, curve, parameters);
    const { km, excessDb } = (table?.rows ?? search.rows(frequencyGhz, antenna.curve, parameters))
      .map((row, j) => ({ km: row.altitude_km, excessDb: row.pj_dbw - (safe[j]?.pj_dbw ?? NaN) }))
      .reduce((most, one) => (one.excessDb > most.excessDb ? one : most));
    if (excessDb <= TOLERANCE_DB) return null;
    const message =
      `the gain of ${antenna.name} rises again away from the axis. Table 7 looks only in the azimuth of the beam, ` +
      `and allows ${excessDb.toFixed(1)} dB more than is safe in every azimuth, at ${km} km and ${parameters.minElevationDeg}° of elevation. ` +
      "Findings keep to Table 7. Fly by the power table of aesim schedule, which holds in every azimuth.";
    return { code: "far-lobe", field: "pattern", message, excessDb };
  }
  const warnings = new Memo<string | number, FarLobeWarning | null>();
  return (frequencyGhz, table) =>
    warnings.get(table?.table_id ?? frequencyGhz, () => warningAt(frequencyGhz, table));
}
