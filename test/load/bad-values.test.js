import { describe, expect, test } from "vitest";
import { xlsx } from "../forms.js";
import { examined, flat } from "../helpers.js";

const GOOD_GROUP = { grp_id: 2 };
const brief = ({ code, location, field }) => [code, location, field];

describe("a fault in an emission bars that emission alone", () => {
  test.each([
    [{ pwr_ds_max: "66" }, "density-sign", "pwr_ds_max", '"66"'],
    [{ pwr_ds_max: "0" }, "density-sign", "pwr_ds_max", '"0"'],
    [{ pwr_ds_min: "73" }, "density-sign", "pwr_ds_min", '"73"'],
    [{ pwr_ds_min: "-60" }, "density-order", "pwr_ds_min", "-60"],
    [{ pwr_ds_min: "-697" }, "invalid-value", "pwr_ds_min", '"-697"'],
    [{ pwr_ds_min: "n/a" }, "invalid-value", "pwr_ds_min", '"n/a"'],
    [{ pwr_ds_min: "-69.7.1" }, "invalid-value", "pwr_ds_min", '"-69.7.1"'],
    [{ pwr_ds_min: "-69 7" }, "invalid-value", "pwr_ds_min", '"-69 7"'],
    [{ pwr_ds_max: "-0x42" }, "invalid-value", "pwr_ds_max", '"-0x42"'],
    [{ pwr_ds_max: "" }, "missing-value", "pwr_ds_max", "empty"],
    [{ design_emi: "----SNSOR" }, "invalid-value", "design_emi", '"----SNSOR"'],
    [{ design_emi: "" }, "missing-value", "design_emi", "empty"],
  ])("%j", async (change, code, field, value) => {
    const { errors, outcomes } = await examined(flat({}, { seq_no: 2, ...change }));
    expect(errors).toEqual([
      {
        severity: "error",
        code,
        source: "a.csv",
        location: "line 3",
        field,
        message: expect.stringContaining(value),
        ntc_id: "1",
        grp_id: "1",
        seq_no: "2",
      },
    ]);
    expect(outcomes).toEqual(["1/1 pass", "1/2 not-examined"]);
  });

  test("rows with one seq_no that disagree", async () => {
    const { errors, outcomes } = await examined(
      flat({}, { pwr_ds_max: "-66" }, { pwr_ds_max: "-65" }, { seq_no: 2 }),
    );
    expect(errors.map(brief)).toEqual([["conflicting-rows", "line 4", "pwr_ds_max"]]);
    expect(errors[0].message).toContain('"-65" here but "-66.0" at line 2');
    expect(outcomes).toEqual(["1/1 not-examined", "1/2 pass"]);
  });
});

describe("a fault in a group bars that group alone", () => {
  const usual = { stn_cls: "UO", emi_rcp: "R", bdwdth: 250000 };
  test.each([
    [{ freq_mhz: "29.5" }, "frequency-unit", "freq_mhz"],
    [{ freq_mhz: "29500000" }, "frequency-unit", "freq_mhz"],
    [{ freq_mhz: "29,500", gain: "37,5" }, "ambiguous-number", "freq_mhz"],
    [{ freq_mhz: "Ka" }, "invalid-value", "freq_mhz"],
    [{ bdwdth: "250.000", gain: "37,5" }, "ambiguous-number", "bdwdth"],
    [{ bdwdth: "0" }, "invalid-value", "bdwdth"],
    [{ emi_rcp: "X" }, "invalid-value", "emi_rcp"],
    [{ emi_rcp: "" }, "missing-value", "emi_rcp"],
    [{ stn_cls: "U0" }, "invalid-value", "stn_cls"],
    [{ stn_cls: "" }, "missing-value", "stn_cls"],
    [{ gain: "" }, "missing-value", "gain"],
    [{ gain: "375" }, "invalid-value", "gain"],
    [{ pattern: "" }, "missing-value", "pattern"],
    [{ pattern: "S.1856" }, "unknown-pattern", "pattern"],
    [{ pattern: "AP7" }, "invalid-antenna", "gain"],
    [{ seq_no: "", design_emi: "", pwr_ds_min: "", pwr_ds_max: "" }, "no-emission", "design_emi"],
  ])("%j", async (change, code, field) => {
    const { errors, groups } = await examined(
      flat({ ...usual, ...change }, { ...usual, ...GOOD_GROUP }),
    );
    expect(errors.map(brief)).toEqual([[code, "line 2", field]]);
    expect(groups.map(({ finding }) => finding)).toEqual(["not-examined", "favourable"]);
  });

  test.each([
    ["bdwdth", 250000, 125000],
    ["emi_rcp", "E", "R"],
    ["single_emission", "yes", "no"],
    ["gain", 37.5, 38.5],
  ])("rows that disagree on %s", async (field, first, second) => {
    const { errors, outcomes } = await examined(
      flat({ [field]: first }, { [field]: second, seq_no: 2 }, { [field]: second, ...GOOD_GROUP }),
    );
    expect(errors.map(brief)).toEqual([["conflicting-rows", "line 3", field]]);
    expect(outcomes.slice(0, 2)).toEqual(["1/1 not-examined", "1/2 not-examined"]);
    expect(outcomes[2]).toMatch(
      field === "single_emission" ? "2/1 not-examined" : /2\/1 (pass|fail)/,
    );
  });

  test("a row that has lost its grp_id is not given to the group above", async () => {
    const { errors, outcomes } = await examined(flat({}, { grp_id: "", seq_no: 2 }, GOOD_GROUP));
    expect(errors.map(brief)).toEqual(Array(2).fill(["missing-value", "line 3", "grp_id"]));
    expect(outcomes).toEqual(["/2 not-examined", "1/1 not-examined", "2/1 pass"]);
  });

  test.each([
    [
      "a cell too many",
      "1,SYNTH,1,29500,37,5,REC-580-6,yes,2,6M00G7W--,-69.7,-66.0",
      ["1/1 not-examined", "2/1 pass", "3/1 pass"],
    ],
    [
      "a cell too few",
      "1,SYNTH,1,29500,37.5,REC-580-6,yes,2,6M00G7W--,-66.0",
      ["1/1 not-examined", "2/1 pass", "3/1 pass"],
    ],
    [
      "its ids shifted",
      "1,SYN,TH,1,29500,37.5,REC-580-6,yes,2,6M00G7W--,-69.7,-66.0",
      ["1/1 not-examined", "2/1 not-examined", "3/1 pass"],
    ],
  ])("a row with %s bars every group that it may belong to", async (_, line, expected) => {
    const { errors, outcomes } = await examined(
      flat({}, GOOD_GROUP, { grp_id: 3 }).split("\n").toSpliced(2, 0, line).join("\n"),
    );
    expect(new Set(errors.map((one) => `${one.code} ${one.location}`))).toEqual(
      new Set(["ragged-row line 3"]),
    );
    expect(outcomes).toEqual(expected);
  });

  test.each([
    ["an error", (reference) => `<c r="${reference}" t="e"><f>X!A1</f><v>#REF!</v></c>`, "#REF!"],
    [
      "a formula with no value",
      (reference) => `<c r="${reference}"><f>1000*29</f><v></v></c>`,
      "#UNCALCULATED!",
    ],
  ])("%s in a sheet is not taken for an empty cell", async (_, xml, shown) => {
    const rows = flat({})
      .trim()
      .split("\n")
      .map((line) => line.split(",").map((cell) => (cell === "29500" ? { xml } : cell)));
    const { errors, outcomes } = await examined({ "a.xlsx": xlsx({ Data: rows }) });
    expect(errors).toMatchObject([
      {
        location: 'sheet "Data", row 2',
        field: "freq_mhz",
        message: expect.stringContaining(shown),
      },
    ]);
    expect(outcomes).toEqual(["1/1 not-examined"]);
  });
});

test("rows that disagree on the network's name bar all its groups, and no other network", async () => {
  const { errors, outcomes } = await examined(
    flat({}, { ...GOOD_GROUP, sat_name: "OTHER" }, { ntc_id: 2, grp_id: 3 }),
  );
  expect(errors.map(brief)).toEqual([["conflicting-rows", "line 3", "sat_name"]]);
  expect(outcomes).toEqual(["1/1 not-examined", "2/1 not-examined", "3/1 pass"]);
});

test.each([
  [{ long_nom: "400" }, "long_nom"],
  [{ long_nom: "-13W" }, "long_nom"],
  [{ srv_lat_min: "10" }, "srv_lat_max"],
  [{ srv_lat_min: 10, srv_lat_max: 5, srv_lon_min: 0, srv_lon_max: 1 }, "srv_lat_min"],
])("%j is an error, but the test does not read it", async (change, field) => {
  const { errors, outcomes } = await examined(flat(change));
  expect([errors.map((one) => one.field), outcomes]).toEqual([[field], ["1/1 pass"]]);
});

test("a group out of scope is not judged", async () => {
  const bad = { pwr_ds_max: "73", design_emi: "----SNSOR", pattern: "?" };
  const usual = { stn_cls: "UO", emi_rcp: "R" };
  const { problems, filings } = await examined(
    flat(
      { ...usual, ...bad, emi_rcp: "E" },
      { ...usual, ...bad, grp_id: 2, stn_cls: "TC" },
      { ...usual, ...bad, grp_id: 3, freq_mhz: 14250 },
    ),
  );
  expect([problems, Object.values(filings[0].outOfScope)]).toEqual([[], [0, 0, 0, 0, 0, 1, 1, 1]]);
});

test.each([
  ["an antenna of 65 dBi", flat({ gain: 65 }), "implausible-value", "gain"],
  ["a density of -6", flat({ pwr_ds_max: -6 }), "implausible-value", "pwr_ds_max"],
  ["a bandwidth in MHz", flat({ bdwdth: 250 }), "implausible-value", "bdwdth"],
  ["an id that a spreadsheet rewrote", flat({ grp_id: "9E+08" }), "implausible-value", "grp_id"],
  [
    "a bandwidth in MHz that misses the band",
    flat({ bdwdth: 250, freq_mhz: 29600 }),
    "implausible-value",
    "bdwdth",
  ],
  [
    "an origin that splits a group",
    flat({ origin: "measured" }, { origin: "computed" }),
    "uneven-rows",
    "origin",
  ],
  ["an empty minimum", flat({ pwr_ds_min: "" }), "no-minimum-density", "pwr_ds_min"],
  ["a file that may be cut in its last field", flat({}).slice(0, -3), "possibly-cut", "pwr_ds_max"],
  [
    "a frequency for each emission",
    flat({}, { seq_no: 2, freq_mhz: 29000 }),
    "uneven-rows",
    "grp_id",
  ],
  ["a header alone", flat({}).replace(/\n.*\n/, "\n"), "no-groups", ""],
])("%s gives a warning and no error", async (_, csv, code, field) => {
  const { problems, errors } = await examined(csv);
  expect(problems).toContainEqual(expect.objectContaining({ severity: "warning", code, field }));
  expect(errors).toEqual([]);
});

test("a column that is not read is named, in case it is misspelt", async () => {
  const { problems } = await examined(flat({}).replace("freq_mhz", "frequncy"));
  expect(problems[0]).toMatchObject({
    code: "ignored-column",
    message: expect.stringContaining('"frequncy"'),
  });
});

test("rows with no ids under a line of text are given to no network", async () => {
  const [header, ...rows] = flat({}, { ntc_id: "", sat_name: "", grp_id: 2 }).split("\n");
  const { outcomes, errors } = await examined(
    [header, rows[0], "Spot beams", rows[1], ""].join("\n"),
  );
  expect([outcomes, errors[0].location]).toEqual([["2/1 not-examined", "1/1 pass"], "line 4"]);
});

test("a first row with no digit in it is not taken for units", async () => {
  const words = {
    ntc_id: "N",
    grp_id: "G",
    freq_mhz: "-",
    gain: "-",
    seq_no: "a",
    design_emi: "TBD",
    pwr_ds_min: "-",
    pwr_ds_max: "-",
  };
  expect((await examined(flat(words, {}))).outcomes).toEqual(["1/1 pass", "G/a not-examined"]);
});
