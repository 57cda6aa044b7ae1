import { describe, expect, test } from "vitest";
import { load } from "../../pipeline/index.js";
import { asAccessXml, asCsvFiles, snsTables } from "../forms.js";
import { flat, folderWith } from "../helpers.js";

const attributes = (fields = {}) =>
  Object.entries(fields)
    .map(([name, value]) => ` ${name}="${value}"`)
    .join("");

/** Each form, with these fields added to its one notice, group and station. */
const FORMS = {
  tables: (changes) => asCsvFiles(snsTables(changes)),
  export: (changes) => ({ "a.xml": asAccessXml(snsTables(changes)) }),
  nested: ({ notice, grp, e_as_stn, e_srvcls, assgn }) => ({
    "a.xml":
      `<filings><notice${attributes({ ntc_id: 1, sat_name: "SYNTH", ...notice })}><grp${attributes({ grp_id: 1, ...grp })}>` +
      `<assgn${attributes({ freq_mhz: 29500, ...assgn })}/><e_as_stn${attributes({ gain: 37.5, pattern: "S.580", ...e_as_stn, ...e_srvcls })}/>` +
      `<emiss design_emi="20M0G7W" pwr_ds_min="-69.7" pwr_ds_max="-66"/></grp></notice></filings>`,
  }),
  flat: (changes) => ({ "a.csv": flat(Object.assign({}, ...Object.values(changes))) }),
};

async function loaded(files, parameters) {
  const { filings, problems } = await load(folderWith(files), { parameters });
  const [{ outOfScope, notices, records }] = filings;
  const reasons = Object.keys(outOfScope).filter((reason) => outOfScope[reason] > 0);
  const codes = problems.map(({ code }) => code);
  return { reasons, notices, records, codes, group: notices[0]?.groups[0] };
}

describe.each(Object.keys(FORMS))("in the form %s", (form) => {
  const read = (changes, parameters) => loaded(FORMS[form](changes), parameters);
  const NGSO = { rules: { orbit: "non-geostationary" } };
  const KU = { rules: { bandsMhz: [[14_000, 14_500]], classes: ["UA", "UO"] } };

  test.each([
    [{ notice: { act_code: "S" } }, {}, "suppressed"],
    [{ grp: { act_code: "s" }, notice: { f_int_ext: "W" } }, {}, "suppressed"],
    [{ grp: { act_code: "M" }, notice: { f_int_ext: "E" } }, {}, undefined],
    [{ notice: { act_code: "W" } }, {}, "withdrawn"],
    [{ notice: { f_int_ext: "W" } }, {}, "withdrawn"],
    [{ notice: { f_int_ext: "Z", ntc_type: "N" } }, {}, "withdrawn"],
    [{ e_as_stn: { act_code: "S" } }, {}, form === "flat" ? "suppressed" : "no-uo-station"],
    [{ notice: { ntc_type: "T" } }, {}, "earth-station-notice"],
    [{ notice: { ntc_type: "R" } }, { rules: { orbit: "any" } }, "earth-station-notice"],
    [{}, NGSO, "geostationary"],
    [{ notice: { ntc_type: "N" } }, NGSO, undefined],
    [{ notice: { ntc_type: "N" } }, KU, "non-geostationary"],
    [{}, KU, "outside-band"],
    [{ assgn: { freq_mhz: 14_250 }, e_srvcls: { stn_cls: "UA" } }, KU, undefined],
    [{ e_srvcls: { stn_cls: "UO" } }, { rules: { classes: ["UA"] } }, "no-uo-station"],
  ])("%j under %j is %s", async (changes, parameters, reason) => {
    const { reasons, notices, records, codes } = await read(changes, parameters);
    expect([reasons, notices.length, codes]).toEqual(reason ? [[reason], 0, []] : [[], 1, []]);
    expect(records).toMatchObject([
      { network: { ntc_id: "1", sat_name: "SYNTH" }, outOfScope: reason ? { [reason]: 1 } : {} },
    ]);
  });

  test("W on the only group withdraws a flat notice, and elsewhere is warned of", async () => {
    const { reasons, codes } = await read({ grp: { act_code: "W" } });
    expect([reasons, codes]).toEqual(
      form === "flat" ? [["withdrawn"], []] : [[], ["implausible-value"]],
    );
  });

  test("what decides nothing is kept as filed, and only where it is", async () => {
    const notice = { ntc_type: "N", ntf_rsn: "C", wic_part: "2" };
    const changes = {
      notice,
      grp: { fdg_reg: "A-", aesim_elev_min: 25 },
      e_as_stn: { attch_e: 4 },
    };
    const { notices, group } = await read(changes, NGSO);
    expect(notices[0]).toMatchObject(notice);
    expect(group).toMatchObject({ ...changes.grp, stations: [{ attch_e: "4" }] });
    expect(JSON.stringify((await read({})).notices)).not.toMatch(
      /ntc_type|rsn|part|fdg|elev|attch/,
    );
  });

  test("a wrong elevation bars the group only where it is used", async () => {
    const changes = { grp: { aesim_elev_min: 95 } };
    const [fixed, filed] = [await read(changes), await read(changes, { elevation: "filed" })];
    expect([fixed.codes, fixed.group.fault]).toEqual([["implausible-value"], undefined]);
    expect([filed.codes, filed.group.fault]).toEqual([["invalid-value"], "invalid-value"]);
  });
});

describe("in a database", () => {
  const withTables = (more, changes) => asCsvFiles({ ...snsTables(changes), ...more });

  test.each([
    [{ emi_rcp: "R", beam_name: "KA" }, ["suppressed"]],
    [{ emi_rcp: "E", beam_name: "KA" }, []],
    [{ emi_rcp: "R", beam_name: "KB" }, []],
    [{ emi_rcp: "R", beam_name: "KA", ntc_id: 2 }, []],
  ])("the suppressed beam %j gives %j", async (beam, reasons) => {
    const s_beam = [{ ntc_id: 1, act_code: "S", ...beam }];
    const files = withTables({ s_beam }, { grp: { beam_name: "KA" } });
    expect((await loaded(files)).reasons).toEqual(reasons);
  });

  test("a non-geostationary network is named by non_geo, and takes its lowest elevation", async () => {
    const more = {
      geo: [{ ntc_id: 2, sat_name: "OTHER" }],
      non_geo: [{ ntc_id: 1, sat_name: "SYNTH-LEO" }],
      aesim_param: [25, 20, 30].map((aesim_elev_min) => ({ grp_id: 1, aesim_elev_min })),
    };
    const files = withTables(more, { notice: { ntc_type: "N" } });
    const { notices, group, codes } = await loaded(files, { rules: { orbit: "any" } });
    expect([notices[0].sat_name, group.aesim_elev_min, codes]).toEqual(["SYNTH-LEO", 20, []]);
  });
});

test.each([
  { "a.xml": asAccessXml({ notice: [{ ntc_id: 1, ntc_type: "G", wic_no: 9, act_code: "S" }] }) },
  { "a.xml": '<filings><notice ntc_id="1" wic_no="9" act_code="S"/></filings>' },
  { "a.csv": flat({ wic_no: 9, act_code: "S" }).replace(/SYNTH.*-66.0/, ",".repeat(9)) },
])("a suppressed notice with no group is a record, and no problem: %j", async (files) => {
  const { records, reasons, codes } = await loaded(files);
  expect(records).toMatchObject([{ network: { ntc_id: "1", wic_no: "9" } }]);
  expect([reasons, codes]).toEqual([[], []]);
});

test("a file with no classes has the first that the rules examine", async () => {
  const { group } = await loaded({ "a.csv": flat({}) }, { rules: { classes: ["UA", "UO"] } });
  expect(group.stations[0].stn_cls).toEqual(["UA"]);
});

test("rows that disagree on being suppressed bar their group", async () => {
  const csv = flat({ act_code: "S" }, { act_code: "A", seq_no: 2 });
  expect((await loaded({ "a.csv": csv })).group.fault).toBe("conflicting-rows");
});

test.each([
  { pattern: "", stn_name: "PANEL" },
  { pattern: undefined, attch_e: 3 },
])("a station with no pattern is left to the examination: %j", async (station) => {
  const { codes, group } = await loaded({ "a.csv": flat(station) });
  expect([codes, group.stations[0].pattern]).toEqual([[], ""]);
});
