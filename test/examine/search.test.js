import fc from "fast-check";
import { expect, test } from "vitest";
import { antennaOf } from "../../pipeline/examine/limits/antenna.js";
import { DEFAULT_PARAMETERS, limits, resolveParameters } from "../../pipeline/index.js";
import { ANTENNA_LIBRARY } from "../../pipeline/itu/antenna-library.js";
import { sweepFor } from "../sweep.js";

const hundredths = (min, max) =>
  fc.integer({ min: Math.round(min * 100), max: Math.round(max * 100) }).map((n) => n / 100);

/** Rows that ascend to `endDeg`, each with values of its own, so that they step up and down. */
const rowsTo = (endDeg, key, values) =>
  fc
    .tuple(
      fc.uniqueArray(hundredths(0.01, endDeg - 1), { maxLength: 6 }),
      fc.array(values, { minLength: 7, maxLength: 7 }),
    )
    .map(([degs, all]) =>
      [...degs.sort((a, b) => a - b), endDeg].map((deg, i) => ({ [key]: deg, ...all[i] })),
    );

const mask = fc.record({
  refBandwidthMhz: fc.constantFrom(1, 14),
  rows: rowsTo(
    90,
    "upToDeg",
    fc.record({
      baseDbwM2: hundredths(-140, -95),
      dbPerDecade: hundredths(-20, 25),
      dbPerDeg: fc.oneof(fc.constant(0), hundredths(-1, 1)),
    }),
  ).map(([first, ...rest]) => [{ ...first, dbPerDecade: 0 }, ...rest]),
});

const overrides = fc.record(
  {
    altitudesKm: fc.array(hundredths(0.01, 20), { minLength: 1, maxLength: 3 }),
    angleStepDeg: fc.constantFrom(0.07, 0.25, 1),
    minElevationDeg: fc.oneof(hundredths(0, 5), hundredths(0, 90)),
    gasPath: fc.constantFrom("straight", "refracted"),
    gasLoss: fc.constantFrom(true, true, false),
    s580: fc.constantFrom("bureau", "envelope"),
    masks: fc.record({ table5: mask, table6: mask }),
    fuselage: rowsTo(
      90,
      "upToDeg",
      fc.record({ baseDb: hundredths(0, 30), dbPerDeg: hundredths(-0.5, 1) }),
    ),
    patterns: rowsTo(180, "offAxisDeg", fc.record({ gainDbi: hundredths(-20, 35) })).map(
      (points) => ({
        own: [{ offAxisDeg: 0, gainDbi: 35 }, ...points],
      }),
    ),
  },
  {
    requiredKeys: [
      "altitudesKm",
      "angleStepDeg",
      "minElevationDeg",
      "gasPath",
      "gasLoss",
      "s580",
      "patterns",
    ],
  },
);

const filed = fc.record({
  pattern: fc.constantFrom(...Object.keys(ANTENNA_LIBRARY), "own", "own", "own"),
  gain: hundredths(15, 58),
  coefa: hundredths(20, 36),
  coefb: hundredths(-10, 30),
  coefc: hundredths(0, 40),
  coefd: hundredths(-10, 30),
  phi1: hundredths(0.5, 60),
});

function largestGapDb(parameters, sweep, frequencyGhz, { gain, ...rest }) {
  const expectedDbw = sweep(frequencyGhz, antennaOf({ gain, ...rest }, parameters).curve);
  const { rows } = limits({ ...rest, gainDbi: gain, frequencyGhz }, parameters);
  return Math.max(...rows.map((row, j) => Math.abs(row.pj_dbw - expectedDbw[j])));
}

test("the search equals the sweep over random patterns, gains, bands, elevations, paths and masks", () => {
  const property = fc.property(
    overrides,
    filed,
    fc.array(fc.oneof(hundredths(27.5, 29.5), hundredths(1, 100)), { minLength: 1, maxLength: 3 }),
    (given, antenna, frequenciesGhz) => {
      const parameters = resolveParameters({ ...given, rules: { bandsMhz: [[1000, 100000]] } });
      // The second gain often has the same side lobes, whose angles the search then takes over.
      const antennas = [antenna, { ...antenna, gain: antenna.gain + 1.3 }];
      fc.pre(antennas.every((one) => "curve" in antennaOf(one, parameters)));
      const sweep = sweepFor(parameters);
      // Each frequency starts from the bounds that those before it have left.
      frequenciesGhz.forEach((ghz, i) => {
        for (const one of i === 0 ? antennas : [antenna])
          expect(largestGapDb(parameters, sweep, ghz, one)).toBeLessThan(1e-6);
      });
    },
  );
  fc.assert(property, { numRuns: 100 });
});

test("the search equals the sweep of all 16 × 9,001 paths", () => {
  const antenna = { pattern: "REC-580", gain: 44 };
  expect(
    largestGapDb(DEFAULT_PARAMETERS, sweepFor(DEFAULT_PARAMETERS), 28.1, antenna),
  ).toBeLessThan(1e-6);
});

// From 1 to 3 km the lowest P_j,n lies in a flat trough, which moves with the frequency.
test.each([
  ["the middle of the band", 6372, [28.5, 27.5, 29.5, 28.51]],
  ["the oxygen line", 6373, [60, 28, 22.2]],
  ["a window", 6374, [10, 22.2, 29.5, 60]],
])("bounds that were made in %s hold at other frequencies", (_, earthRadiusKm, frequenciesGhz) => {
  // A radius of its own gives each case a new search, whose reference is its first frequency.
  const parameters = resolveParameters({
    earthRadiusKm,
    altitudesKm: [1, 2.99],
    rules: { bandsMhz: [[1000, 100000]] },
  });
  const [sweep, antenna] = [sweepFor(parameters), { pattern: "REC-580", gain: 44 }];
  for (const ghz of frequenciesGhz)
    expect(largestGapDb(parameters, sweep, ghz, antenna)).toBeLessThan(1e-7);
});
