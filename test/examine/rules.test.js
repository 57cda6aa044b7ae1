import { describe, expect, test } from "vitest";
import { antennaOf } from "../../pipeline/examine/limits/antenna.js";
import { differingKeys, resolveLayers } from "../../pipeline/examine/parameters.js";
import {
  DEFAULT_PARAMETERS,
  limits,
  PRESETS,
  resolveParameters,
  sweep,
} from "../../pipeline/index.js";
import { gainDbi } from "../../pipeline/itu/gain-curve.js";
import { pfdLimitDbwM2 } from "../../pipeline/itu/s2158-tables.js";
import { ruleWords } from "../../pipeline/write/rule-words.js";
import { examined, flat, ROOT, textOf } from "../helpers.js";

const ANTENNA = { gainDbi: 37.5, pattern: "S.580" };
const FLAT_MASK = { refBandwidthMhz: 1, rows: [{ upToDeg: 90, baseDbwM2: -110 }] };
const pjDbw = (antenna, parameters) => limits(antenna, parameters).rows.map((row) => row.pj_dbw);
const table = (key, ...points) => points.map(([offAxisDeg, db]) => ({ offAxisDeg, [key]: db }));

test("in free space, under a flat mask, an antenna with no direction is bound straight down", () => {
  const parameters = {
    gasLoss: false,
    altitudesKm: [10],
    masks: { table6: FLAT_MASK },
    fuselage: [{ upToDeg: 90, baseDb: 0, dbPerDeg: 0 }],
  };
  // −110 + 10 log(4π · 10 000²) − 3
  expect(limits({ gainDbi: 3, pattern: "ND-EARTH" }, parameters).rows).toMatchObject([
    { delta_deg: 90, gas_db: 0, pj_dbw: expect.closeTo(-22.0079, 4) },
  ]);
});

test("the FCC's mask is −132 + 0.5 δ up to 40°, then −112, at all altitudes", () => {
  const { masks } = resolveParameters(PRESETS["fcc-25.228"]);
  for (const mask of [masks.table5, masks.table6])
    expect([0, 10, 40, 41, 90].map((deg) => pfdLimitDbwM2(mask, deg))).toEqual([
      -132, -127, -112, -112, -112,
    ]);
});

test("the manual's made-up mask is that of its text", () => {
  const { masks, rules } = resolveParameters(
    JSON.parse(/```json\n([^]*?)```/.exec(textOf(ROOT, "docs/parameters.md"))[1]),
  );
  expect([5, 15, 30].map((deg) => pfdLimitDbwM2(masks.table5, deg))).toEqual([-130, -120, -110]);
  expect([pfdLimitDbwM2(masks.table6, 10), rules.name]).toEqual([-115, "Made-up Rule 7"]);
});

describe("the name of the limits", () => {
  const words = (...layers) =>
    JSON.stringify(
      ruleWords(resolveLayers(layers.map((overrides) => ({ overrides, origin: "" })))),
    );

  test("is Resolution 169's by default, under its preset, and under another reading", () => {
    expect(resolveParameters(PRESETS.res169)).toEqual(DEFAULT_PARAMETERS);
    expect(resolveParameters(PRESETS.res169, resolveParameters(PRESETS["fcc-25.228"]))).toEqual(
      DEFAULT_PARAMETERS,
    );
    expect(words({ gasLoss: false, masks: DEFAULT_PARAMETERS.masks })).toContain(
      "Conformity with the pfd limits of Resolution 169, Annex 3, Part II, in 27.5–29.5 GHz",
    );
  });

  test.each([
    [[{ masks: { table5: FLAT_MASK } }]],
    [[{ masks: { boundaryKm: 2 } }]],
    [[{ rules: { bandsMhz: [[12750, 13250]] } }]],
    [[{ rules: { orbit: "any" } }]],
    [[{ ...DEFAULT_PARAMETERS, masks: { table6: FLAT_MASK } }]],
    [[PRESETS["fcc-25.228"], { masks: { table6: FLAT_MASK } }]],
    [[PRESETS["res169-non-gso"], { rules: { orbit: "any" } }]],
  ])("claims nothing once they are replaced (%#)", (layers) => {
    expect(words(...layers)).toContain("Conformity with user-defined limits");
    expect(words(...layers)).not.toMatch(/Resolution|RS169|CFR/);
  });

  test("comes with the test that was applied, not the preset's", () => {
    const said = words(PRESETS["fcc-25.228"], { passRule: "literal" });
    expect([said.includes("passRule=literal"), said.includes("minimum-power")]).toEqual([
      true,
      false,
    ]);
  });

  test("is the one given, in whichever layer, and brings no provision with it", () => {
    for (const said of [
      words({ rules: { name: "Rule 7" } }, { masks: { table5: FLAT_MASK } }),
      words({ rules: { name: "Rule 7" } }),
    ]) {
      expect(said).toContain("limits of Rule 7");
      expect(said).not.toMatch(/Resolution|RS169/);
    }
    expect(words(PRESETS["res169-non-gso"])).toMatch(/This is an estimate/);
  });

  test("is no difference of its own when it only follows from the masks", () => {
    expect(differingKeys(resolveParameters({ masks: { table5: FLAT_MASK } }))).toEqual(["masks"]);
  });
});

test.each([
  [{ rules: { bandsMhz: [[27.5, 29.5]] } }, /rules\.bandsMhz\.0\.0.*1000 to 100000/],
  [{ rules: { bandsMhz: [[14500, 14000]] } }, /the lower first/],
  [{ rules: { band: [] } }, /rules: unknown key "band"/],
  [{ rules: { classes: ["aircraft"] } }, /two capitals/],
  [{ frequencyGhz: 29.3, ...PRESETS["res169-non-gso"] }, /must lie in .*27.5–29.1 and 29.5–30 GHz/],
])("%j is refused", (overrides, message) =>
  expect(() => resolveParameters(overrides)).toThrow(message),
);

test.each([
  ["highest", 13.25],
  ["lowest", 12.8],
])("a group is examined at its %s assignment in the band", async (frequency, ghz) => {
  const rows = [12000, 12800, 13000, 13300].map((freq_mhz) => ({ freq_mhz, bdwdth: 250000 }));
  const { groups } = await examined(flat(...rows), {
    parameters: { rules: { bandsMhz: [[12750, 13250]], frequency } },
  });
  expect(groups[0].frequency_ghz).toBe(ghz);
});

describe("a filed elevation", () => {
  const file = flat(
    { aesim_elev_min: 20, pwr_ds_max: -50 },
    { grp_id: 2, aesim_elev_min: "" },
    { grp_id: 3, aesim_elev_min: 10 },
  );
  const at = (minElevationDeg) => limits(ANTENNA, { minElevationDeg }).table_id;

  test.each([
    ["fixed", [10, 10, 10], "elevation-differs"],
    ["filed", [20, 10, 10], "elevation-assumed"],
  ])("under elevation=%s", async (elevation, elevationsDeg, code) => {
    const { groups, codes } = await examined(file, { parameters: { elevation } });
    expect([groups.map(({ table_id }) => table_id), codes]).toEqual([
      elevationsDeg.map(at),
      [code],
    ]);
  });
});

describe("a gain table", () => {
  const RELATIVE = [
    [0, 0],
    [10, -25],
    [120, -45],
  ];
  const absolute = (peakDbi) =>
    table("gainDbi", ...RELATIVE.map(([deg, db]) => [deg, db + peakDbi]));
  const codesWith = async (points) =>
    (
      await examined(flat({ pattern: "OWN", pwr_ds_min: -80, pwr_ds_max: -50 }), {
        parameters: { patterns: { OWN: points } },
      })
    ).codes;

  test("that is relative follows the filed gain", () => {
    const own = { gainDbi: 37.5, pattern: "OWN" };
    expect(pjDbw(own, { relativePatterns: { OWN: table("gainDb", ...RELATIVE) } })).toEqual(
      pjDbw(own, { patterns: { OWN: absolute(37.5) } }),
    );
  });

  test.each([
    [37, []],
    [30, ["implausible-value"]],
    [45, ["implausible-value"]],
    [0, ["invalid-antenna"]],
    [-0.2, ["invalid-antenna"]],
  ])("in dBi that peaks at %d gives %j", async (peakDbi, codes) =>
    expect(await codesWith(absolute(peakDbi))).toEqual(codes),
  );

  test.each([
    [0.1, -0.05, ["invalid-antenna"]],
    [1, -3, ["invalid-antenna"]],
    [1, 33, []],
    [5, -20, ["implausible-value"]],
    [5, 11, []],
  ])("in dBi that starts at %d° with %d gives %j", async (fromDeg, dbi, codes) =>
    expect(await codesWith(table("gainDbi", [fromDeg, dbi], [120, dbi - 25]))).toEqual(codes),
  );

  test("must cover the angles that are used", () => {
    expect(() =>
      limits(
        { gainDbi: 37.5, pattern: "OWN" },
        { patterns: { OWN: absolute(37.5) }, minElevationDeg: 40 },
      ),
    ).toThrow(/from 40° to 130° are used/);
  });

  test.each([
    [{ stn_name: "OWN" }, [], "favourable"],
    [{ stn_name: "OWN", attch_e: 4 }, [], "favourable"],
    [{ stn_name: "PANEL", attch_e: 4 }, ["pattern-in-attachment"], "not-examined"],
    [{ stn_name: "PANEL" }, ["missing-value"], "not-examined"],
  ])("under a station's name, for %j with no pattern", async (row, codes, finding) => {
    const found = await examined(flat({ pattern: "", pwr_ds_min: -80, pwr_ds_max: -50, ...row }), {
      parameters: { patterns: { OWN: absolute(37.5) } },
    });
    expect([found.codes, found.groups[0].finding]).toEqual([codes, finding]);
  });

  test.each(["S.1855", "618", "APEUAE229V01"])(
    "that was stored under the name %s still applies",
    (pattern) => {
      expect(
        limits({ gainDbi: 37.5, pattern }, { patterns: { [pattern]: absolute(37.5) } }).examined_as,
      ).toBe(pattern);
    },
  );

  test("is asked for by its library name, which then serves the id too", () => {
    expect(() => limits({ gainDbi: 37.5, pattern: "689" })).toThrow(
      /is APEUAE229V01 .*--pattern-file APEUAE229V01=FILE/,
    );
    expect(
      limits({ gainDbi: 37.5, pattern: "689" }, { patterns: { APEUAE229V01: absolute(37.5) } })
        .examined_as,
    ).toBe("APEUAE229V01");
  });
});

test("a negative fuselage loss gets a warning", async () => {
  const { problems } = await examined(flat({ pwr_ds_min: -99 }), {
    parameters: { fuselage: [{ upToDeg: 90, baseDb: 0, dbPerDeg: -0.3 }] },
  });
  expect(problems).toContainEqual(
    expect.objectContaining({
      severity: "warning",
      field: "fuselage",
      message: expect.stringContaining("-27 dB at 90°"),
    }),
  );
});

describe("S.1855", () => {
  const gainsDbi = (gain, anglesDeg) =>
    anglesDeg.map((deg) =>
      gainDbi(antennaOf({ gain, pattern: "S.1855" }, DEFAULT_PARAMETERS).curve, deg),
    );
  const near = (values) => values.map((value) => expect.closeTo(value, 5));

  test("gives the values of SHARC's tests, for 62 dBi in the plane of widest beam", () => {
    expect(gainsDbi(62, [7, 8, 15, 100])).toEqual(near([10.872549, 9.536364, 2.597719, -10]));
  });

  test("has the higher back lobes under D/λ = 46.8", () => {
    expect(gainsDbi(37.5, [10, 31, 70, 71])).toEqual(near([7, -5, -5, 0]));
  });

  test.each([
    [31, 10, /from D\/λ = 15 up/],
    [33, 5, /known only from 5\.8/],
  ])("at %d dBi and %d° is not defined", (dbi, minElevationDeg, message) => {
    expect(() => limits({ gainDbi: dbi, pattern: "REC-1855-E" }, { minElevationDeg })).toThrow(
      message,
    );
  });
});

test("under S.580, P_j steps by 6 dB between 42.3 and 42.4 dBi, and gains near that get an info", () => {
  const points = sweep({ pattern: "S.580", gainDbi: [41.8, 41.9, 42.3, 42.4, 42.8, 42.9] });
  // 52 − 10 log 50 − 29, with 0.03 dB for 42.3 dBi being short of the step.
  expect(points[3].rows[15].pj_dbw - points[2].rows[15].pj_dbw).toBeCloseTo(6.05, 1);
  expect(points.map(({ remarks }) => remarks.length)).toEqual([0, 1, 1, 1, 1, 0]);
  expect(limits({ ...ANTENNA, gainDbi: 42.3 }, { s580: "envelope" }).remarks).toEqual([]);
});

test("a sweep gives Table 7 for each combination, with both ends of a range", () => {
  const points = sweep({
    pattern: "S.580",
    gainDbi: { from: 37.2, to: 37.5, step: 0.1 },
    elevationDeg: [10, 20],
    frequencyGhz: 28,
  });
  expect(points.map((point) => `${point.gain_dbi} ${point.elevation_deg}`).join()).toBe(
    "37.2 10,37.2 20,37.3 10,37.3 20,37.4 10,37.4 20,37.5 10,37.5 20",
  );
  expect(points[7].rows).toEqual(
    limits({ ...ANTENNA, frequencyGhz: 28 }, { minElevationDeg: 20 }).rows,
  );
  expect(() => sweep({ pattern: "AP7", gainDbi: [40, 30] })).toThrow(/At 30 dBi and 10°/);
  expect(() => sweep({ ...ANTENNA, gainDbi: { from: 40, to: 30, step: 1 } })).toThrow(
    /must ascend/,
  );
});
