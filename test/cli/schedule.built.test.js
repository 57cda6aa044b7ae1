import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import { XMLValidator } from "fast-xml-parser";
import { strFromU8, unzipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { aesim, csvOf, flat, folderWith, jsonOf, networkFolder, textOf } from "../helpers.js";
import { sheetsOf } from "../workbooks.js";

const ANTENNA = ["--gain", "37.5", "--pattern", "S.580"];
const NARROW = [...ANTENNA, "--bandwidth", "6"];
const COLUMNS =
  "bandwidth_mhz,elevation_deg,altitude_km,altitude_ft,density_dbw_hz,eirp_density_dbw_hz,eirp_dbw";

function printed(...args) {
  const { status, stdout, stderr } = aesim("schedule", ...args);
  expect(status, stderr).toBe(0);
  return stdout;
}
const rowsOf = (...args) => JSON.parse(printed(...args, "--json"));
const oneLine = (text) => text.replace(/\s+/g, " ");

test("the terminal shows the e.i.r.p. in the units that were typed, under its assumptions", () => {
  const grid = ["--altitude", "15,FL100,1000m", "--elevation", "10,30"];
  const text = oneLine(printed(...NARROW, ...grid));
  // P_j is −26.85 dBW in 1 MHz at 1 km, and 8.45 dBW at 15 km. 6 MHz adds 7.78 dB to the first.
  expect(text).toMatch(/Altitude 10° 30° 1000 m 18\.4 \S+ FL100 \S+ \S+ 15 km 45\.9 /);
  const said = ["37.5 dBi, S.580", "6 MHz wide, at 29.5 GHz", "Table 4", "Resolution 169"];
  said.push("narrower than 14 MHz", "Level flight is assumed", "height above the ground");
  expect(said.filter((words) => !text.includes(words))).toEqual([]);

  const fcc = printed(...ANTENNA, "--bandwidth", "6", "--preset", "fcc-25.228", ...grid);
  expect(oneLine(fcc)).toMatch(/47 CFR 25\.228.*at 14\.5 GHz/);
  expect(oneLine(fcc)).toContain("do not interpolate");
  expect(text).toContain("use the lower altitude and the lower elevation");
  expect(fcc).not.toContain("Note 2");
});

test("--csv, --json and --out give the same rows", () => {
  const args = [...NARROW, "--altitude", "3000ft,FL350", "--elevation", "20"];
  const folder = folderWith();
  const csv = printed(...args, "--csv", "--out", join(folder, "s.JSON"));
  printed(...args, "--out", join(folder, "s.csv"));
  expect(csv).toMatch(new RegExp(`^${COLUMNS}\n6,20,0.9144,3000,.*\n6,20,10.668,35000,.*\n$`));
  expect(textOf(folder, "s.csv")).toBe(csv);
  expect(jsonOf(folder, "s.JSON")).toEqual(parse(csv, { columns: true, cast: true }));
  expect(jsonOf(folder, "s.JSON")).toEqual(rowsOf(...args));
});

test("the workbook has a sheet for each quantity, and the plot a grey line for each elevation", async () => {
  const [xlsx, svg] = ["s.xlsx", "s.svg"].map((name) => join(folderWith(), name));
  const rows = rowsOf(...NARROW, "--altitude", "FL50,FL350", "--out", xlsx, "--plot", svg);
  const sheets = sheetsOf(readFileSync(xlsx));
  const keys = {
    EIRP: "eirp_dbw",
    "EIRP density": "eirp_density_dbw_hz",
    "Input density": "density_dbw_hz",
  };
  const { worksheets } = await new ExcelJS.Workbook().xlsx.readFile(xlsx);
  expect(worksheets.map(({ name }) => name)).toEqual(Object.keys(keys));
  for (const [name, key] of Object.entries(keys)) {
    const [header, , last] = sheets[name].slice(-3);
    expect(header).toEqual(["Altitude", "km", "ft", 10, 20, 30, 40, 50, 60, 70, 80, 90]);
    expect(last.slice(0, 3)).toEqual(["FL350", 10.668, 35_000]);
    const underDb = rows.filter((_, i) => i % 2 === 1).map((row, i) => row[key] - last[3 + i]);
    expect(underDb.filter((db) => !(db >= 0 && db < 0.01))).toEqual([]);
    expect(sheets[name].flat().join()).toMatch(/Note 2.*Level flight.*above the ground.*S\.580/);
  }

  const beside = aesim("check", folderWith({ "a.csv": flat({}), "s.xlsx": readFileSync(xlsx) }));
  expect([beside.status, beside.stdout]).toEqual([0, expect.stringContaining("0 errors")]);

  const plot = textOf(svg);
  expect(XMLValidator.validate(plot)).toBe(true);
  expect(plot.match(/>\d+°</g)).toHaveLength(9);
  expect(plot.match(/#\w+/g).filter((colour) => !/^#(\w\w?)\1\1$/.test(colour))).toEqual([]);
});

describe("of a group", () => {
  let out;
  // A synthetic flat panel, whose peak is 33 dBi at 20° of elevation, and 36 dBi at the zenith.
  const cut = (scanDeg, dbi) => [`${scanDeg},0,${dbi}`, `${scanDeg},8,0`, `${scanDeg},180,-15`];
  const panel = ["Scan angle,Angle (deg),Gain (dBi)", ...cut(0, 36), ...cut(70, 33)].join("\n");
  const PANEL = { stn_name: "=B", gain: "36", pattern: "PANEL" };
  const WIDE = { seq_no: "2", design_emi: "20M0G7W--", pwr_ds_min: "-20", pwr_ds_max: "-10" };
  const rows = [{ stn_name: "A" }, { stn_name: "A", ...WIDE }, PANEL, { ...PANEL, ...WIDE }];
  const folder = folderWith({
    "a.csv": flat(...rows.map((row) => ({ ...row, freq_mhz: "28000", aesim_elev_min: "25" })), {
      grp_id: "2",
      pattern: "NONE",
    }),
    "panel.csv": panel,
  });
  const WITH_PANEL = ["--pattern-file", `PANEL=${join(folder, "panel.csv")}`];
  const SETTINGS = [...WITH_PANEL, "--set", "elevation=filed", "--set", "passRule=minimum-power"];

  beforeAll(() => {
    out = join(folder, "out");
    aesim("examine", join(folder, "a.csv"), "--out", out, "--formats", "json,csv", ...SETTINGS);
  });

  test("each station and bandwidth has one, under the run's parameters", () => {
    const grid = ["--altitude", "5", "--elevation", "40"];
    const ofGroup = rowsOf(out, "--group", "1", ...grid);
    const alone = (station, stn_name, antenna) =>
      ["6", "20"].map((mhz) => {
        const carrier = ["--bandwidth", mhz, "--frequency", "28"];
        return { ...rowsOf(...antenna, ...carrier, ...grid)[0], station, stn_name };
      });
    expect(ofGroup).toMatchObject([
      ...alone(1, "A", ANTENNA),
      ...alone(2, "=B", ["--gain", "36", "--pattern", "PANEL", ...WITH_PANEL]),
    ]);
    expect(ofGroup[2].eirp_density_dbw_hz - ofGroup[2].density_dbw_hz).toBeCloseTo(33, 2);
    expect(printed(out, "--group", "1", ...grid, "--csv")).toContain(",2,'=B,");
  });

  test("at the group's own elevation, the lower of them is the examination's", () => {
    const first = rowsOf(out, "--group", "1-P").filter((row) => row.elevation_deg === 25);
    expect(first.map((row) => row.bandwidth_mhz)).toEqual(Array(32).fill(6));
    const [emission] = jsonOf(networkFolder(out), "result.json").groups[0].emissions;
    emission.allowed_density_dbw_hz.forEach((dbwHz, j) =>
      expect(Math.min(first[j].density_dbw_hz, first[16 + j].density_dbw_hz)).toBeCloseTo(dbwHz, 2),
    );
  });

  test("run.json holds the cuts, so the run can be repeated without their file", () => {
    const again = folderWith({ "p.json": JSON.stringify(jsonOf(out, "run.json").parameters) });
    const args = ["--out", join(again, "out"), "--params", join(again, "p.json")];
    aesim("examine", join(folder, "a.csv"), ...args);
    expect(csvOf(again, "out/limits.csv")).toHaveLength(16);
    expect(textOf(again, "out/limits.csv")).toBe(textOf(out, "limits.csv"));
    expect(textOf(networkFolder(join(again, "out")), "publication.html")).toContain(
      "PANEL, used for 1 group: cuts at 20° and 90° of elevation",
    );
  });

  test("it shows the filed maximum, and marks the values above it", async () => {
    const grid = [out, "--group", "1-P", "--altitude", "1,15", "--elevation", "25,90"];
    // −66 dB(W/Hz) over 6 MHz is 1.78 dBW, into 37.5 dBi, and into the panel's 33 and 36.
    const maximaDbw = rowsOf(...grid).map((row) => row.filed_max_eirp_dbw);
    expect(maximaDbw).toEqual([39.281, 39.281, 39.281, 39.281, 34.781, 34.781, 37.781, 37.781]);
    const xlsx = join(folderWith(), "s.xlsx");
    const shown = oneLine(printed(...grid, "--out", xlsx));
    expect(shown).toMatch(/1 km [\d.]+ [\d.]+\*? 15 km [\d.]+\* [\d.]+\* Filed max 39\.2 39\.2 /);

    const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(xlsx)).worksheets;
    const last = sheet.rowCount;
    expect([`A${last}`, `D${last}`].map((at) => sheet.getCell(at).value)).toEqual([
      "Filed max",
      34.78,
    ]);
    const isMarked = (row) => sheet.getCell(`D${row}`).numFmt.includes('"*"');
    expect([last - 2, last - 1].map(isMarked)).toEqual([false, true]);
  });

  test.each([
    ["four small grids share a page", "FL200:FL400:FL50", { pages: 1, repeats: false }],
    ["no page ends inside a grid", "1:15:1", { pages: 3, repeats: false }],
    [
      "a grid that is longer than a page repeats its header",
      "0.2:15:0.2",
      { pages: 4, repeats: true },
    ],
  ])("in print, %s", async (_, altitudes, expected) => {
    const xlsx = join(folderWith(), "s.xlsx");
    printed(out, "--group", "1", "--altitude", altitudes, "--elevation", "40", "--out", xlsx);
    const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(xlsx)).worksheets;
    // exceljs does not read page breaks.
    const xml = strFromU8(unzipSync(readFileSync(xlsx))["xl/worksheets/sheet1.xml"]);
    const ends = [...xml.matchAll(/<brk id="(\d+)"/g)].map(([, row]) => Number(row));
    const { printTitlesRow, fitToHeight } = sheet.pageSetup;
    expect({ pages: ends.length + 1, repeats: printTitlesRow !== undefined }).toEqual(expected);
    expect(fitToHeight).toBe(expected.pages === 1 ? 1 : 0);
    for (const row of ends) expect(sheet.getCell(`A${row + 2}`).value).toBe("Antenna");
  });

  test("explain takes the units of altitude", () => {
    const { stdout } = aesim("explain", out, "--group", "1", "--altitude", "FL200", "--json");
    expect(JSON.parse(stdout).target).toMatchObject({ asked_altitude_km: 6.096, altitude_km: 6 });
  });

  test.each([
    [() => [out, "--group", "1", "--elevation", "10"], /--elevation 20:90:10/],
    [() => [out, "--group", "2"], /Group "2" has no power table/],
    [() => [out, "--group", "1", "--preset", "res169"], /--preset cannot go with a result folder/],
    [() => [out], /needs --group/],
    [() => ["--group", "1"], /--group needs a result folder/],
    [() => ANTENNA, /--bandwidth are all needed/],
    [() => [...NARROW, "--altitude", "3000yd"], /3000ft or FL350/],
    [() => [...NARROW, "--altitude", "21"], /up to 20km/],
    [() => [...NARROW, "--out", "s.xls"], /must end in .xlsx or .csv or .json/],
  ])("wrong use %# is exit 2, with what to type", (args, message) => {
    const { status, stdout, stderr } = aesim("schedule", ...args());
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
  });
});

test.each([
  [[], /holds up to the next altitude/],
  [["--set", "masks.boundaryKm=2"], /Only the dots are values.*do not interpolate/],
])("with %j, the plot has a dot for each value, and no slope between them", (settings, words) => {
  const svg = join(folderWith(), "s.svg");
  printed(...NARROW, ...settings, "--elevation", "10", "--altitude", "1,5,9", "--plot", svg);
  const plot = textOf(svg);
  expect(oneLine(plot.replace(/<.*?>/g, " "))).toMatch(words);
  const pointsOf = (pen) =>
    [
      ...plot
        .match(/<path [^>]*>/g)
        .findLast((path) => pen.test(path))
        .matchAll(/[ML]([\d.]+)[ ,]([\d.]+)/g),
    ].map(([, x, y]) => [x, y]);
  expect(new Set(pointsOf(/width="3\.4"/).map(([, y]) => y)).size).toBe(3);
  expect(pointsOf(/width="3\.4"/)).toHaveLength(2 * 3);
  const line = pointsOf(/width="(1\.1|0\.7)"/);
  expect(line.length).toBeGreaterThan(3);
  expect(line.slice(1).filter(([x, y], i) => x !== line[i][0] && y !== line[i][1])).toEqual([]);
});
