// The plain sweep of S.2158-0 Annex § 3.3: every altitude at every angle, with nothing pruned. It is the
// reference for the search, both for its values and for its speed.
import { gainDbi } from "../pipeline/itu/gain-curve.js";
import { groundPath, spreadingLossDb } from "../pipeline/itu/geometry.js";
import { spectrumOf } from "../pipeline/itu/p676-absorption.js";
import { referenceAir, refractiveIndex } from "../pipeline/itu/p835-atmosphere.js";
import { fuselageLossDb, maskAt, pfdLimitDbwM2 } from "../pipeline/itu/s2158-tables.js";

function anglesDeg({ angleStepDeg, masks }) {
  const steps = Math.ceil(90 / angleStepDeg);
  const even = Array.from({ length: steps }, (_, n) => Number((n * angleStepDeg).toFixed(9)));
  const ends = [...masks.table5.rows, ...masks.table6.rows].map((row) => row.upToDeg);
  return [...even, ...ends, ...ends.map((deg) => deg + 1e-9)].filter((deg) => deg <= 90);
}

/** From a frequency, a function from δ to the absorption between the ground and this altitude. */
function pathTo(altitudeKm, { earthRadiusKm, gasPath }) {
  const layers = [];
  for (let bottomKm = 0; bottomKm < altitudeKm;) {
    const topKm = Math.min(bottomKm + 1e-4 * Math.exp(layers.length / 100), altitudeKm);
    const air = referenceAir((bottomKm + topKm) / 2);
    const n = gasPath === "refracted" ? refractiveIndex(air) : 1;
    layers.push({
      innerKm: earthRadiusKm + bottomKm,
      outerKm: earthRadiusKm + topKm,
      n,
      spectrum: spectrumOf(air),
    });
    bottomKm = topKm;
  }
  return (frequencyGhz) => {
    const dbPerKm = layers
      .map(({ spectrum }) => spectrum(frequencyGhz))
      .map((one) => one.oxygenDbPerKm + one.waterDbPerKm);
    return (deltaDeg) => {
      const groundKm = layers[0].n * earthRadiusKm * Math.cos((deltaDeg * Math.PI) / 180);
      let sumDb = 0;
      for (let i = 0; i < layers.length; i++) {
        const { innerKm, outerKm, n } = layers[i];
        const c = Math.min(groundKm / n, innerKm);
        sumDb +=
          dbPerKm[i] *
          (Math.sqrt(outerKm * outerKm - c * c) - Math.sqrt(innerKm * innerKm - c * c));
      }
      return sumDb;
    };
  };
}

/** Gives a function from a frequency and an antenna to P_j at each altitude. */
export function sweepFor(parameters) {
  const { altitudesKm, earthRadiusKm, masks, fuselage, minElevationDeg } = parameters;
  const deltasDeg = anglesDeg(parameters);
  const paths = altitudesKm.map((km) => pathTo(km, parameters));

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
          (parameters.gasLoss ? gasDb(deltaDeg) : 0) -
          gainDbi(curve, gammaDeg + minElevationDeg);
        lowestDbw = Math.min(lowestDbw, pjnDbw);
      }
      return lowestDbw;
    });
}
