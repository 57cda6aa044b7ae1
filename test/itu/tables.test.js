import { describe, expect, test } from "vitest";
import { emissionBandwidthMhz } from "../../pipeline/itu/designator.js";
import { groundPath, lowestElevationDeg } from "../../pipeline/itu/geometry.js";
import { examinedFrequencyGhz } from "../../pipeline/itu/rules.js";
import {
  RESOLUTION_169,
  fuselageLossDb,
  maskAt,
  pfdLimitDbwM2,
  TABLE_4,
  TABLES_5_AND_6,
} from "../../pipeline/itu/s2158-tables.js";

// Worked by hand from the printed rows, with log 0.3 = −0.522879, log 2 = 0.301030,
// log 8 = 0.903090 and log 12.4 = 1.093422.
describe("S.2158-0 as printed, at each breakpoint and just above it", () => {
  test.each([
    ["table5", 0.01, -136.2, -136.2],
    ["table5", 0.3, -133.39347, -133.45167],
    ["table5", 1, -127.7, -127.7],
    ["table5", 12.4, -108.01841, -108],
    ["table6", 0.01, -124.7, -124.7],
    ["table6", 0.3, -121.89347, -121.95167],
    ["table6", 1, -116.2, -116.2],
    ["table6", 2, -110.78146, -110.76559],
    ["table6", 8, -96.49677, -96.5],
  ])("%s at %d°", (name, deltaDeg, atDb, aboveDb) => {
    expect(pfdLimitDbwM2(TABLES_5_AND_6[name], deltaDeg)).toBeCloseTo(atDb, 4);
    expect(pfdLimitDbwM2(TABLES_5_AND_6[name], deltaDeg + 1e-9)).toBeCloseTo(aboveDb, 4);
  });

  // Where two rows meet without a step, only the slopes on either side tell them apart.
  test.each([
    [0, -136.2, -124.7],
    [0.009, -136.2, -124.7],
    [0.011, -136.12135, -124.62135],
    [0.9, -128.20333, -116.70333],
    [1.1, -126.95493, -115.45493],
    [90, -108, -96.5],
  ])("Tables 5 and 6 at %d°", (deltaDeg, table5Db, table6Db) => {
    expect(pfdLimitDbwM2(TABLES_5_AND_6.table5, deltaDeg)).toBeCloseTo(table5Db, 4);
    expect(pfdLimitDbwM2(TABLES_5_AND_6.table6, deltaDeg)).toBeCloseTo(table6Db, 4);
  });

  test.each([
    [0, 3.5],
    [10, 6],
    [10 + 1e-9, 5.9],
    [34, 24.86],
    [34 + 1e-9, 25],
    [49.9, 34.9375],
    [50, 35],
    [50.1, 35],
    [90, 35],
  ])("Table 4 at %d°", (gammaDeg, lossDb) =>
    expect(fuselageLossDb(TABLE_4, gammaDeg)).toBeCloseTo(lossDb, 6),
  );

  test("exactly 3 km takes Table 5", () => {
    expect([3, 3 + 1e-9].map((km) => maskAt(TABLES_5_AND_6, km).refBandwidthMhz)).toEqual([1, 14]);
  });

  test.each([-0.1, 90.1, NaN])("no row holds at %d°", (deg) => {
    expect(() => fuselageLossDb(TABLE_4, deg)).toThrow(RangeError);
  });
});

test("the path is the tangent at 0° and the vertical at 90°", () => {
  expect(groundPath(10, 0, 6371).distanceKm).toBeCloseTo(Math.sqrt(6381 ** 2 - 6371 ** 2), 7);
  expect(groundPath(0.01, 90, 6371)).toEqual({ gammaDeg: 90, distanceKm: 0.01 });
});

test.each([
  ["the example's area", 13, [23.55, 63.55, -9.72, 30.28]],
  ["an area across 180°", 176, [-40, 45, 140, -150]],
  ["an area that holds the far side", 0, [-20, 30, 170, -170]],
  ["the whole Earth", 50, [-90, 90, -180, 180]],
  ["an area beyond the horizon", 0, [-10, 60, 100, 120]],
])(
  "the lowest elevation over %s equals a search with vectors",
  (_, satelliteDeg, [south, north, west, east]) => {
    const rad = (deg) => (deg * Math.PI) / 180;
    const widthDeg = east >= west ? east - west : east - west + 360;
    let lowestDeg = 90;
    for (let i = 0; i <= 200; i++) {
      for (let k = 0; k <= 360; k++) {
        const [lat, lon] = [
          rad(south + ((north - south) * i) / 200),
          rad(west + (widthDeg * k) / 360 - satelliteDeg),
        ];
        const up = [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
        const ray = [42164 - 6371 * up[0], -6371 * up[1], -6371 * up[2]];
        const sine = ray.reduce((sum, km, axis) => sum + km * up[axis], 0) / Math.hypot(...ray);
        lowestDeg = Math.min(lowestDeg, (Math.asin(Math.max(sine, -1)) * 180) / Math.PI);
      }
    }
    const area = { srv_lat_min: south, srv_lat_max: north, srv_lon_min: west, srv_lon_max: east };
    expect(lowestElevationDeg(satelliteDeg, area, 6371)).toBeCloseTo(lowestDeg, 1);
  },
);

test.each([
  ["H002", 2e-9],
  ["25H3", 25.3e-6],
  ["400H", 400e-6],
  ["12K5", 0.0125],
  ["128KG7W--", 0.128],
  ["1M25", 1.25],
  ["202M", 202],
  ["5G65", 5650],
  ["----SNSOR", null],
  ["6M0G7W", null],
  ["M500G7W", null],
  ["0M00G7W", null],
  ["H000", null],
  ["6M0", null],
  ["6000G7W", null],
])("Radio Regulations Appendix 1: %s is %s MHz", (designator, bandwidthMhz) => {
  expect(emissionBandwidthMhz(designator)).toBe(bandwidthMhz);
});

test.each([
  [[29_625], 250_000, null],
  [[29_624.999], 250_000, 29.5],
  [[27_375], 250_000, null],
  [[27_375.001], 250_000, 27.5],
  [[29_500.1], 200, null],
  [[27_500], null, 27.5],
  [[29_500], null, 29.5],
  [[29_500.001], null, null],
  [[29_875, 28_350.5, 27_625], 250_000, 28.3505],
])(
  "assignments %j, %s kHz wide, are examined at %s GHz",
  (assignedMhz, bandwidthKhz, frequencyGhz) => {
    expect(examinedFrequencyGhz(assignedMhz, bandwidthKhz, RESOLUTION_169)).toBe(frequencyGhz);
  },
);
