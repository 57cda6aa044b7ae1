import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { differingKeys, resolveLayers } from "../../pipeline/examine/parameters.js";
import {
  limits,
  readFuselageFile,
  readPatternFile,
  resolveParameters,
  schedule,
  sweep,
} from "../../pipeline/index.js";
import { turningWarnings } from "../../pipeline/problems/turning.js";
import { xlsx } from "../forms.js";
import { csvCell, examined, fixture, flat, folderWith, textOf } from "../helpers.js";

/** A synthetic cut that peaks at this value. */
const cut = (peakDb) => Array.from({ length: 37 }, (_, i) => [5 * i, peakDb - Math.min(5 * i, 45)]);
const pointsOf = (rows) => rows.map(([offAxisDeg, gainDbi]) => ({ offAxisDeg, gainDbi }));
const GAINS = [["Angle (deg)", "Gain (dBi)"], ...cut(37.5)];
const TABLE = { patterns: { P: pointsOf(cut(37.5)) } };
const LOSSES = [
  [0, 5],
  [90, 35],
];

function saved(rows, form = "csv", sheet = "Sheet1") {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet(rows), sheet);
  const content =
    form === "csv"
      ? rows.map((row) => `${row.map((cell) => csvCell(String(cell))).join()}\n`).join("")
      : write(book, { type: "buffer", bookType: form });
  return join(folderWith({ [`v.${form}`]: content }), `v.${form}`);
}
const pattern = (rows, options) => readPatternFile("P", saved(rows), options);
const headed = (name, peakDb = 37.5) => pattern([["Angle", name], ...cut(peakDb)]);
const fuselage = (name, ...above) =>
  readFuselageFile(saved([...above, ["Angle", name], ...LOSSES]));

describe.each(["csv", "xlsx", "xls", "xlsb", "ods"])("as %s, the case", (form) => {
  test.each([
    ["unknown-word", "antenna", undefined],
    ["fuselage-header", "fuselage", undefined],
    ["cuts-in-columns", "antenna", undefined],
    ["harmless-note", "antenna", '"Cross-polar pattern: see Figure 5"'],
    ["telling-title", "antenna", '"Cross-polar pattern - co-polar not shown"'],
  ])("%s gives its findings", async (name, table, quote) => {
    const folder = fixture(`vendor-cases/${name}`);
    const path = saved(
      parse(textOf(folder, `${table}.csv`), { cast: true, relax_column_count: true }),
      form,
    );
    const parameters = await (table === "antenna"
      ? readPatternFile("P", path)
      : readFuselageFile(path));
    const { groups, problems } = await examined(textOf(folder, "filing.csv"), { parameters });
    expect(groups.map(({ finding }) => finding)).toEqual(["favourable", "unfavourable"]);
    expect(problems.filter(({ severity }) => severity !== "info")).toMatchObject(
      quote ? [{ code: "suspect-table", message: expect.stringContaining(quote) }] : [],
    );
  });
});

describe("the header decides", () => {
  test.each([
    "Gain incl. radome loss (dBi)",
    "Phased array gain (dBi)",
    "Gain relative to isotropic (dBi)",
    "Cross-elevation gain, linear polarisation",
    "Gain Phi=0 at 31 GHz (dBi)",
    "CoPol_dB",
    "DB10(REALIZEDGAINTOTAL) [] - Normal : Sweep",
    "增益",
  ])("%s is read with no warning", async (name) => {
    expect(await headed(name)).toEqual(TABLE);
  });

  test.each([
    ["Tx/Rx gain (dBi)", "mentions reception"],
    ["Gain (dBi) without cross-pol", "mentions cross-polarisation"],
    ["CX-700 gain (dBi)", "mentions cross-polarisation"],
    ["Gain for the EIRP mask (dBi)", "mentions e.i.r.p."],
    ["Gain (dBi) at 10 dBW", "mentions another unit"],
    ["Gain at 19.7 GHz (dBi)", "mentions another band"],
    ["dB(GainPhi) []", "mentions one component"],
    [
      "Level (dB)",
      'does not say what the values are. The values were read as the co-polar transmit gain in 27.5–29.5 GHz, in dBi, at every elevation. If that is right, head the column "Gain (dBi)"',
    ],
  ])("%s is read, with a warning", async (name, words) => {
    expect(await headed(name)).toEqual({
      ...TABLE,
      patternWarnings: { P: expect.stringContaining(words) },
    });
  });

  test.each([
    ["EIRP (dBW)", "e.i.r.p. and another unit"],
    ["Gain (dBW)", "another unit"],
    ["Gain (linear)", "another unit"],
    ["dB20(GainTotal)", "another unit"],
    ["G/T (dB)", "a measure of noise"],
    ["Cross-pol gain (dBi)", "cross-polarisation"],
    ["Gain (dBi), X-pol", "cross-polarisation"],
    ["Rx gain", "reception"],
    ["Scan loss (dB)", "a loss"],
  ])("%s is refused", async (name, other) => {
    await expect(headed(name)).rejects.toThrow(`line 1: "${name}" names ${other}, so`);
  });

  test("whatever is radiated is the relative gain once it is normalised", async () => {
    const { relativePatterns } = await headed("Relative gain (dB)", 0);
    expect(await headed("Normalised EIRP (dB)", 0)).toMatchObject({ relativePatterns });
    await expect(headed("Normalised EIRP (dB)", 50)).rejects.toThrow("neither plainly 0 dB");
  });

  test("a fuselage's loss may have any other words, and a vague header warns", async () => {
    const rows = [{ upToDeg: 90, baseDb: 5, dbPerDeg: expect.closeTo(1 / 3, 9) }];
    expect(await fuselage("Loss of gain through the skin (dB)")).toEqual({ fuselage: rows });
    expect(await fuselage("Value (dB)")).toEqual({
      fuselage: rows,
      fuselageWarning: expect.stringContaining('head the column "Loss (dB)"'),
    });
  });
});

describe("prose only warns", () => {
  const warningOf = async (read) => {
    const { patternWarnings, ...table } = await read;
    expect(table).toEqual(TABLE);
    return patternWarnings?.P;
  };

  test("once, with each text, how the values were read, and how to silence it", async () => {
    const rows = [["No EIRP (dBW) here"], ["EIRP again"], ...GAINS, ["Rx: see overleaf"]];
    expect(await warningOf(pattern(rows))).toBe(
      'In v.csv, "No EIRP (dBW) here" (above the header) mentions e.i.r.p. and another unit; "EIRP again" (above the header) mentions e.i.r.p.; "Rx: see overleaf" (line 41) mentions reception. ' +
        "The values were read as the co-polar transmit gain in 27.5–29.5 GHz, in dBi, at every elevation. " +
        "If that is right, take those words out of the file to silence this warning. If not, give the right table.",
    );
  });

  test("the telling words of a long note are quoted", async () => {
    const filler = "This synthetic table comes with no warranty of any kind. ".repeat(9);
    const warning = await warningOf(pattern([...GAINS, [`${filler}It is cross-polar. ${filler}`]]));
    expect(warning).toMatch(/"….{0,120}It is cross-polar.{0,120}…"/);
  });

  test("a sheet's name and a column beside the table count", async () => {
    expect(await warningOf(readPatternFile("P", saved(GAINS, "xlsx", "X-pol")))).toContain(
      `"X-pol" (the sheet's name)`,
    );
    const beside = (name, cell) => pattern(GAINS.map((row, i) => [i === 0 ? name : cell, ...row]));
    expect(await warningOf(beside("Port", "Rx"))).toContain('"Rx" (line 2)');
    expect(await warningOf(beside("freq_hz", 1.97e10))).toContain("another band");
    expect(await warningOf(beside("Freq [GHz]", 29.5))).toBeUndefined();
  });

  test.each([
    ["14.25 GHz", "29.5 GHz"],
    ["Frequency: 14,250 MHz", "Frequency: 29,500 MHz"],
    ["cut_14p25GHz", "27.5–31 GHz, IF 950 MHz"],
    ["Ku-band", "Ka-band"],
  ])("the band is that of the rules: %s or %s", async (ku, ka) => {
    const inKu = { parameters: { rules: { bandsMhz: [[14_000, 14_500]] } } };
    const warns = async (title, options) =>
      (await warningOf(pattern([[title], ...GAINS], options))) !== undefined;
    const found = [warns(ku), warns(ka), warns(ku, inKu), warns(ka, inKu)];
    expect(await Promise.all(found)).toEqual([true, false, false, true]);
  });

  test.each(["xlsx", "xlsb"])("a hidden row in %s is read, and named", async (form) => {
    const book = utils.book_new();
    const sheet = { ...utils.aoa_to_sheet(GAINS), "!rows": [{}, {}, { hidden: true }] };
    utils.book_append_sheet(book, sheet, "A");
    const folder = folderWith({ [`v.${form}`]: write(book, { type: "buffer", bookType: form }) });
    expect(await warningOf(readPatternFile("P", join(folder, `v.${form}`)))).toMatch(
      /Hidden.*row 3/,
    );
  });

  test("a gain from a formula that may not have been calculated is named", async () => {
    const zero = { xml: (at) => `<c r="${at}"><f>A1</f><v>0</v></c>` };
    const folder = folderWith({ "v.xlsx": xlsx({ A: GAINS.with(9, [40, zero]) }) });
    const { patternWarnings } = await readPatternFile("P", join(folder, "v.xlsx"));
    expect(patternWarnings.P).toMatch(/^v\.xlsx, sheet "A": .*cell B10/);
  });

  test("a fuselage has no polarisation, direction or band", async () => {
    expect(await fuselage("Loss", ["Cross-pol Rx, 19.7 GHz"])).not.toHaveProperty(
      "fuselageWarning",
    );
    expect((await fuselage("Loss", ["EIRP"])).fuselageWarning).toContain('"EIRP"');
  });
});

describe("a table's warning", () => {
  const warned = async () => ({
    ...(await pattern([["Rx"], ...GAINS])),
    ...(await fuselage("Loss", ["EIRP"])),
  });
  const fieldsOf = (remarks) =>
    remarks.filter(({ code }) => code === "suspect-table").map(({ field }) => field);

  test("stands beside the groups that rest on the table, and changes no table", async () => {
    const filing = flat({ pattern: "p" }, { grp_id: 2 });
    const { patternWarnings, fuselageWarning, ...tables } = await warned();
    const turned = async (warnings) => {
      const parameters = resolveParameters({ ...tables, ...warnings });
      const [network] = (await examined(filing, { parameters })).networks;
      const warning = turningWarnings({ ...network, parameters }).find(
        ({ code }) => code === "suspect-table",
      );
      return { tables: network.tables, ids: warning?.groups.map(({ grp_id }) => grp_id) };
    };
    const clean = await turned({});
    expect(clean.ids).toBeUndefined();
    expect(await turned({ patternWarnings })).toEqual({ ...clean, ids: ["1"] });
    expect(await turned({ fuselageWarning })).toEqual({ ...clean, ids: ["1", "2"] });
  });

  test.each([
    ["P", ["patterns.P", "fuselage"]],
    ["S.580", ["fuselage"]],
  ])("is given by limits, sweep and schedule for %s", async (name, fields) => {
    const [query, parameters] = [{ gainDbi: 37.5, pattern: name }, await warned()];
    const carrier = { ...query, bandwidthMhz: 6, elevationDeg: 10, altitudeKm: 1 };
    const answers = [
      limits(query, parameters),
      sweep(query, parameters)[0],
      schedule(carrier, parameters),
    ];
    expect(answers.map(({ remarks }) => fieldsOf(remarks))).toEqual([fields, fields, fields]);
  });

  test("is no changed parameter, and goes only when its table is replaced", async () => {
    const base = resolveParameters(await warned());
    expect(differingKeys(base)).toEqual(["fuselage", "patterns"]);
    const keptAfter = (overrides, addsTables) =>
      Object.keys(resolveLayers([{ overrides, origin: "a file", addsTables }], base)).filter(
        (key) => key.includes("Warning"),
      );
    const other = { patterns: { Q: TABLE.patterns.P } };
    expect(keptAfter({ minElevationDeg: 20 })).toEqual(["patternWarnings", "fuselageWarning"]);
    expect(keptAfter(other, true)).toEqual(["patternWarnings", "fuselageWarning"]);
    expect(keptAfter(other, false)).toEqual(["fuselageWarning"]);
    expect(keptAfter(TABLE, true)).toEqual(["fuselageWarning"]);
    expect(keptAfter({ fuselage: base.fuselage })).toEqual(["patternWarnings"]);
  });
});

describe("cuts in columns", () => {
  const rows = cut(36).map(([deg, db]) => [deg, db, db - 5]);
  const inColumns = (names, angle = "Off-axis angle") => pattern([[angle, ...names], ...rows]);

  test.each([
    ["Gain at scan 0° (dBi)", "Gain at scan 62.5° (dBi)"],
    ["Gain at beam elevation 90° (dBi)", "Gain at elevation = 27,5 deg (dBi)"],
    ["29.5 GHz gain, 0° scan (dBi)", "gain_scan_angle_62.5_dBi"],
    ["Scan 0 (dBi)", "El 27.5 (dBi)"],
  ])("%s and %s are the cuts that their angles say", async (...names) => {
    const P = [
      { elevationDeg: 27.5, points: pointsOf(cut(31)) },
      { elevationDeg: 90, points: pointsOf(cut(36)) },
    ];
    expect(await inColumns(names)).toEqual({ scanPatterns: { P } });
  });

  test.each([
    ["Gain at 40° (dBi)", /Several columns.*Head each "Gain at scan 40° \(dBi\)"/],
    ["Gain at scan elevation 40° (dBi)", /Several columns/],
    ["Gain at scan 20-40° (dBi)", /Several columns/],
    ["Gain at phi 90° scan 40° (dBi)", /Several columns/],
    ["Gain at elevation 90° (dBi)", /Several columns/],
    ["Cross-pol gain at scan 40° (dBi)", /names cross-polarisation/],
    ["Gain at scan -40° (dBi)", /is "-40". Give degrees from the zenith/],
  ])("%s is refused beside a cut at scan 0°", async (name, message) => {
    await expect(inColumns(["Gain at scan 0° (dBi)", name])).rejects.toThrow(message);
  });

  test("an azimuth is no angle off a scanned beam, and an empty cell names its column", async () => {
    const names = ["Scan 0° (dBi)", "Scan 40° (dBi)"];
    await expect(inColumns(names, "Azimuth")).rejects.toThrow("Several columns");
    await expect(pattern([["Angle", ...names], ...rows.with(2, [10, 26, ""])])).rejects.toThrow(
      'line 4, column "Scan 40° (dBi)": The gain at 10° is empty',
    );
  });
});

test("a serial number is no measure of noise, and a header in dB is", async () => {
  expect(await pattern([["S/N", "A-0042"], ...GAINS])).toEqual(TABLE);
  await expect(headed("S/N (dB)")).rejects.toThrow("a measure of noise");
});

test("a cross-polar column beside the gain is not taken for another scan angle", async () => {
  const rows = [["Angle", "Co-pol [dBi]", "X-pol [dBi]"], ...cut(37.5).map((row) => [...row, -30])];
  await expect(pattern(rows)).rejects.toThrow(/"X-pol \[dBi\]"\. Keep the one to use/);
});

test("a lone cut that names its scan angle is read as it was released, with a warning", async () => {
  const { patternWarnings, ...table } = await headed("Gain at scan 0° (dBi)");
  expect(table).toEqual(TABLE);
  expect(patternWarnings.P).toMatch(/"Gain at scan 0° \(dBi\)".*one scan angle.*every elevation/);
});

test.each([
  [["Scan angle: 60 deg"]],
  [["Beam elevation 90°"]],
  [["", "Scan 60°"]],
  [["Scan 60°, from -180 to 180 deg"]],
])("a lone cut under %j warns of its scan angle", async (title) => {
  const { patternWarnings, ...table } = await pattern([title, ...GAINS]);
  expect([table, patternWarnings.P]).toEqual([TABLE, expect.stringContaining("one scan angle")]);
});

test.each(["Azimuth scan -180 to 180 deg", "Scan 0° to 180°", "Elevation scan: 0 deg to 90 deg"])(
  "the range in %s is no scan angle of the beam",
  async (title) => expect(await pattern([[title], ...GAINS])).toEqual(TABLE),
);

test.each(["Gain (W/sr)", "Power (mW/cm2)"])("%s is refused for its unit", async (name) => {
  await expect(headed(name)).rejects.toThrow(/linear|unit/);
});

test.each(["Gain w/o radome", "Gain (w/ radome)", "Gain 95% envelope"])(
  "%s names no unit",
  async (name) => {
    const rows = cut(37.5);
    expect(await pattern([["Angle", name], ...rows])).toEqual(TABLE);
  },
);
