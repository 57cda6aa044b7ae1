import { describe, expect, test } from "vitest";
import { examineNetwork, limits, PRESETS, schedule } from "../../pipeline/index.js";
import { groundUnder, through } from "../ground-sweep.js";

/** The sweep sums the air along the line, and the product over layers. */
const AIR_DB = 0.001;
const log = Math.log10;

// The side lobes of 37.5 dBi under S.580, from docs/method.md.
const SIZE_DB = 10 * log(Math.sqrt(10 ** 3.75 / 0.7) / Math.PI);
const s580Dbi = (deg) => Math.max(52 - SIZE_DB - 25 * log(deg), 10 - SIZE_DB);
const S580 = { gainDbi: 37.5, pattern: "S.580", bandwidthMhz: 6 };

// Synthetic patterns.
const FALLING = [[0, 36], [3, 20], [10, 5], [40, -12], [180, -20]]; // prettier-ignore
const lobeAt = (deg) => [...FALLING.slice(0, 4), [deg - 5, -12], [deg, 12], [deg + 5, -12], [180, -20]]; // prettier-ignore
const pointsOf = (pairs) => pairs.map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi }));
const own = (pairs) => ({ patterns: { OWN: pointsOf(pairs) } });
const OWN = { gainDbi: 36, pattern: "OWN", bandwidthMhz: 20 };

/** For each row, the most by which the ground is over its limit. */
function excessesDb({ rows }, gainDbi, options) {
  const altitudesKm = [...new Set(rows.map((row) => row.altitude_km))];
  const grounds = new Map(altitudesKm.map((km) => [km, groundUnder(km, options)]));
  return rows.map((row) =>
    grounds.get(row.altitude_km)({
      gainDbi,
      elevationDeg: row.elevation_deg,
      densityDbwHz: row.density_dbw_hz,
      bandwidthMhz: row.bandwidth_mhz,
    }),
  );
}

function expectSafeAndTight(excesses) {
  expect(Math.max(...excesses)).toBeLessThan(AIR_DB);
  expect(Math.min(...excesses) + 0.1).toBeGreaterThan(0);
}

describe("against a sweep of the ground in three dimensions", () => {
  const grid = { altitudeKm: [0.01, 3, 3.001, 10.668, 20], elevationDeg: [5, 25, 90] };

  test.each([6, 50])("a %d MHz carrier is within the limits, and 0.1 dB more is not", (mhz) => {
    expectSafeAndTight(excessesDb(schedule({ ...S580, ...grid, bandwidthMhz: mhz }), s580Dbi));
  });

  test("likewise for a gain table, a fuselage and other limits", () => {
    const fuselage = [{ upToDeg: 90, baseDb: 0, dbPerDeg: 0.1 }];
    const parameters = { ...PRESETS["fcc-25.228"], ...own(FALLING), fuselage };
    const excesses = excessesDb(schedule({ ...OWN, ...grid }, parameters), through(FALLING), {
      hasAir: false,
      fuselageDb: (deg) => 0.1 * deg,
      limit: (_, deg) => [Math.min(-132 + 0.5 * deg, -112), 1],
    });
    expectSafeAndTight(excesses);
  });

  test.each([70, 150])("a lobe at %d° is within them, and under Table 7 is not", (lobeDeg) => {
    const pattern = lobeAt(lobeDeg);
    const query = { ...OWN, altitudeKm: [2.99, 4, 12], elevationDeg: [10, 40] };
    const planned = schedule(query, own(pattern));
    expect(Math.max(...excessesDb(planned, through(pattern)))).toBeLessThan(AIR_DB);

    const { rows } = limits({ gainDbi: 36, pattern: "OWN" }, { ...own(pattern), altitudesKm: [4] });
    const byTable7 = { elevationDeg: 10, densityDbwHz: rows[0].pj_dbw - 10 * log(14e6) };
    const carrier = { ...byTable7, gainDbi: through(pattern), bandwidthMhz: 20 };
    expect(groundUnder(4)(carrier)).toBeGreaterThan(5);
  });

  test("a reference pattern that steps up at 70° is within them", () => {
    const s1855Dbi = (deg) => (deg <= 30.2 ? 32 - 25 * log(deg) : deg <= 70 ? -5 : 0);
    const query = { ...S580, pattern: "S.1855", altitudeKm: [1, 8], elevationDeg: [10, 40] };
    expect(Math.max(...excessesDb(schedule(query), s1855Dbi))).toBeLessThan(AIR_DB);
  });

  test("a carrier under 1 MHz is held to the density of a whole megahertz up to 3 km", () => {
    const query = { ...S580, bandwidthMhz: 0.5, altitudeKm: [3, 4], elevationDeg: 10 };
    const [low, high] = excessesDb(schedule(query), s580Dbi);
    expect(low).toBeCloseTo(10 * log(0.5), 2);
    expect(high).toBeCloseTo(0, 2);
  });
});

test("a notch in the fuselage between two arrival angles binds, at any angleStepDeg", () => {
  const flat = { gasLoss: false, fuselage: [{ upToDeg: 90, baseDb: 60, dbPerDeg: 0 }] };
  const notch = { upToDeg: 30.004, baseDb: 0, dbPerDeg: 0 };
  const fuselage = [{ ...flat.fuselage[0], upToDeg: 30.003 }, notch, ...flat.fuselage];
  const query = { ...S580, pattern: "ND-EARTH", altitudeKm: 0.01, elevationDeg: 10 };
  const [row] = schedule(query, { ...flat, fuselage, angleStepDeg: 10 }).rows;
  // From 10 m the ground is flat, and 20 m away at 30°, where the limit is −108 dB(W/m²) in 1 MHz.
  expect(row.eirp_density_dbw_hz).toBeCloseTo(-108 + 10 * log(4 * Math.PI * 20 ** 2) - 60, 2);
});

test("by default it has Table 7's altitudes and values, and each 10° from the minimum", () => {
  const { rows, remarks } = schedule(S580);
  const table7 = limits(S580).rows;
  expect(remarks).toEqual([]);
  expect(rows).toHaveLength(9 * 16);
  table7.forEach(({ altitude_km, pj_dbw }, j) => {
    const exactDbwHz = pj_dbw - (altitude_km <= 3 ? 60 : 10 * log(6e6));
    const exact = {
      density_dbw_hz: exactDbwHz,
      eirp_density_dbw_hz: exactDbwHz + 37.5,
      eirp_dbw: exactDbwHz + 37.5 + 10 * log(6e6),
    };
    expect(rows[j]).toMatchObject({ altitude_km, elevation_deg: 10, bandwidth_mhz: 6 });
    for (const [key, db] of Object.entries(exact)) {
      expect(db - rows[j][key]).toBeGreaterThan(-1e-9);
      expect(db - rows[j][key]).toBeLessThan(0.001);
    }
  });
  const { elevations } = schedule({ ...S580, altitudeKm: 1 }, { minElevationDeg: 65 });
  expect(elevations.map((one) => one.elevation_deg)).toEqual([65, 70, 80, 90]);
});

test.each(["S.580", "S.1855", "ND-EARTH"])(
  "under %s the power never falls with altitude or elevation, so the lower row and column hold",
  (pattern) => {
    const altitudeKm = [3, 3.0001, ...Array.from({ length: 100 }, (_, i) => 0.001 * 1.105 ** i)];
    const grid = { altitudeKm, elevationDeg: [5, 10, 11, 60] };
    const { rows } = schedule({ ...S580, pattern, bandwidthMhz: 14, ...grid });
    const falls = rows.filter((row, i) => {
      const lower = [i % 102 === 0 ? undefined : rows[i - 1], rows[i - 102]];
      return lower.some((other) => other?.eirp_dbw > row.eirp_dbw);
    });
    expect(falls).toEqual([]);
  },
);

test("a carrier must be alone only in a reference bandwidth that is wider and is used", () => {
  const aloneIn = (bandwidthMhz, altitudeKm) =>
    schedule({ ...S580, bandwidthMhz, altitudeKm, elevationDeg: 10 }).alone_in_mhz;
  expect([aloneIn(6, [1, 4]), aloneIn(14, [1, 4]), aloneIn(6, 3), aloneIn(0.5, 3)]).toEqual([
    14,
    null,
    null,
    1,
  ]);
});

test("the lower of the given gain and the table's peak gives the e.i.r.p.", () => {
  const addedDb = (gainDbi) => {
    const [row] = schedule({ ...OWN, gainDbi, altitudeKm: 5, elevationDeg: 10 }, own(FALLING)).rows;
    return Number((row.eirp_density_dbw_hz - row.density_dbw_hz).toFixed(2));
  };
  expect([35, 36, 37.5].map(addedDb)).toEqual([35, 36, 36]);
});

describe("a far lobe", () => {
  const codesOf = (remarks) => remarks.map(({ code }) => code);
  const group = (grp_id) => ({
    grp_id,
    freq_mhz: [29_500],
    stations: [{ gain: 36, pattern: "OWN" }],
    emissions: [{ design_emi: "20M0G7W--", pwr_ds_min: -70, pwr_ds_max: -50 }],
  });

  test("gets one warning everywhere, and changes no table or finding", () => {
    const examined = (pattern) =>
      examineNetwork({ groups: [group("1"), group("2")] }, { parameters: own(pattern) });
    const [lobed, plain] = [examined(lobeAt(150)), examined([...FALLING.slice(0, 4), [180, -12]])];
    expect([lobed.groups, lobed.tables]).toEqual([plain.groups, plain.tables]);
    expect([codesOf(lobed.problems), plain.problems]).toEqual([["far-lobe"], []]);
    expect(codesOf(limits(OWN, own(lobeAt(150))).remarks)).toEqual(["far-lobe"]);
    expect(codesOf(schedule(OWN, own(lobeAt(150))).remarks)).toEqual(["far-lobe"]);
  });

  test("is told with the count of the groups that share it, whatever their gains", () => {
    const groups = [group("1"), { ...group("2"), stations: [{ gain: 37, pattern: "OWN" }] }];
    const { problems } = examineNetwork({ groups }, { parameters: own(lobeAt(150)) });
    expect(problems.map(({ message }) => message.split(":")[0])).toEqual(["Group 1 and 1 more"]);
  });

  test("is no danger where another station keeps the group's table under it", () => {
    const stations = [...group("1").stations, { gain: 36, pattern: "ND-EARTH" }];
    const groups = [{ ...group("1"), stations }];
    const { problems, tables } = examineNetwork({ groups }, { parameters: own(lobeAt(150)) });
    expect([tables.length, problems]).toEqual([1, []]);
  });

  test.each([
    [0.45, []],
    [0.55, ["far-lobe"]],
  ])("of %d dB over a level pattern gives %j", (db, codes) => {
    const pattern = [[0, 36], [5, 0], [170, 0], [180, db]]; // prettier-ignore
    expect(codesOf(limits(OWN, own(pattern)).remarks)).toEqual(codes);
  });
});

test.each([
  [{ altitudeKm: [5, 20.1] }, /altitude is "20.1".*km, from 0.001 to 20/],
  [{ altitudeKm: 0 }, /altitude is "0"/],
  [{ altitudeKm: { from: 1, to: 20, step: 0.01 } }, /up to 500 altitudes/],
  [{ elevationDeg: 91 }, /elevation is "91"/],
  [{ bandwidthMhz: undefined }, /bandwidth is .*MHz/],
  [{ bandwidthMhz: 6e6 }, /bandwidth is "6000000"/],
  [{ altitudeFt: 3000 }, /Write altitudeKm/],
  [{ pattern: "OWN" }, /ends at 120°.*Add rows up to 180°/],
])("%j is refused, with the remedy", (change, message) => {
  const short = own([...FALLING.slice(0, 4), [120, -20]]);
  expect(() => schedule({ ...S580, elevationDeg: 10, ...change }, short)).toThrow(message);
});
