import { describe, expect, test } from "vitest";
import { asCsvFiles, snsTables, xlsx } from "../forms.js";
import { examined, flat } from "../helpers.js";

const under = (csv, row) => csv.replace("\n", `\n${row}\n`);
const tables = asCsvFiles(snsTables());

test.each([
  ["words", under(flat({}), ",,,gigahertz,decibels,,,,,W/Hz,W/Hz"), "line 2", "gigahertz"],
  ["dashes for ids", under(flat({}), "-,-,-,Mc/s,-,-,-,-,-,-,-"), "line 2", "Mc/s"],
  ["labels for ids", under(flat({}), "id,text,id,МГц,дБи,text,y/n,no.,code,,"), "line 2", "МГц"],
  ["a range among them", under(flat({}), ",,,MHz,,,1/0,,,dBm/Hz,dBm/Hz"), "line 2", "MHz"],
  [
    "an exported table",
    { ...tables, "emiss.csv": under(tables["emiss.csv"], ",,,dBm/Hz,dBm/Hz") },
    "emiss.csv, line 2",
    "dBm/Hz",
  ],
])("a row of units that is not understood is named: %s", async (_, files, location, unit) => {
  const { problems, groups } = await examined(files);
  const message = expect.stringContaining(
    `a row of units, and is not understood: it has "${unit}"`,
  );
  expect(problems).toMatchObject([{ code: "unknown-unit", location, message }]);
  expect(groups).toEqual([]);
});

test("a row that labels only columns with no unit is passed over", async () => {
  const { problems, outcomes } = await examined(under(flat({}), ",,,,,name,yes/no,,code,,"));
  expect(problems).toMatchObject([{ code: "skipped", location: "line 2" }]);
  expect(outcomes).toEqual(["1/1 pass"]);
});

const NO_POWER = { pwr_ds_min: undefined, pwr_ds_max: undefined };
describe.each([
  ["a whole header", {}],
  ["a header that needs them", { ...NO_POWER, "Min EIRP": -32.2, "Max EIRP": -28.5 }],
])("units in a row under %s, which has one too", (_, change) => {
  const withUnit = (unit) =>
    examined(
      under(flat(change).replace("freq_mhz", "Frequency (MHz)"), `,,,${unit},,,,,,dBW/Hz,dBW/Hz`),
    );

  test.each(["MHz", "[MHz]", "-"])("are read if they agree: %s", async (unit) => {
    const { groups, errors } = await withUnit(unit);
    expect(errors).toEqual([]);
    expect(groups).toMatchObject([{ frequency_ghz: 29.5, emissions: [{ pwr_ds_min: -69.7 }] }]);
  });

  test.each([
    ["kHz", 'freq_mhz is in "MHz" in its header, but in "kHz" in the row under it'],
    ["Mc", 'The unit "Mc" cannot be converted'],
  ])("are refused if they do not: %s", async (unit, said) => {
    expect((await withUnit(unit)).problems).toMatchObject([
      { code: "unknown-unit", location: "line 2", message: expect.stringContaining(said) },
    ]);
  });
});

test.each([",,,,,,,,,=,=", "Units,,,,,,,,,=,=", ",,,MHz,dBi,,,,,=,="])(
  "units whose formulas were never calculated give no finding: %s",
  async (row) => {
    const formula = { xml: (at) => `<c r="${at}"><f>Setup!A1</f></c>` };
    const rows = under(flat({}), row)
      .trim()
      .split("\n")
      .map((line) => line.split(",").map((cell) => (cell === "=" ? formula : cell)));
    const { problems, groups } = await examined({ "a.xlsx": xlsx({ A: rows }) });
    expect(groups).toEqual([]);
    expect(problems).toMatchObject([
      {
        code: "unknown-unit",
        location: 'sheet "A", row 2',
        message: expect.stringContaining("never calculated"),
      },
    ]);
  },
);
