import { expect, test } from "vitest";
import {
  CannotRunError,
  DEFAULT_PARAMETERS,
  limits,
  resolveParameters,
} from "../../pipeline/index.js";

const pjDbw = (parameters) =>
  limits({ gainDbi: 37.5, pattern: "S.580" }, parameters).rows.map((row) => row.pj_dbw);
const shiftsDb = (parameters) =>
  pjDbw(parameters).map((dbw, j) => Number((dbw - pjDbw({})[j]).toFixed(3)));
const point = (offAxisDeg) => ({ offAxisDeg, gainDbi: 0 });

test.each([
  [{ gaspath: "refracted" }, /unknown parameter "gaspath"/],
  [{ gasPath: "bent" }, /gasPath is "bent"/],
  [{ minElevationDeg: 91 }, /minElevationDeg is "91": must be a number from 0 to 90/],
  [{ minElevationDeg: "10" }, /minElevationDeg/],
  [{ earthRadiusKm: 6371000 }, /earthRadiusKm/],
  [{ angleStepDeg: 0 }, /angleStepDeg/],
  [{ altitudesKm: [1, 20.5] }, /altitudesKm\.1/],
  [{ altitudesKm: [] }, /altitudesKm/],
  [{ frequencyGhz: 29500 }, /frequencyGhz/],
  [{ s580: true }, /s580/],
  [{ antennaEfficiency: 70 }, /antennaEfficiency/],
  [{ passRule: "" }, /passRule/],
  [{ singleEmission: "yes" }, /singleEmission/],
  [
    { fuselage: [{ upToDeg: 50, baseDb: 0, dbPerDeg: 0 }] },
    /fuselage: the rows must ascend by upToDeg and end at 90/,
  ],
  [{ masks: { table7: {} } }, /masks: unknown key "table7"/],
  [
    {
      masks: {
        table5: { refBandwidthMhz: 1, rows: [{ upToDeg: 90, baseDbwM2: -120, dbPerDecade: 5 }] },
      },
    },
    /masks\.table5\.rows: the first row/,
  ],
  [{ patterns: { own: [point(0), point(90)] } }, /patterns\.own: the points must ascend/],
  [
    { patterns: { "S.580": [point(0), point(180)] } },
    /patterns\.S\.580: that name means APEREC015V01/,
  ],
  [[], /the parameters/],
  [null, /the parameters/],
])("%j is refused by name", (overrides, message) => {
  expect(() => resolveParameters(overrides)).toThrow(CannotRunError);
  expect(() => resolveParameters(overrides)).toThrow(message);
});

test("altitudes are put in order, and each is examined once", () => {
  expect(resolveParameters({ altitudesKm: [20, 3, 3, 0.5] }).altitudesKm).toEqual([0.5, 3, 20]);
});

test("a fuselage that loses 3 dB more raises every P_j by 3 dB", () => {
  const fuselage = DEFAULT_PARAMETERS.fuselage.map((row) => ({ ...row, baseDb: row.baseDb + 3 }));
  expect(new Set(shiftsDb({ fuselage }))).toEqual(new Set([3]));
});

test("a Table 6 that is 2 dB tighter lowers P_j above 3 km alone", () => {
  const { table6 } = DEFAULT_PARAMETERS.masks;
  const rows = table6.rows.map((row) => ({ ...row, baseDbwM2: row.baseDbwM2 - 2 }));
  expect(shiftsDb({ masks: { table6: { ...table6, rows } } })).toEqual([
    0,
    0,
    0,
    0,
    ...Array(12).fill(-2),
  ]);
});

test("an efficiency of 0.6 raises P_j by 5 log(0.7 / 0.6)", () => {
  expect(new Set(shiftsDb({ antennaEfficiency: 0.6 }))).toEqual(new Set([0.335]));
});

test("even a coarse step finds the minimum just past 0.3°", () => {
  const { rows } = limits(
    { gainDbi: 37.5, pattern: "S.580" },
    { angleStepDeg: 7, altitudesKm: [15] },
  );
  expect(rows[0].delta_deg).toBe(0.300000001);
  expect(rows[0].pj_dbw).toBeCloseTo(8.4532, 3);
});

test.each([[[]], [5], [true], [null]])("%j is no set of parameters", (overrides) => {
  expect(() => resolveParameters(overrides)).toThrow(CannotRunError);
});
