import { describe, expect, test } from "vitest";
import { turningWarnings } from "../../pipeline/problems/turning.js";
import { asCsvFiles, snsTables, xlsx, zip } from "../forms.js";
import { csvCell, examined, flat } from "../helpers.js";

const NO_POWER = { pwr_ds_min: undefined, pwr_ds_max: undefined };
// No warning comes of these values alone. Less the gain of 37.5 dBi, they are −82.5 and −75.5.
const PLAIN = { ...NO_POWER, "Min density": -45, "Max density": -38 };
const TABLE = flat(PLAIN);
const banner = (text, table = TABLE) => `,,,,,,,,,${csvCell(text)},\n${table}`;
const gridIn = (csv) =>
  csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));

async function read(files) {
  const { groups, problems, networks } = await examined(files);
  return {
    densities: groups.flatMap(({ emissions }) =>
      emissions.flatMap((one) => [one.pwr_ds_min, one.pwr_ds_max]),
    ),
    said: problems.filter(({ severity }) => severity !== "info"),
    warned: networks.flatMap(turningWarnings).flatMap((one) => one.groups.map((g) => g.grp_id)),
  };
}

describe("a banner over the densities", () => {
  test.each([
    "Uplink EIRP density (dBW/Hz)",
    "EIRP PSD",
    "ESD",
    "Transmit EIRP density",
    "EIRP (not input power)",
    "Power density (e.i.r.p.)",
    "Densité de PIRE",
    "EIRP density (clear sky)",
  ])("%j makes them e.i.r.p.", async (text) => {
    expect(await read(banner(text))).toEqual({ densities: [-82.5, -75.5], said: [], warned: [] });
  });

  test.each([
    ["Off-axis EIRP density", TABLE, "off the antenna's axis"],
    ["EIRP (off-axis)", TABLE, "off the antenna's axis"],
    ["Off-axis", flat({ ...NO_POWER, "Min ESD": -45, "Max ESD": -38 }), "off the antenna's axis"],
    ["Satellite EIRP", TABLE, "an e.i.r.p."],
    ["PFD", TABLE, "a power flux-density"],
    ["Uplink EIRP", flat({}), "remove those words"],
    [
      "EIRP",
      flat({ ...NO_POWER, "Min power density": -45, "Max power density": -38 }),
      "an e.i.r.p.",
    ],
  ])("%j makes them no field", async (text, table, quantity) => {
    expect(await read(banner(text, table))).toMatchObject({
      densities: [],
      said: [{ code: "missing-column", message: expect.stringContaining(quantity) }],
    });
  });

  test("that names only the power says nothing new", async () => {
    expect(await read(banner("Power density"))).toMatchObject({ densities: [-45, -38], said: [] });
  });

  test.each(["Input density (not EIRP)", "Power and EIRP", "EIRP in rain", "PFD study 2026"])(
    "%j is prose, which only warns",
    async (text) => {
      expect(await read(banner(text))).toMatchObject({ densities: [-45, -38], warned: ["1"] });
    },
  );

  test.each([
    "Max EIRP (48 dBW),",
    "Max EIRP (dBW),48",
    "Max EIRP,,48",
    "Max EIRP,,see annex",
    "Max EIRP,48 dBW",
    "EIRP (dBW),",
    "G/T (dB/K),12",
    "Power density (for pfd examination),",
    ",EIRP",
  ])("%j is none, and leaves the densities as they are", async (cells) => {
    const table = flat({ ...NO_POWER, "Min density (dBW/Hz)": -45, "Max density (dBW/Hz)": -38 });
    expect((await read(`,,,,,,,,,${cells}\n${table}`)).densities).toEqual([-45, -38]);
  });

  test("tells the powers from the e.i.r.p. beside them", async () => {
    const table = flat({ ...PLAIN, "Min PSD": -7.5, "Max PSD": -0.5 });
    const result = await read(`,,,,,,,,,Antenna,,Uplink EIRP,\n${table}`);
    expect(result).toMatchObject({ densities: [-45, -38], said: [] });
  });

  test("counts in an exported table too", async () => {
    const tables = asCsvFiles(snsTables({ emiss: { pwr_ds_min: -45, pwr_ds_max: -38 } }));
    const result = await read({ ...tables, "emiss.csv": `,,,EIRP,\n${tables["emiss.csv"]}` });
    expect(result).toMatchObject({
      densities: [],
      said: [{ code: "missing-column", message: expect.stringContaining("is an e.i.r.p.") }],
    });
  });
});

describe("a title or a note", () => {
  const between = (text) => TABLE.replace("\n", `\n${text}\n`);

  test.each([
    ["Not for release - all values are EIRP", "suspect-eirp"],
    ["Note: densities are not e.i.r.p.", "suspect-eirp"],
    ["Equivalent isotropically radiated power", "suspect-eirp"],
    ["2nd draft gives EIRP", "suspect-eirp"],
    ["(1) e.i.r.p.", "suspect-eirp"],
    ["45 dBW e.i.r.p.", "suspect-eirp"],
    ["Densities in dBm/Hz", "implausible-value"],
    ["(1) in dBm/Hz", "implausible-value"],
    ["2 W BUC, PSD per MHz", "implausible-value"],
    ["Units: dB(W/4 kHz)", "implausible-value"],
    ["* all are per MHz", "implausible-value"],
    ["Densities in dB(W/Hz), at 29.5 GHz", undefined],
  ])("%j gives %s, wherever it stands", async (text, code) => {
    const cell = csvCell(text);
    const tables = asCsvFiles(snsTables({ emiss: { pwr_ds_min: -45, pwr_ds_max: -38 } }));
    for (const files of [
      `${cell}\n${TABLE}`,
      between(cell),
      flat({ ...PLAIN, Remark: text }),
      flat({ ...PLAIN, "Note 1": text, Total: "16 W (42 dBm)", Limit: "18.5 dBW/40 kHz" }),
      {
        "a.xlsx": xlsx({ A: gridIn(TABLE).map((row, i) => (i === 1 ? [...row, "", text] : row)) }),
      },
      `${TABLE}${cell}\n`,
      { "a.xlsx": xlsx({ [text]: gridIn(TABLE) }) },
      { ...tables, "emiss.csv": `${cell}\n${tables["emiss.csv"]}` },
    ]) {
      expect(await read(files)).toMatchObject({
        densities: [-45, -38],
        said: code ? [{ code, field: "pwr_ds_max", message: expect.stringContaining(text) }] : [],
        warned: code ? ["1"] : [],
      });
    }
  });

  test("that agrees with the headers gives no warning", async () => {
    const inDbm = flat({ ...NO_POWER, "Min PSD (dBm/Hz)": -15, "Max PSD (dBm/Hz)": -8 });
    const asEirp = flat({ ...NO_POWER, eirp_ds_min: -7.5, eirp_ds_max: -0.5 });
    for (const csv of [`${inDbm}Units: dBm/Hz\n`, `EIRP densities\n${asEirp}`])
      expect(await read(csv)).toEqual({ densities: [-45, -38], said: [], warned: [] });
  });

  test("leaves a cell that holds only a unit to convert the densities, with a warning", async () => {
    expect(await read(`Units:,dBm/Hz\n\n${TABLE}`)).toMatchObject({
      densities: [-75, -68],
      said: [{ message: expect.stringContaining("in dBm/Hz") }],
    });
  });

  test("gives one warning, which shows the telling words of each text, however long", async () => {
    const long = `${"and so on ".repeat(90)}the values are EIRP ${"and so on ".repeat(90)}`;
    const { said } = await read(`Densities in dBm/Hz\n${TABLE}Note: ${long}\n`);
    expect(said).toMatchObject([{ code: "suspect-eirp", location: "line 4" }]);
    expect(said[0].message).toMatch(
      /^"….{0,99}are EIRP.{0,99}…".*dBm\/Hz.*antenna's input.*silence/,
    );
  });

  test("stands beside the groups of its own sheet, in every network", async () => {
    const rows = (...ids) => flat(...ids.map(([ntc_id, grp_id]) => ({ ...PLAIN, ntc_id, grp_id })));
    const book = xlsx({
      A: gridIn(rows([1, "a"], [3, "b"])),
      B: gridIn(`${rows([1, "c"], [1, "d"], [2, "a"])}Note: densities in dBm/Hz`),
    });
    const { problems, networks } = await examined({ "a.zip": zip({ "a.xlsx": book }) });
    const location = 'a.xlsx, sheet "B", row 5';
    expect(problems).toMatchObject([{ code: "skipped" }, { code: "implausible-value", location }]);
    expect(networks.map((one) => one.problems)).toMatchObject([
      [{ location, grp_ids: ["c", "d"] }],
      [{ location, grp_ids: ["a"] }],
      [],
    ]);
  });

  test("that was never calculated may be the unit of the density under it", async () => {
    const formula = { xml: (at) => `<c r="${at}"><f>Setup!A1</f></c>` };
    const rows = [[...Array(9).fill(""), formula], ...gridIn(TABLE)];
    expect(await read({ "a.xlsx": xlsx({ A: rows }) })).toMatchObject({
      said: [{ message: expect.stringContaining("UNCALCULATED") }],
      warned: ["1"],
    });
  });
});
