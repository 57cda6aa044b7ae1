import { expect, test } from "vitest";
import { FIELDS } from "../../pipeline/load/fields/fields.js";
import { headingOf } from "../../pipeline/load/fields/headers.js";
import { asCsvFiles, snsTables } from "../forms.js";
import { examined, flat, ROOT, textOf } from "../helpers.js";

test.each([
  ["Tx gain (dBi)", "gain", "dBi"],
  ["ES Tx antenna gain", "gain", ""],
  ["Gain (Tx) [dBi]", "gain", "dBi"],
  ["Tx frequency (GHz)", "freq_mhz", "GHz"],
  ["ES class", "stn_cls", ""],
  ["Terminal name", "stn_name", ""],
  ["Max. uplink PSD", "pwr_ds_max", ""],
  ["Minimum power density C.8.c.3 (dB(W/Hz))", "pwr_ds_min", "dB(W/Hz)"],
  ["Maximum power density C.8.a.2 (dB(W/Hz))", "pwr_ds_max", "dB(W/Hz)"],
  ["Antenna gain C.10.d.3 (dBi)", "gain", "dBi"],
  ["Minimum elevation (deg)", "aesim_elev_min", "deg"],
  ["Minimum elevation C.10.d.10 (deg)", "aesim_elev_min", "deg"],
  ["A.36.a", "aesim_elev_min", ""],
])("the header %j is %s", (header, field, unit) =>
  expect(headingOf(header)).toEqual({ field, unit }),
);

test.each([
  "Rx gain (dBi)",
  "Satellite gain",
  "Satellite Tx gain",
  "Space station class",
  "Downlink frequency",
  "ES Rx gain",
  "Pattern (Rx)",
  "Class (satellite)",
  "ES longitude",
  "Tx beam",
  "Name",
])("the header %j is not the aircraft's", (header) => expect(headingOf(header)).toBeUndefined());

test.each([
  "gain.1",
  "gain:1",
  "gain_1",
  "gain1",
  "gain (2)",
  "gain...12",
  "gain_y",
  "Tx gain",
  "pattern_2",
  "freq_mhz.1",
  "phi11",
  "phi1.1",
])("%j beside its twin is refused", async (header) => {
  expect((await examined(flat({ phi1: 7, [header]: 1 }))).codes).toEqual(["duplicate-column"]);
});

test.each([
  ["designators", { design_emi: undefined, Emission: "6m00g7w" }, "1/1 pass"],
  ["numbers", { seq_no: undefined, Emission: 4 }, "1/4 pass"],
])('a column "Emission" may hold %s', async (_, change, outcome) => {
  expect(await examined(flat(change))).toMatchObject({ outcomes: [outcome], problems: [] });
});

test('"Gain" under "Satellite" is not the aircraft\'s', async () => {
  const csv = flat({ gain: 48, Gain: 37.5 });
  const { groups } = await examined(`,,,,Satellite,,,,,,,Terminal\n${csv}`);
  expect(groups[0].stations[0].gain).toBe(37.5);
});

test("the manual lists every field, with headers that are read as it", () => {
  const rows = [
    ...textOf(ROOT, "docs/inputs.md").matchAll(/^\| \**`(\w+)`\** \|(.*?)\|(.*?)\|.*\|$/gm),
  ];
  const unlisted = Object.keys(FIELDS).filter((field) => !rows.some((row) => row[1] === field));
  expect(unlisted).toEqual(["seq_e_as", "source"]);
  for (const [, field, items, names] of rows) {
    for (const header of `${items},${names}`.split(",").filter((one) => one.trim() !== ""))
      expect(headingOf(header.trim())?.field, header).toBe(field);
  }
});

test('an "Emission" of designators is not missed beside a column that is', async () => {
  const csv = flat({
    gain: undefined,
    seq_no: undefined,
    design_emi: undefined,
    Emission: "6M00G7W",
  });
  expect((await examined(csv)).errors).toMatchObject([{ field: "gain" }]);
});

test("a missing column is named with the headers that would do, and the nearest one", async () => {
  const { errors } = await examined(flat({ gain: undefined, "Rx gain": 30, "Antena gian": 37.5 }));
  expect(errors[0].message).toMatch(/"gain" or "antenna gain".*"C.10.d.3".*nearest.*"Antena gian"/);
});

test.each([
  [{ freq_mhz: undefined, "Carrier centre freq. (GHz)": 28 }, "freq_mhz"],
  [{ freq_mhz: "", "f (GHz)": 28 }, "freq_mhz"],
  [{ "Tx frequency (GHz)": 28 }, "freq_mhz"],
  [{ "Stn. class": "TC" }, "stn_cls"],
  [{ "BW (MHz)": 250 }, "bdwdth"],
  [{ freq_min: 29375 }, undefined],
  [{ freq_mhz: undefined, "Downlink frequency": 19700 }, undefined],
  [{ "Emission bandwidth": 6, "Elevation mask": 5 }, undefined],
])("the unread column of %j is suspected of holding %s", async (change, field) => {
  const { filings } = await examined(flat(change));
  const header = Object.keys(change).at(-1);
  expect(filings[0].remarks).toMatchObject([
    { code: "ignored-column" },
    ...(field ? [{ code: "suspect-column", field, message: expect.stringContaining(header) }] : []),
  ]);
});

const COMMAS = { gain: "37,5", pwr_ds_min: "-69,7", pwr_ds_max: "-66" };
const WHOLE = { gain: 37, pwr_ds_min: -70, pwr_ds_max: -66 };
test.each([
  [
    { bdwdth: "250,000", freq_mhz: "29,125" },
    { bdwdth: 250_000, freq_mhz: [29_125] },
  ],
  [
    { ...COMMAS, bdwdth: "250.000", freq_mhz: "29.125" },
    { bdwdth: 250_000, freq_mhz: [29_125] },
  ],
  [{ bdwdth: "250.125" }, { bdwdth: 250.125 }],
  [
    { bdwdth: "1,250 MHz", freq_mhz: "29,125 GHz" },
    { bdwdth: 1_250_000, freq_mhz: [29_125] },
  ],
  [{ ...WHOLE, bdwdth: "250,000" }, { fault: "ambiguous-number" }],
  [{ freq_mhz: "", freq_assgn: "28.125", freq_sym: "G" }, { freq_mhz: [28_125] }],
  [{ freq_mhz: "", freq_assgn: "28125" }, { fault: "invalid-value" }],
])("the numbers %j are read as %j", async (change, read) => {
  expect((await examined(flat(change))).filings[0].notices[0].groups[0]).toMatchObject(read);
});

test("one exported table may show the decimal mark of another", async () => {
  const { filings } = await examined(asCsvFiles(snsTables({ grp: { bdwdth: '"250,000"' } })));
  expect(filings[0].notices[0].groups[0].bdwdth).toBe(250_000);
});
