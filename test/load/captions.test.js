import { describe, expect, test } from "vitest";
import { turningWarnings } from "../../pipeline/problems/turning.js";
import { asCsvFiles, snsTables, xlsx } from "../forms.js";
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
    doubted: networks.flatMap(turningWarnings).flatMap((one) => one.groups.map((g) => g.grp_id)),
  };
}

describe("a banner over the densities", () => {
  test.each([
    "Uplink EIRP density (dBW/Hz)",
    "EIRP PSD",
    "ESD",
    "Transmit EIRP density",
    "Carrier EIRP",
    "Power density (e.i.r.p.)",
    "Densité de PIRE",
    "EIRP density (clear sky)",
  ])("%j makes them e.i.r.p.", async (text) => {
    expect(await read(banner(text))).toEqual({ densities: [-82.5, -75.5], said: [], doubted: [] });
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

  test.each([
    "Power density",
    "Input density (not EIRP)",
    "Satellite operator's figures",
    "Density for the pfd check",
    "PFD compliance inputs",
  ])("%j leaves them as they are", async (text) =>
    expect(await read(banner(text))).toMatchObject({ densities: [-45, -38], said: [] }),
  );

  test.each([
    "Power and EIRP",
    "Tx power / EIRP",
    "PSD, EIRP",
    "EIRP & power",
    "EIRP (and power density)",
    "Power and off-axis EIRP",
  ])("%j, which names both kinds, converts neither", async (text) => {
    const beside = flat({ ...PLAIN, "Min EIRP density": -7.5, "Max EIRP density": -0.5 });
    expect(await read(`,,,,,,,,,${csvCell(text)},,,\n${beside}`)).toMatchObject({
      densities: [-45, -38],
      said: [],
    });
    expect(await read(banner(text))).toMatchObject({ densities: [-45, -38], doubted: ["1"] });
  });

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
    [`All densities are EIRP in dBW/Hz\n${TABLE}`, "suspect-eirp", "line 2"],
    [`Densities:,EIRP\n\n${TABLE}`, "suspect-eirp", "line 3"],
    [banner("Density per 4 kHz"), "implausible-value", "line 2"],
    [banner("EIRP density (input)"), "suspect-eirp", "line 2"],
    [banner("EIRP in rain"), "suspect-eirp", "line 2"],
    [banner("EIRP", `\n${TABLE}`), "suspect-eirp", "line 3"],
    [`${TABLE}Note: densities are EIRP\n`, "suspect-eirp", "line 3"],
    [`${TABLE}"Note: values are EIRP, not at the antenna input"\n`, "suspect-eirp", "line 3"],
    [`High-gain terminal: all densities are EIRP\n${TABLE}`, "suspect-eirp", "line 2"],
    [`Input sheet: EIRP densities\n${TABLE}`, "suspect-eirp", "line 2"],
    [`${TABLE}Note: all densities are EIRP and comply with S.524\n`, "suspect-eirp", "line 3"],
    [between("Units: dBm/Hz,,,,,,,,,,"), "implausible-value", "line 2"],
    [between("Units: dBW/4kHz"), "implausible-value", "line 2"],
    [`${TABLE}Note: densities in dBm/Hz\n`, "implausible-value", "line 3"],
    [`${TABLE}* densities are per MHz\n`, "implausible-value", "line 3"],
  ])("%# puts the finding in doubt", async (csv, code, location) => {
    expect(await read(csv)).toMatchObject({
      densities: [-45, -38],
      said: [{ code, location, field: "pwr_ds_max" }],
      doubted: ["1"],
    });
  });

  test.each([
    `A-ESIM pfd and EIRP study\n${TABLE}`,
    `Max EIRP density (dBW/Hz),-0.5\n${TABLE}`,
    `${TABLE}Note: densities in dB(W/Hz)\n`,
    `${TABLE}Note: densities are not EIRP\n`,
    `${TABLE}Note: EIRP density is the input density plus the gain\n`,
    `${TABLE}Note: meets the off-axis EIRP density limits in dBW/40kHz\n`,
    `${TABLE}Note: power density = EIRP density - antenna gain\n`,
    `${TABLE}Note: off-axis EIRP density meets ITU-R S.524-9\n`,
    `${TABLE}Note: pfd values in dBW/m2 per 14 MHz\n`,
    `${TABLE}Note: densities were converted from dBm/Hz\n`,
    `${flat({ ...PLAIN, "Peak ESD": 35.5 })}Note: EIRP density is in dBW/4kHz\n`,
    `${flat({ ...NO_POWER, "Min PSD (dBm/Hz)": -15, "Max PSD (dBm/Hz)": -8 })}Units: dBm/Hz\n`,
    `${flat({ pwr_ds_min: "-15 dBm/Hz", pwr_ds_max: "-8 dBm/Hz" })}Units: dBm/Hz\n`,
    `,,,,,,,,,,,EIRP density\n${flat({ ...PLAIN, Typical: -2 })}`,
  ])("%# casts no doubt", async (csv) => {
    expect(await read(csv)).toMatchObject({ densities: [-45, -38], said: [] });
  });

  test("bears only on its own sheet", async () => {
    const sheets = {
      A: gridIn(TABLE),
      B: gridIn(`${flat({ ...PLAIN, grp_id: 2 })}Note: densities in dBm/Hz`),
    };
    expect((await read({ "a.xlsx": xlsx(sheets) })).doubted).toEqual(["2"]);
  });

  test("that was never calculated may be the unit of the density under it", async () => {
    const formula = { xml: (at) => `<c r="${at}"><f>Setup!A1</f></c>` };
    const rows = [[...Array(9).fill(""), formula], ...gridIn(TABLE)];
    expect(await read({ "a.xlsx": xlsx({ A: rows }) })).toMatchObject({
      said: [{ message: expect.stringContaining("never calculated") }],
      doubted: ["1"],
    });
  });
});
