// The plain sweep of S.2158-0 Annex § 3.3: every altitude at every angle, with nothing pruned. It is the
// reference for the search, both for its values and for its speed.
import { gainDbi } from "../dist/pipeline/itu/gain-curve.js";
import { groundPath, spreadingLossDb } from "../dist/pipeline/itu/geometry.js";
import { slantPaths } from "../dist/pipeline/itu/p676-slant-path.js";
import { fuselageLossDb, maskAt, pfdLimitDbwM2 } from "../dist/pipeline/itu/s2158-tables.js";

function anglesDeg({ angleStepDeg, masks }) {
  const steps = Math.ceil(90 / angleStepDeg);
  const even = Array.from({ length: steps }, (_, n) => Number((n * angleStepDeg).toFixed(9)));
  const ends = [...masks.table5.rows, ...masks.table6.rows].map((row) => row.upToDeg);
  return [...even, ...ends, ...ends.map((deg) => deg + 1e-9)].filter((deg) => deg <= 90);
}

/** Gives a function from a frequency and an antenna to P_j at each altitude. */
export function sweepFor(parameters) {
  const { altitudesKm, earthRadiusKm, masks, fuselage, minElevationDeg } = parameters;
  const deltasDeg = anglesDeg(parameters);
  const paths = altitudesKm.map((km) => slantPaths({ ...parameters, altitudesKm: [km] }));

  return (frequencyGhz, curve) =>
    altitudesKm.map((altitudeKm, j) => {
      const gasDb = paths[j](frequencyGhz);
      let lowestDbw = Infinity;
      for (const deltaDeg of deltasDeg) {
        const { gammaDeg, distanceKm } = groundPath(altitudeKm, deltaDeg, earthRadiusKm);
        const pjnDbw =
          pfdLimitDbwM2(maskAt(masks, altitudeKm), deltaDeg) +
          spreadingLossDb(distanceKm) +
          fuselageLossDb(fuselage, gammaDeg) +
          gasDb(deltaDeg)[0] -
          gainDbi(curve, gammaDeg + minElevationDeg);
        lowestDbw = Math.min(lowestDbw, pjnDbw);
      }
      return lowestDbw;
    });
}
