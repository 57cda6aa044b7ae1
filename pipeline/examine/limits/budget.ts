import type { Parameters } from "../../../schemas/parameters.js";
import type { LimitRow } from "../../../schemas/result.js";
import { gainDbi, type GainCurve } from "../../itu/gain-curve.js";
import { groundPath, spreadingLossDb } from "../../itu/geometry.js";
import { fuselageLossDb, maskAt, pfdLimitDbwM2 } from "../../itu/s2158-tables.js";

/** S.2158-0 Annex § 3.3 iii) a): P_j,n on one path, with each of its terms. */
export function budget(
  parameters: Parameters,
  path: { altitudeKm: number; deltaDeg: number; gasDb: number },
  curve: GainCurve,
): LimitRow {
  const { altitudeKm, deltaDeg, gasDb } = path;
  const mask = maskAt(parameters.masks, altitudeKm);
  const { gammaDeg, distanceKm } = groundPath(altitudeKm, deltaDeg, parameters.earthRadiusKm);
  const pfdDbwM2 = pfdLimitDbwM2(mask, deltaDeg);
  const spreadingDb = spreadingLossDb(distanceKm);
  const fuselageDb = fuselageLossDb(parameters.fuselage, gammaDeg);
  const antennaDbi = gainDbi(curve, gammaDeg + parameters.minElevationDeg);
  return {
    altitude_km: altitudeKm,
    ref_bandwidth_mhz: mask.refBandwidthMhz,
    pj_dbw: pfdDbwM2 + spreadingDb + fuselageDb + gasDb - antennaDbi,
    delta_deg: deltaDeg,
    gamma_deg: gammaDeg,
    distance_km: distanceKm,
    pfd_dbw_m2: pfdDbwM2,
    spreading_db: spreadingDb,
    fuselage_db: fuselageDb,
    gas_db: gasDb,
    gain_dbi: antennaDbi,
  };
}
