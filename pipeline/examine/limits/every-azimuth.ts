import type { Parameters } from "../../../schemas/parameters.js";
import type { LimitRow } from "../../../schemas/result.js";
import { cornersDeg, outwardEnvelope, type GainCurve } from "../../itu/gain-curve.js";
import { arrivalAngleDeg } from "../../itu/geometry.js";
import { AngleSearch, type Absorption } from "./angle-search.js";
import type { KnownAntenna } from "./antenna.js";
import { budget } from "./budget.js";
import { searchFor } from "./search.js";

// Table 7 looks only in the azimuth of the beam, where a path is γ + ε off the axis. In any other
// azimuth the same path is further off, so the highest gain from γ + ε outward covers them all.

const BESIDE_DEG = 1e-6;

const NO_ABSORPTION: Absorption = { shares: [], db: () => 0 };

/** The γ just either side of each step or bend in the fuselage loss and the pattern, ascending. */
function cornerGammasDeg(curve: GainCurve, { fuselage, minElevationDeg }: Parameters): number[] {
  return [
    ...fuselage.map((row) => row.upToDeg),
    ...cornersDeg(curve).map((deg) => deg - minElevationDeg),
  ]
    .flatMap((deg) => [deg - BESIDE_DEG, deg + BESIDE_DEG])
    .filter((deg) => deg > 0 && deg < 90)
    .sort((a, b) => a - b);
}

/**
 * P_j for every azimuth, at each altitude. A corner may lie between two of Table 7's arrival
 * angles, and P_j,n may be lowest there, so the corners are searched as well.
 */
export function everyAzimuthRows(
  frequencyGhz: number,
  antenna: KnownAntenna,
  parameters: Parameters,
): LimitRow[] {
  const search = searchFor(parameters);
  const { curve } = outwardEnvelope(antenna.curve, parameters.minElevationDeg);
  const gammasDeg = cornerGammasDeg(curve, parameters);
  const lossesDb = search.pathLoss(frequencyGhz);

  return search.rows(frequencyGhz, curve, parameters).map((stepped, j) => {
    const altitudeKm = stepped.altitude_km;
    const deltasDeg = gammasDeg
      .map((deg) => arrivalAngleDeg(altitudeKm, deg, parameters.earthRadiusKm))
      .filter((deg) => deg !== null)
      .concat(90);
    const gas = { shares: [], db: (angle: number) => lossesDb(deltasDeg[angle] ?? NaN)[j] ?? NaN };
    const angle = new AngleSearch(deltasDeg, j, curve, parameters, NO_ABSORPTION).bindingAngle(gas);
    const path = { altitudeKm, deltaDeg: deltasDeg[angle] ?? NaN, gasDb: gas.db(angle) };
    const atCorner = budget(parameters, path, curve);
    return atCorner.pj_dbw < stepped.pj_dbw ? atCorner : stepped;
  });
}
