import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  CannotRunError,
  examineGroup,
  examineNetwork,
  limits,
  sweep,
} from "../../pipeline/index.js";

const STATION = { gain: 37.5, pattern: "S.580" };
const EMISSION = { design_emi: "6M00G7W--", pwr_ds_min: -69.7, pwr_ds_max: -66 };
const GROUP = { grp_id: "1", single_emission: true, stations: [STATION], emissions: [EMISSION] };
const NOTICE = {
  ntc_id: "1",
  groups: [
    { ...GROUP, single_emission: null },
    { ...GROUP, grp_id: "2", single_emission: null },
  ],
};
const ANTENNA = { gainDbi: 37.5, pattern: "S.580" };

function expectRefused(call, message) {
  expect(call).toThrow(CannotRunError);
  expect(call).toThrow(message);
}

describe("a group built by hand", () => {
  test("may leave out what a flat file may", () => {
    const { emissions, frequency_ghz, problems } = examineGroup({
      ...GROUP,
      emissions: [EMISSION, { design_emi: "36M0D7W", pwr_ds_max: -60 }],
    });
    expect([frequency_ghz, problems.map(({ code }) => code)]).toEqual([
      29.5,
      ["frequency-assumed"],
    ]);
    expect(emissions).toMatchObject([
      { seq_no: "1", lowest_altitude_km: 4 },
      { seq_no: "2", reason: "no-minimum-density" },
    ]);
  });

  test.each([
    [{ stations: undefined }, /stations has none/],
    [{ stations: [null] }, /station 1 of group 1 as an object/],
    [{ stations: [{ pattern: "S.580" }] }, /station 1 of group 1, gain is absent/],
    [{ stations: [{ ...STATION, gain: "37.5" }] }, /gain is "37.5"/],
    [{ stations: [{ ...STATION, stn_cls: [7] }] }, /stn_cls is \[7\]/],
    [{ stations: [{ ...STATION, coefA: 29 }] }, /"coefA".*Write coefa/],
    [
      { stations: [{ ...STATION, minElevationDeg: 20 }] },
      /"minElevationDeg".*among the parameters/,
    ],
    [{ emissions: undefined }, /emissions is absent/],
    [{ emissions: [{ ...EMISSION, design_emi: "G7W" }] }, /design_emi is "G7W"/],
    [{ emissions: [{ ...EMISSION, pwr_ds_min: -60 }] }, /pwr_ds_min is -60/],
    [{ emissions: [{ ...EMISSION, pwr_ds_max: NaN }] }, /pwr_ds_max is NaN/],
    [{ freq_mhz: [29.5] }, /freq_mhz is \[29.5\].*27.5–29.5 GHz/],
    [{ freqMhz: [28000] }, /"freqMhz".*Write freq_mhz/],
    [{ single_emission: "no" }, /single_emission is "no"/],
    [{ service_area: { srv_lat_min: 0 } }, /srv_lat_max is absent/],
    [{ stations: [{ ...STATION, stn_cls: "U0" }] }, /stn_cls is "U0"/],
    [{ stations: [{ ...STATION, act_code: "S" }] }, /stations has none/],
    [{ act_code: "S" }, /act_code is "S"/],
    [{ emi_rcp: "E" }, /emi_rcp is "E"/],
    [{ frequency_ghz: 28 }, /"frequency_ghz"/],
    [{ parameters: { s580: "envelope" } }, /"parameters".*in the options/],
    [{ grp_id: undefined }, /grp_id is absent/],
  ])("with %j is refused with its cause", (change, message) => {
    expectRefused(() => examineGroup({ ...GROUP, ...change }), message);
  });

  test.each(["uo", "TC UO", ["TC, uo"]])("has a UO station in stn_cls %j", (stn_cls) => {
    const quiet = { gain: 45, pattern: "S.580" };
    const tableWith = (own) =>
      examineGroup({ ...GROUP, stations: [quiet, { ...STATION, ...own }] }).table_id;
    expect(tableWith({ stn_cls })).toBe(tableWith({}));
    expect(tableWith({ stn_cls: "TC" })).not.toBe(tableWith({}));
  });

  test("may be an earlier result, or made of whole flat rows", () => {
    const row = { ...STATION, ...EMISSION, grp_id: "1", single_emission: true, freq_mhz: 28000 };
    const result = examineGroup({ ...row, stations: [row], emissions: [row] });
    expect(examineGroup(result)).toEqual(result);
  });

  test("never throws anything but a CannotRunError", () => {
    const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(undefined, NaN, 1n));
    const spoilt = (sound, ...more) =>
      fc
        .tuple(fc.constantFrom(...Object.keys(sound), ...more), junk)
        .map(([key, value]) => ({ ...sound, [key]: value }));
    const groups = fc.oneof(
      junk,
      spoilt(
        GROUP,
        "freq_mhz",
        "bdwdth",
        "service_area",
        "beam_name",
        "location",
        "aesim_elev_min",
      ),
      spoilt(STATION, "stn_cls", "stn_name", "apl_name", "coefa", "attch_e").map((one) => ({
        ...GROUP,
        stations: [one],
      })),
      spoilt(STATION, "stn_name", "apl_name", "coefa").map((one) => ({
        ...GROUP,
        stations: [STATION, { ...one, stn_cls: ["TC"] }],
      })),
      spoilt(EMISSION, "seq_no").map((one) => ({ ...GROUP, emissions: [one] })),
    );
    fc.assert(
      fc.property(groups, (group) => {
        try {
          return typeof examineGroup(group).finding === "string";
        } catch (error) {
          return error instanceof CannotRunError;
        }
      }),
      { numRuns: 500 },
    );
  });
});

test.each([
  [() => examineNetwork(NOTICE, { confirmed: [{ ntc_id: "1", grpId: "2" }] }), /"grpId".*grp_id/],
  [
    () => examineNetwork(NOTICE, { confirmed: [{ ntc_id: "1", groups: ["2"] }] }),
    /"groups".*all of notice 1/,
  ],
  [
    () => examineNetwork(NOTICE, { confirmed: [{ ntc_id: "1", single_emission: false }] }),
    /says no/,
  ],
  [() => examineNetwork(NOTICE, { confirmed: "list.csv" }), /as a list/],
  [() => examineNetwork(NOTICE, { params: { s580: "envelope" } }), /"params".*Write parameters/],
  [() => examineNetwork(NOTICE, { preset: "fcc-25.228" }), /"preset".*Write parameters/],
  [() => examineNetwork(NOTICE, { confirmations: [] }), /"confirmations".*Write confirmed/],
  [() => examineNetwork({ ...NOTICE, ntc_type: "S" }), /ntc_type is "S"/],
  [() => examineGroup(GROUP, { confirmed: { grp_id: "2" } }), /true or false/],
  [() => examineGroup(GROUP, { gasPath: "refracted" }), /"gasPath".*among the parameters/],
  [() => limits({ ...ANTENNA, minElevationDeg: 20 }), /"minElevationDeg".*second argument/],
  [() => limits({ ...ANTENNA, elevationDeg: 20 }), /"elevationDeg"/],
  [() => limits({ ...ANTENNA, params: {} }), /"params"/],
  [() => limits({ ...ANTENNA, frequency: 28 }), /"frequency".*Write frequencyGhz/],
  [() => sweep({ ...ANTENNA, elevation: [20] }), /"elevation".*Write elevationDeg/],
])("a misspelt or misplaced key is refused by name (%#)", expectRefused);

test("keys of the caller's own, and the options of a whole run, are let be", () => {
  const options = {
    paths: "x",
    out: "y",
    threads: 1,
    formats: [],
    confirmed: [{ ntc_id: "1", grp_id: "2", letter: "of 3 May" }],
  };
  expect(examineNetwork(NOTICE, options).groups.map(({ finding }) => finding)).toEqual([
    "not-examined",
    "favourable",
  ]);
  expect(NOTICE.groups.map((group) => examineGroup(group, options).finding)).toEqual([
    "not-examined",
    "favourable",
  ]);
  const own = {
    antenna: {},
    antennaDiameterM: 0.3,
    passed: true,
    frequencyBand: 2,
    patternName: "S.580",
  };
  expect(limits({ ...ANTENNA, ...own })).toEqual(limits(ANTENNA));
});
