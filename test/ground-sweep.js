// The pfd on the ground under an aircraft, from vectors in three dimensions. It checks the schedule,
// so it shares no geometry, mask, fuselage or pattern with the product. Only the specific
// attenuation of the air is borrowed, which test/itu checks against the ITU's own examples.
import { spectrumOf } from "../pipeline/itu/p676-absorption.js";
import { referenceAir } from "../pipeline/itu/p835-atmosphere.js";

const EARTH_KM = 6371;
const rad = (deg) => (deg * Math.PI) / 180;
const deg = (radians) => (radians * 180) / Math.PI;
const log = Math.log10;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const angleDeg = (a, b) => deg(Math.acos(Math.max(-1, Math.min(1, dot(a, b)))));
const steps = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

/** Resolution 169, Annex 3, Part II: the limit in dB(W/m²), and the bandwidth that it is in. */
function resolution169(altitudeKm, arrivalDeg) {
  if (altitudeKm <= 3) {
    if (arrivalDeg <= 0.01) return [-136.2, 1];
    if (arrivalDeg <= 0.3) return [-132.4 + 1.9 * log(arrivalDeg), 1];
    if (arrivalDeg <= 1) return [-127.7 + 11 * log(arrivalDeg), 1];
    return [arrivalDeg <= 12.4 ? -127.7 + 18 * log(arrivalDeg) : -108, 1];
  }
  if (arrivalDeg <= 0.01) return [-124.7, 14];
  if (arrivalDeg <= 0.3) return [-120.9 + 1.9 * log(arrivalDeg), 14];
  if (arrivalDeg <= 1) return [-116.2 + 11 * log(arrivalDeg), 14];
  if (arrivalDeg <= 2) return [-116.2 + 18 * log(arrivalDeg), 14];
  return [arrivalDeg <= 8 ? -117.9 + 23.7 * log(arrivalDeg) : -96.5, 14];
}

/** Table 4 of Rec. ITU-R S.2158-0. */
function table4Db(belowDeg) {
  if (belowDeg <= 10) return 3.5 + 0.25 * belowDeg;
  if (belowDeg <= 34) return -2 + 0.79 * belowDeg;
  return belowDeg <= 50 ? 3.75 + 0.625 * belowDeg : 35;
}

/** Straight lines through [angle, dB] points. */
export const through = (points) => (offDeg) => {
  const i = Math.max(
    1,
    points.findIndex(([at]) => at >= offDeg),
  );
  const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
  return y0 + ((y1 - y0) * (offDeg - x0)) / (x1 - x0);
};

/** dB/km at any height, between values 10 m apart. */
function airAt(frequencyGhz) {
  const dbPerKm = steps(0, 20, 2000).map((km) => {
    const { oxygenDbPerKm, waterDbPerKm } = spectrumOf(referenceAir(km))(frequencyGhz);
    return oxygenDbPerKm + waterDbPerKm;
  });
  return (km) => {
    const at = Math.max(0, km) * 100;
    const i = Math.min(Math.floor(at), 1999);
    return dbPerKm[i] + (at - i) * (dbPerKm[i + 1] - dbPerKm[i]);
  };
}

const ARRIVALS_DEG = [
  ...steps(0, 1, 100),
  ...steps(1, 20, 1500),
  ...steps(20, 90, 1500),
  ...[0.01, 0.3, 1, 2, 8, 12.4].map((edge) => edge + 1e-8),
];
const AZIMUTHS_DEG = steps(0, 180, 90);

/**
 * The ground under an aircraft at (0, 0, R + H), whose beam points along +x. It gives a function
 * from an antenna and a carrier to the most by which the pfd exceeds its limit anywhere, in dB.
 */
export function groundUnder(altitudeKm, options = {}) {
  const { frequencyGhz = 29.5, hasAir = true } = options;
  const { limit = resolution169, fuselageDb = table4Db } = options;
  const air = hasAir ? airAt(frequencyGhz) : () => 0;
  const aircraft = [0, 0, EARTH_KM + altitudeKm];

  // Points of the ground on the x–z plane. The arc to each is found by halving.
  const sight = (arc) => {
    const up = [Math.sin(arc), 0, Math.cos(arc)];
    const line = up.map((part, i) => part * EARTH_KM - aircraft[i]);
    const km = Math.hypot(...line);
    const down = line.map((part) => part / km);
    return { km, down, arrivalDeg: deg(Math.asin(Math.min(1, -dot(down, up)))) };
  };
  const paths = ARRIVALS_DEG.map((wantedDeg) => {
    let [near, far] = [0, 0.1];
    for (let n = 0; n < 60; n++) {
      if (sight((near + far) / 2).arrivalDeg > wantedDeg) near = (near + far) / 2;
      else far = (near + far) / 2;
    }
    const { km, down, arrivalDeg } = sight(near);
    // Simpson's rule along the line.
    const airDb = steps(0, km, 200).reduce((sum, along, i) => {
      const heightKm = Math.hypot(down[0] * along, aircraft[2] + down[2] * along) - EARTH_KM;
      return sum + ((i % 200 === 0 ? 1 : 2 + 2 * (i % 2)) * air(heightKm) * km) / 600;
    }, 0);
    const spreadingDb = 10 * log(4 * Math.PI * (1000 * km) ** 2);
    const lossDb = spreadingDb + airDb + fuselageDb(deg(Math.asin(Math.min(1, -down[2]))));
    return { down, lossDb, limit: limit(altitudeKm, arrivalDeg) };
  });
  const turns = AZIMUTHS_DEG.map((one) => [Math.cos(rad(one)), Math.sin(rad(one))]);

  return ({ gainDbi, elevationDeg, densityDbwHz, bandwidthMhz }) => {
    const beam = [Math.cos(rad(elevationDeg)), 0, Math.sin(rad(elevationDeg))];
    let mostDb = -Infinity;
    for (const {
      down,
      lossDb,
      limit: [limitDb, inMhz],
    } of paths) {
      const powerDbw = densityDbwHz + 10 * log(1e6 * Math.min(bandwidthMhz, inMhz));
      for (const [cos, sin] of turns) {
        const offDeg = angleDeg(beam, [down[0] * cos, down[0] * sin, down[2]]);
        mostDb = Math.max(mostDb, powerDbw + gainDbi(offDeg) - lossDb - limitDb);
      }
    }
    return mostDb;
  };
}
