import { describe, expect, test } from "vitest";
import { spectrumOf } from "../../pipeline/itu/p676-absorption.js";
import { slantPaths } from "../../pipeline/itu/p676-slant-path.js";
import { referenceAir } from "../../pipeline/itu/p835-atmosphere.js";

const lossDb = (gasPath, frequencyGhz, altitudeKm, deltaDeg) =>
  slantPaths({ gasPath, altitudesKm: [altitudeKm], earthRadiusKm: 6371 })(frequencyGhz)(
    deltaDeg,
  )[0];

describe("ITU-R Study Group 3 validation examples, as given in ITU-Rpy", () => {
  const air = {
    dryPressureHpa: 1013.25,
    temperatureK: 288.15,
    vapourPressureHpa: (7.5 * 288.15) / 216.7,
  };
  test.each([
    [22, 0.0131302229653917, 0.17420703333692],
    [28, 0.0186963749523936, 0.0830595852543436],
    [29, 0.0199992301102188, 0.0764944885652176],
    [60, 14.6234747964861, 0.154841840636247],
    [183, 0.0127339088358709, 27.6650083141665],
  ])("specific attenuation at %d GHz", (frequencyGhz, oxygenDbPerKm, waterDbPerKm) => {
    const found = spectrumOf(air)(frequencyGhz);
    expect(found.oxygenDbPerKm / oxygenDbPerKm).toBeCloseTo(1, 9);
    expect(found.waterDbPerKm / waterDbPerKm).toBeCloseTo(1, 9);
  });
});

// US Standard Atmosphere 1976, on which P.835 rests, by geometric height.
test.each([
  [0, 288.15, 1013.25],
  [5, 255.676, 540.48],
  [10, 223.252, 265.0],
  [15, 216.65, 121.11],
  [20, 216.65, 55.293],
])("the air at %d km is that of the standard atmosphere", (heightKm, temperatureK, pressureHpa) => {
  const air = referenceAir(heightKm);
  expect(air.temperatureK).toBeCloseTo(temperatureK, 2);
  expect((air.dryPressureHpa + air.vapourPressureHpa) / pressureHpa).toBeCloseTo(1, 3);
});

test("the atmosphere refuses a height that it does not model", () => {
  expect(() => referenceAir(20.1)).toThrow(RangeError);
});

// NTIA's P.528 library takes total pressure for dry pressure, so it reads up to 1.6 % high.
test.each([
  [27.5, 0.01, 0, 1.398636796],
  [27.5, 4, 1, 7.92133328],
  [29.5, 2.99, 0.3, 11.14715526],
  [29.5, 15, 0, 16.86869126],
  [29.5, 15, 90, 0.2281671528],
])(
  "NTIA's refracted path at %d GHz to %d km at %d°",
  (frequencyGhz, altitudeKm, deltaDeg, gasDb) => {
    expect(
      Math.abs(lossDb("refracted", frequencyGhz, altitudeKm, deltaDeg) / gasDb - 1),
    ).toBeLessThan(0.02);
  },
);

test.each([0, 0.3, 5])("the straight path at %d° equals an integral along the line", (deltaDeg) => {
  const [radiusKm, altitudeKm, steps] = [6371, 9, 3000];
  const riseKm = radiusKm * Math.sin((deltaDeg * Math.PI) / 180);
  const lengthKm = Math.sqrt(riseKm ** 2 + altitudeKm * (2 * radiusKm + altitudeKm)) - riseKm;
  let sumDb = 0;
  for (let n = 0.5; n < steps; n++) {
    const alongKm = (n * lengthKm) / steps;
    const heightKm = Math.sqrt(radiusKm ** 2 + alongKm ** 2 + 2 * alongKm * riseKm) - radiusKm;
    const { oxygenDbPerKm, waterDbPerKm } = spectrumOf(referenceAir(heightKm))(28);
    sumDb += ((oxygenDbPerKm + waterDbPerKm) * lengthKm) / steps;
  }
  expect(lossDb("straight", 28, altitudeKm, deltaDeg)).toBeCloseTo(sumDb, 3);
});

test.each(["straight", "refracted"])("on the %s path the loss never rises with δ", (gasPath) => {
  const loss = slantPaths({ gasPath, altitudesKm: [0.001, 3, 20], earthRadiusKm: 10_000 })(27.5);
  const lossesDb = Array.from({ length: 901 }, (_, n) => loss(n / 10));
  const rises = lossesDb
    .slice(1)
    .filter((now, n) => now.some((db, j) => !(db <= lossesDb[n][j] + 1e-10)));
  expect(rises).toEqual([]);
});
