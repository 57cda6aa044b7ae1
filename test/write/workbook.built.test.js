import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import ExcelJS from "exceljs";
import { beforeAll, expect, test, vi } from "vitest";
import { check, examine } from "../../dist/pipeline/index.js";
import { resultsWorkbook, workbookPartOf } from "../../pipeline/write/workbook/results.js";
import {
  aesim,
  csvOf,
  EXAMPLE,
  flat,
  folderWith,
  jsonOf,
  networkFolder,
  newOut,
  ROOT,
} from "../helpers.js";
import { partsOf, recordsOf, sheetsOf } from "../workbooks.js";

async function run(input, options) {
  const paths = [typeof input === "string" ? input : folderWith(input)];
  const out = options?.out ?? newOut();
  const report = await examine({ paths, out, formats: ["xlsx", "json"], threads: 1, ...options });
  const bytes = readFileSync(join(out, "results.xlsx"));
  const sheets = sheetsOf(bytes);
  const facts = Object.fromEntries(sheets.Summary.map(([label, ...cells]) => [label, cells]));
  return { ...report, out, bytes, sheets, facts };
}

const FILING = flat(
  { sat_name: "=1+1", beam_name: "KA1", fdg_reg: "A-" },
  {
    sat_name: "=1+1",
    beam_name: "KA1",
    fdg_reg: "A-",
    seq_no: 2,
    pwr_ds_min: -40,
    pwr_ds_max: -35,
  },
  { sat_name: "=1+1", grp_id: "007", pwr_ds_min: -40, pwr_ds_max: -35 },
  { sat_name: "=1+1", grp_id: 3, single_emission: "" },
  { sat_name: "=1+1", grp_id: 4, pattern: "?" },
  { sat_name: "=1+1", grp_id: 5, design_emi: "20M0G7W--" },
);
let mixed;
beforeAll(async () => (mixed = await run({ "a.csv": FILING })));

test("it opens on a summary of the findings, with and without Note 2", () => {
  expect(Object.keys(mixed.sheets).join()).toBe(
    "Summary,Groups,Emissions,Schedule,Limits,Derived groups,Problems",
  );
  expect(mixed.facts).toMatchObject({
    Groups: [2, 1, 2],
    "If Note 2 were confirmed": [3, 1, 1],
    Emissions: [2, 2, 2],
    "What a pass means": [expect.stringMatching(/not compliance at every altitude.*power table/)],
    Parameters: ["All are the defaults."],
  });
});

test("each row stands alone, with its reason, margin and advice", () => {
  const groups = recordsOf(mixed.sheets.Groups);
  expect(groups.map((row) => [row.Group, row.Finding, row["If Note 2 is confirmed"]])).toEqual([
    ["1", "favourable", "favourable"],
    ["3", "not examined", "favourable"],
    ["4", "not examined", "not examined"],
    ["5", "favourable", "favourable"],
    ["007", "unfavourable", "unfavourable"],
  ]);
  expect(groups[0]).toMatchObject({
    "Finding that the Bureau recorded": "A-",
    "Derived group": "1-P",
  });
  expect(groups[4]["Reason and advice"]).toMatch(
    /Emission 1 fails.*lower the minimum density to -59\.4/,
  );
  // P_j at 15 km is 8.45 dBW, and −40 dB(W/Hz) over 6 MHz is 27.78 dBW.
  expect(recordsOf(mixed.sheets.Emissions)[1]).toMatchObject({
    Network: "=1+1",
    Beam: "KA1",
    Antenna: "37.5 dBi, REC-580-6",
    "Frequency (GHz)": 29.5,
    Designator: "6M00G7W--",
    Outcome: "fail",
    "Margin (dB)": -19.33,
    "Advice: min dB(W/Hz)": -59.4,
    "Advice: passes from (km)": 15,
    "Reason and advice": expect.stringMatching(/^It fails: even its minimum power/),
  });
  expect(recordsOf(mixed.sheets["Derived groups"])).toMatchObject([
    { "Derived group": "1-P", Emission: "1", "Split from group": "1" },
  ]);
  expect(recordsOf(mixed.sheets.Problems).map(({ Code }) => Code)).toEqual([
    "unknown-pattern",
    "single-emission-unconfirmed",
  ]);
});

test("a favourable group has the margin of an emission that passes", async () => {
  const farBelow = { seq_no: 2, pwr_ds_min: -190, pwr_ds_max: -189 };
  const { sheets } = await run({ "a.csv": flat({}, farBelow) });
  // 8.45 dBW at 15 km, less −69.7 + 67.78.
  expect(recordsOf(sheets.Groups)[0]["Best margin (dB)"]).toBe(10.37);
});

test("Schedule gives the e.i.r.p. of the carrier by feet", () => {
  const rows = recordsOf(mixed.sheets.Schedule);
  expect(rows).toHaveLength(2);
  for (const row of rows) {
    const gainsDbi = [...row.Antenna.matchAll(/([\d.]+) dBi/g)].map((found) => Number(found[1]));
    const hertzDb = 10 * Math.log10(row["Bandwidth (MHz)"] * 1e6);
    const exactDbw = row["Highest at 4 km dB(W/Hz)"] + Math.min(...gainsDbi) + hertzDb;
    expect(exactDbw - row["Carrier e.i.r.p. at 13123 ft, 4 km (dBW)"]).toSatisfy(
      (db) => db >= 0 && db < 0.001,
    );
  }
});

test("Schedule has each case and bandwidth once, and Limits has what limits.csv has", () => {
  const schedule = recordsOf(mixed.sheets.Schedule);
  // P_j at 4 km is −1.682 dBW, over 6 MHz (67.782 dB) and over 14 MHz (71.461 dB).
  expect(schedule.map((row) => [row["Bandwidth (MHz)"], row["Highest at 4 km dB(W/Hz)"]])).toEqual([
    [6, expect.closeTo(-69.464, 2)],
    [20, expect.closeTo(-73.143, 2)],
  ]);
  expect(recordsOf(mixed.sheets.Limits).map((row) => row["P_j (dBW)"])).toEqual(
    csvOf(mixed.out, "limits.csv").map(({ pj_dbw }) => Number(pj_dbw)),
  );
});

test("every table has a frozen header with a filter, and a failure is bold and marked", () => {
  const parts = partsOf(mixed.bytes);
  for (const n of [2, 3, 4, 5, 6, 7])
    expect(parts[`xl/worksheets/sheet${n}.xml`]).toMatch(/ySplit="1"[^>]*"frozen"[^]*<autoFilter/);
  const [, style] = /<c r="\w+" s="(\d+)" t="inlineStr"><is><t>fail</.exec(
    parts["xl/worksheets/sheet3.xml"],
  );
  const styles = parts["xl/styles.xml"];
  const formats = [...styles.split("<cellXfs")[1].matchAll(/numFmtId="(\d+)" fontId="(\d+)"/g)];
  const [, format, font] = formats[style];
  expect(styles.match(/<font>.*?<\/font>/g)[font]).toContain("<b/>");
  expect(styles).toMatch(new RegExp(`numFmtId="${format}" formatCode="[^"]*✗`));
});

test("a wide table prints at a size that can be read, with its frozen columns on each page", async () => {
  const sheet = (await new ExcelJS.Workbook().xlsx.load(mixed.bytes)).getWorksheet("Emissions");
  // A digit of the default font is 7 pixels wide, and A4 has 770 pt inside its margins.
  const widthPt = sheet.columns.reduce((pt, { width }) => pt + width * 5.25, 0);
  expect(widthPt * 0.6).toBeGreaterThan(770);
  expect(sheet.pageSetup.fitToWidth * 770).toBeGreaterThan(widthPt * 0.6);
  expect(sheet.pageSetup).toMatchObject({
    printTitlesRow: "1:1",
    printTitlesColumn: expect.stringMatching(/^A:/),
  });
});

test("it holds what is current, and one more circular gives the bytes of a fresh run", async () => {
  const circulars = (...numbers) =>
    Object.fromEntries(
      numbers.map((n) => [`ific${n}.csv`, readFileSync(join(ROOT, `data/circulars/ific${n}.csv`))]),
    );
  const { out } = await run(circulars(3050, 3051));
  const later = await run(circulars(3050, 3051, 3052), { out });
  expect(later.work.networksReused).toBeGreaterThan(0);
  expect(later.bytes).toEqual((await run(circulars(3050, 3051, 3052), { threads: 2 })).bytes);

  const current = csvOf(out, "findings.csv").filter(({ status }) => status === "current");
  expect(recordsOf(later.sheets.Groups).map((row) => [row.Group, row["BR IFIC"]])).toEqual(
    current.map(({ grp_id, wic_no }) => [grp_id, wic_no]),
  );
  // SYNTH-NORTH's two groups were published again twice, and SYNTH-SOUTH's one was suppressed.
  expect(later.facts.Superseded[0]).toBe("4 groups, not counted here.");
  expect(later.facts.Suppressed[0]).toBe("1 group, not counted here.");
});

test("its bytes are the same in any time zone", () => {
  const bytesIn = (zone) => {
    const out = newOut();
    vi.stubEnv("TZ", zone);
    aesim("examine", EXAMPLE, "--out", out, "--formats", "xlsx");
    vi.unstubAllEnvs();
    return readFileSync(join(out, "results.xlsx"));
  };
  expect(bytesIn("Pacific/Auckland")).toEqual(bytesIn("America/Anchorage"));
});

test("replaced limits claim no Resolution, and changed parameters are named", async () => {
  const table6 = { refBandwidthMhz: 14, rows: [{ upToDeg: 90, baseDbwM2: -110, dbPerDecade: 0 }] };
  const parameters = { masks: { table6 }, altitudesKm: [2, 9] };
  const { sheets, facts } = await run(EXAMPLE, { parameters });
  expect(sheets.Summary[1][0]).toContain("user-defined limits");
  expect(JSON.stringify(sheets)).not.toContain("Resolution");
  expect(facts.Parameters[0]).toContain("altitudesKm=2,9, masks replaced");
  expect(sheets.Schedule[0].filter((name) => name.startsWith("Highest"))).toHaveLength(2);
});

function partWith(statusOf) {
  const result = jsonOf(networkFolder(mixed.out), "result.json");
  return { ...result, findings: mixed.run.counts.groups, rows: workbookPartOf(result), statusOf };
}

test("past the row limit it goes on in a further sheet, and the Summary says so", async () => {
  const parts = [partWith(() => "current")];
  const sheets = sheetsOf(
    await buffer(resultsWorkbook({ run: mixed.run, parts, problems: [] }, 5)),
  );
  expect([...sheets.Emissions, ...sheets["Emissions 2"].slice(1)]).toEqual(mixed.sheets.Emissions);
  expect(sheets.Summary.flat().join()).toContain("It goes on in Emissions 2.");
});

test("a stored row knows its groups, so that a workbook can leave some out", async () => {
  const sheetsWith = async (kept) => {
    const parts = [partWith((id) => (id === kept ? "current" : "superseded"))];
    const sheets = sheetsOf(await buffer(resultsWorkbook({ run: mixed.run, parts, problems: [] })));
    return ["Groups", "Emissions", "Derived groups", "Limits"].map(
      (name) => sheets[name].length - 1,
    );
  };
  // Group 1 has two emissions, of which one passes. Group 4 has no Table 7.
  expect(await sheetsWith("1")).toEqual([1, 2, 1, 16]);
  expect(await sheetsWith("4")).toEqual([1, 1, 0, 0]);
});

test("a copy among the inputs is not taken for a filing", async () => {
  const folder = folderWith({ "a.csv": flat({}) });
  writeFileSync(join(folder, "for a colleague.xlsx"), mixed.bytes);
  const { counts, problems } = await check({ paths: [folder], threads: 1 });
  expect([counts.networks, problems.map(({ code }) => code)]).toEqual([1, ["skipped"]]);
});
