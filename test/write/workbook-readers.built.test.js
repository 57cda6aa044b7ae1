// Both workbooks as others read them: as a zip, and in two libraries that need each cell's address.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, inflateRawSync } from "node:zlib";
import ExcelJS from "exceljs";
import readExcelFile from "read-excel-file/node";
import { beforeAll, describe, expect, test } from "vitest";
import { examine, init } from "../../dist/pipeline/index.js";
import { csvOf, EXAMPLE, fixture, folderWith, newOut } from "../helpers.js";
import { partsOf, recordsOf, sheetsOf } from "../workbooks.js";

const paths = {};
let out;
beforeAll(async () => {
  const folder = folderWith();
  out = newOut();
  await init(folder);
  await examine({ paths: [EXAMPLE, fixture("lifelike.csv")], out, formats: ["xlsx"], threads: 1 });
  paths["filing.xlsx"] = join(folder, "filing.xlsx");
  paths["results.xlsx"] = join(out, "results.xlsx");
});

const HAS_DESCRIPTOR = 0x8;

/** What the central directory says of each file, and what stands with the file (PKWARE's APPNOTE, § 4.3). */
function zipEntries(zip) {
  const [u16, u32] = [(at) => zip.readUInt16LE(at), (at) => zip.readUInt32LE(at)];
  const sums = (at) => ({ crc: u32(at), packedBytes: u32(at + 4), sizeBytes: u32(at + 8) });
  const header = (at, nameAt) => ({
    versionNeeded: u16(at),
    flags: u16(at + 2),
    method: u16(at + 4),
    time: u32(at + 6),
    ...sums(at + 10),
    name: zip.toString("utf8", nameAt, nameAt + u16(at + 22)),
  });
  const end = zip.length - 22;
  expect(u32(end)).toBe(0x06054b50);
  let [at, localAt] = [u32(end + 16), 0];
  const entries = Array.from({ length: u16(end + 10) }, () => {
    expect([u32(at), u32(at + 42), u32(localAt)]).toEqual([0x02014b50, localAt, 0x04034b50]);
    const [central, local] = [header(at + 6, at + 46), header(localAt + 4, localAt + 30)];
    const dataAt = localAt + 30 + u16(localAt + 26) + u16(localAt + 28);
    localAt = dataAt + central.packedBytes;
    const content = inflateRawSync(zip.subarray(dataAt, localAt));
    if (local.flags & HAS_DESCRIPTOR) {
      expect(u32(localAt)).toBe(0x08074b50);
      Object.assign(local, sums(localAt + 4));
      localAt += 16;
    }
    at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32);
    return { central, local, content };
  });
  expect([localAt, at]).toEqual([u32(end + 16), end]);
  return entries;
}

const READERS = {
  async exceljs(path) {
    const { worksheets } = await new ExcelJS.Workbook().xlsx.readFile(path);
    // It repeats a merged cell's value in each cell that the merge covers.
    const valueOf = (cell) => (cell.master === cell ? cell.value : null);
    const cellsOf = (row) =>
      Array.from({ length: row.cellCount }, (_, i) => valueOf(row.getCell(i + 1)));
    return worksheets.map((sheet) => [sheet.name, sheet.getRows(1, sheet.rowCount).map(cellsOf)]);
  },
  "read-excel-file": async (path) =>
    (await readExcelFile(path, { trim: false })).map(({ sheet, data }) => [sheet, data]),
};

/** Each value with its row and column, however a reader shows the empty cells. */
const filledCells = (rows) =>
  rows.flatMap((row, y) => row.flatMap((value, x) => (value === null ? [] : [[y, x, value]])));

describe.each(["results.xlsx", "filing.xlsx"])("%s", (name) => {
  test("is a zip whose local and central headers agree, with each other and with the content", () => {
    const entries = zipEntries(readFileSync(paths[name]));
    expect(entries.map(({ central }) => central.name)).toContain("xl/worksheets/sheet2.xml");
    for (const { central, local, content } of entries) {
      expect(local).toEqual(central);
      expect(central).toMatchObject({ crc: crc32(content), sizeBytes: content.length });
    }
  });

  test("gives every row and cell its address", () => {
    const sheets = Object.entries(partsOf(readFileSync(paths[name]))).filter(([path]) =>
      path.startsWith("xl/worksheets/"),
    );
    expect(sheets.length).toBeGreaterThan(1);
    for (const [, xml] of sheets) {
      const rows = xml.match(/<row\b.*?<\/row>/g);
      const addressed = (row, i) =>
        new RegExp(`^<row r="${i + 1}"`).test(row) &&
        !new RegExp(`<c\\b(?! r="[A-Z]+${i + 1}")`).test(row);
      expect(rows.filter((row, i) => !addressed(row, i))).toEqual([]);
      expect(xml).toMatch(new RegExp(`<dimension ref="A1:[A-Z]+${rows.length}"`));
    }
  });

  test.each(Object.keys(READERS))("has the same cells in %s as in SheetJS", async (reader) => {
    const filled = (sheets) => sheets.map(([sheet, rows]) => [sheet, filledCells(rows)]);
    const expected = Object.entries(sheetsOf(readFileSync(paths[name])));
    expect(filled(await READERS[reader](paths[name]))).toEqual(filled(expected));
  });
});

test.each(Object.keys(READERS))(
  "%s reads the findings, and the template's filing",
  async (reader) => {
    const read = async (name) => Object.fromEntries(await READERS[reader](paths[name]));
    const results = await read("results.xlsx");
    expect(recordsOf(results.Groups).map((row) => [row.Network, row.Group, row.Finding])).toEqual(
      csvOf(out, "findings.csv").map((row) => [
        row.sat_name,
        row.grp_id,
        row.finding.replace("-", " "),
      ]),
    );
    expect(results.Emissions).toHaveLength(csvOf(out, "emissions.csv").length + 1);
    expect(recordsOf(results.Emissions)[0]).toMatchObject({
      Network: "EXAMPLE-13E",
      Designator: "6M00G7W--",
      "Min density dB(W/Hz)": -69.7,
      Outcome: "pass",
    });
    expect(recordsOf((await read("filing.xlsx")).Filing)[2]).toMatchObject({
      Group: "2",
      "Frequency C.2.a.1 [MHz]": 28_000,
      "Min power density C.8.c.3 [dB(W/Hz)]": -64.7,
    });
  },
);
