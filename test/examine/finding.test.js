import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { examineEmission } from "../../pipeline/examine/table8.js";
import {
  DEFAULT_PARAMETERS,
  examineGroup,
  limits,
  load,
  resolveParameters,
} from "../../pipeline/index.js";
import { bandwidthDbHz } from "../../pipeline/itu/s2158-power.js";
import { EXAMPLE, examined, flat } from "../helpers.js";

const example = (await load(EXAMPLE)).filings[0].notices[0].groups[0];
const withEmission = (change) => ({
  ...example,
  emissions: [{ ...example.emissions[0], ...change }],
});

// From a separate implementation of the method. The Recommendation leaves Tables 7 and 8 blank.
test.each([
  ["bureau", "straight", [-69.1696, -15.8746, -1.6817, 8.4532], [4, 7, 15]],
  ["bureau", "refracted", [-69.1695, -15.7791, -1.3942, 9.5954], [4, 7, 13]],
  ["envelope", "straight", [-60.7226, -7.4276, 6.7653, 16.9002], [2.99, 4, 5]],
  ["envelope", "refracted", [-60.7225, -7.3322, 7.0528, 18.0424], [2.99, null, 5]],
])(
  "the Recommendation's example with s580=%s and gasPath=%s",
  (s580, gasPath, pjDbw, altitudesKm) => {
    const { table, emissions } = examineGroup(example, { parameters: { s580, gasPath } });
    [0, 3, 4, 15].forEach((j, i) => expect(table.rows[j].pj_dbw).toBeCloseTo(pjDbw[i], 3));
    expect(emissions.map((one) => one.lowest_altitude_km)).toEqual(altitudesKm);
  },
);

test.each([
  [0.128, 60, 51.0721],
  [1, 60, 60],
  [6, 60, 67.7815],
  [14, 60, 71.4613],
  [36, 60, 71.4613],
])(
  "an emission of %d MHz adds %d dB under Table 5 and %d dB under Table 6",
  (bandwidthMhz, table5Db, table6Db) => {
    expect(bandwidthDbHz(DEFAULT_PARAMETERS.masks, 2.99, bandwidthMhz)).toBeCloseTo(table5Db, 4);
    expect(bandwidthDbHz(DEFAULT_PARAMETERS.masks, 4, bandwidthMhz)).toBeCloseTo(table6Db, 4);

    const design_emi = { 0.128: "128K", 1: "1M00", 6: "6M00", 14: "14M0", 36: "36M0" }[
      bandwidthMhz
    ];
    const [{ allowed_density_dbw_hz: allowed }] = examineGroup({
      ...withEmission({ design_emi }),
      bdwdth: 2000,
    }).emissions;
    expect(allowed[3]).toBeCloseTo(-15.8746 - table5Db, 2);
    expect(allowed[4]).toBeCloseTo(-1.6817 - table6Db, 2);
  },
);

describe("P_max > P_j > P_min, where P_j is exactly -10 dBW in 1 MHz", () => {
  const table = { rows: [{ altitude_km: 1, ref_bandwidth_mhz: 1, pj_dbw: -10 }] };
  const judged = (pwr_ds_min, pwr_ds_max, passRule) =>
    examineEmission(
      { design_emi: "1M00", pwr_ds_min, pwr_ds_max },
      table,
      resolveParameters({ passRule }),
      true,
    );

  test.each([
    [-70.001, -69.999, "pass", "pass", 1, null],
    [-70, -60, "fail", "fail", null, null],
    [-80, -70, "fail", "pass", 1, 1],
    [-70, -70, "fail", "fail", null, 1],
  ])(
    "from %d to %d: %s, and %s by minimum power",
    (min, max, literal, byMinimum, min_power_from_km, full_power_from_km) => {
      expect(judged(min, max, "literal")).toMatchObject({
        outcome: literal,
        min_power_from_km,
        full_power_from_km,
      });
      expect(judged(min, max, "minimum-power").outcome).toBe(byMinimum);
    },
  );

  test("a range that is the very point P_j must open at both ends", () => {
    expect(judged(-70, -70, "literal").advice).toEqual({
      pwr_ds_min: -70.1,
      pwr_ds_max: -69.9,
      change_db: 0.2,
      altitude_km: 1,
    });
  });
});

test("the advice passes when it is applied, and no smaller change does", () => {
  const property = fc.property(
    fc.integer({ min: -950, max: -450 }),
    fc.constantFrom(0, 1, 10, 37),
    fc.constantFrom("128K", "6M00", "36M0"),
    fc.constantFrom("literal", "minimum-power"),
    (minTenths, spanTenths, design_emi, passRule) => {
      const parameters = resolveParameters({ passRule });
      const range = (down, up) => ({
        pwr_ds_min: (minTenths - down) / 10,
        pwr_ds_max: (minTenths + spanTenths + up) / 10,
      });
      const judged = (densities) =>
        examineGroup(withEmission({ design_emi, ...densities }), { parameters }).emissions[0];
      const { outcome, advice } = judged(range(0, 0));
      fc.pre(outcome === "fail");

      const { pwr_ds_min, pwr_ds_max, altitude_km, change_db } = advice;
      expect(judged({ pwr_ds_min, pwr_ds_max })).toMatchObject({
        outcome: "pass",
        lowest_altitude_km: altitude_km,
      });
      const fewer = Math.round(change_db * 10) - 1;
      for (const [down, up] of [
        [fewer, 0],
        [0, fewer],
        [fewer >> 1, fewer - (fewer >> 1)],
      ]) {
        expect(judged(range(down, up)).outcome).toBe("fail");
      }
    },
  );
  fc.assert(property, { numRuns: 100 });
});

const TOO_HIGH = { pwr_ds_min: -40, pwr_ds_max: -35 };
const NO_MINIMUM = { pwr_ds_min: "" };

test.each([
  ["all pass", [{}, {}], "favourable", null],
  ["one fails", [{}, TOO_HIGH], "favourable", "1-P"],
  ["one is not examined", [{}, NO_MINIMUM], "favourable", "1-P"],
  ["all fail", [TOO_HIGH, TOO_HIGH], "unfavourable", null],
  ["one fails and one is not examined", [TOO_HIGH, NO_MINIMUM], "not-examined", null],
])("the finding when %s", async (_, rows, finding, derived_grp_id) => {
  const { groups, networks, errors } = await examined(
    flat(...rows.map((row, i) => ({ ...row, seq_no: i + 1 }))),
  );
  expect(groups[0]).toMatchObject({ finding, derived_grp_id });
  expect(networks[0].derived_groups.map((one) => one.seq_nos)).toEqual(
    derived_grp_id ? [["1"]] : [],
  );
  expect(errors).toEqual([]);
});

describe("Note 2", () => {
  const filing = flat(
    { single_emission: "" },
    { single_emission: "", seq_no: 2, design_emi: "14M0G7W--", pwr_ds_min: -74 },
    { single_emission: "no", grp_id: 2, design_emi: "13M9G7W--", ...TOO_HIGH },
  );

  test("unconfirmed, a narrow emission has only the outcome that it would have", async () => {
    const { groups, outcomes, codes } = await examined(filing);
    expect(outcomes).toEqual(["1/1 not-examined", "1/2 pass", "2/1 not-examined"]);
    expect(groups.map((group) => group.emissions[0].if_confirmed)).toEqual(["pass", "fail"]);
    expect(groups[0].emissions[0].lowest_altitude_km).toBeNull();
    expect(groups[1].table_id).toBe(groups[0].table_id);
    expect(codes).toEqual(["single-emission-unconfirmed", "single-emission-unconfirmed"]);
  });

  test.each([
    [{ parameters: { singleEmission: "assume" } }, ["pass", "fail"], ["assumed", "assumed"]],
    [{ confirmed: [{ ntc_id: "1" }] }, ["pass", "fail"], ["confirmed", "confirmed"]],
    [
      { confirmed: [{ ntc_id: "1", grp_id: "2" }] },
      ["not-examined", "fail"],
      ["unconfirmed", "confirmed"],
    ],
    [
      { confirmed: [{ ntc_id: "1", source: "b.csv" }] },
      ["not-examined", "not-examined"],
      ["unconfirmed", "unconfirmed"],
    ],
  ])("with %j", async (options, outcomes, notes) => {
    const { groups } = await examined(filing, options);
    expect(groups.map((group) => group.emissions[0].outcome)).toEqual(outcomes);
    expect(groups.map((group) => group.note_2)).toEqual(notes);
  });
});

test("at each altitude the lowest P_j of the UO stations counts, and the result names it", async () => {
  // A is far worse near the horizon and B far worse below, so each binds somewhere.
  const table = (...points) => points.map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi }));
  const parameters = {
    patterns: { A: table([0, 20], [12, 20], [12.1, -20], [180, -20]), B: table([0, 0], [180, 0]) },
  };
  const { groups, networks } = await examined(
    flat(
      { stn_cls: "US", pattern: "unheard of" },
      { stn_cls: "UO", pattern: "A" },
      { stn_cls: "UO", pattern: "B" },
    ),
    { parameters },
  );
  const [a, b] = ["A", "B"].map((pattern) =>
    limits({ gainDbi: 37.5, pattern }, parameters).rows.map((row) => row.pj_dbw),
  );
  expect(networks[0].tables[0].rows.map((row) => row.pj_dbw)).toEqual(
    a.map((dbw, j) => Math.min(dbw, b[j])),
  );
  expect(groups[0].binding_stations).toEqual(a.map((dbw, j) => (dbw <= b[j] ? 1 : 2)));
  expect(new Set(groups[0].binding_stations)).toEqual(new Set([1, 2]));
});

test("with no frequency 29.5 GHz is assumed, with a warning, unless a parameter gives one", async () => {
  const assumed = await examined(flat({ freq_mhz: "" }));
  expect([assumed.groups[0].frequency_ghz, assumed.codes]).toEqual([29.5, ["frequency-assumed"]]);
  const given = await examined(flat({ freq_mhz: "" }), { parameters: { frequencyGhz: 28 } });
  expect([given.groups[0].frequency_ghz, given.codes]).toEqual([28, []]);
});

test("a failed emission that could meet the limits, and a low satellite, each give a warning", async () => {
  const area = { long_nom: 13, srv_lat_min: 0, srv_lat_max: 75, srv_lon_min: 0, srv_lon_max: 20 };
  const { codes, outcomes } = await examined(flat({ ...area, pwr_ds_min: -68, pwr_ds_max: -68 }));
  expect([outcomes, codes]).toEqual([["1/1 fail"], ["could-meet-limits", "low-elevation"]]);
});

test("sensitivity marks emission 2 of the example for gasPath under s580=envelope, and changes nothing", () => {
  const parameters = { s580: "envelope" };
  const { emissions } = examineGroup(example, { parameters, sensitivity: true });
  const turned = emissions.map(({ sensitivity }) =>
    sensitivity.filter((one) => one.turns).map((one) => one.parameter),
  );
  expect(turned.map((names) => names.includes("gasPath"))).toEqual([false, true, false]);
  expect(emissions[0].sensitivity.map((one) => one.value)).toEqual([
    "refracted",
    "bureau",
    0.6,
    "minimum-power",
  ]);
  expect(emissions.map((one) => ({ ...one, sensitivity: undefined }))).toEqual(
    examineGroup(example, { parameters }).emissions,
  );
});

test.each([
  [withEmission({ pwr_ds_max: 66 }), /emission 1 of group 1, pwr_ds_max is 66/],
  [withEmission({ pwr_ds_min: NaN }), /pwr_ds_min/],
  [{ ...example, freq_mhz: [14_250] }, /freq_mhz/],
  [{ ...example, stations: [] }, /class UO/],
])("the library refuses a group that no loader would give (%#)", (group, message) => {
  expect(() => examineGroup(group)).toThrow(message);
});

test("stations that share their gain and differ in anything else are each examined as filed", async () => {
  const rows = [
    {},
    { pattern: "A-25*LOG(FI)" },
    { pattern: "A-25*LOG(FI)", coefa: 29 },
    { pattern: "A-25*LOG(FI)", coefa: 32 },
    { stn_name: "OTHER" },
    { stn_cls: "UO US" },
    { stn_cls: "TC UO" },
    {},
    { bdwdth: "x" },
    {},
  ].map((change, i) => ({
    stn_name: "A",
    stn_cls: "UO",
    bdwdth: 250000,
    ...change,
    grp_id: i + 1,
  }));
  const { groups } = await examined(flat(...rows));
  for (const [i, row] of rows.entries())
    expect(groups[i]).toEqual((await examined(flat(row))).groups[0]);
  expect(new Set(groups.map(({ table_id }) => table_id)).size).toBeGreaterThan(2);
});
