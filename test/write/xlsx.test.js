import { crc32 } from "node:zlib";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { deflated, writeZip } from "../../pipeline/write/workbook/deflated.js";
import { cellXml, packRows } from "../../pipeline/write/workbook/rows.js";
import { tableSheets } from "../../pipeline/write/workbook/table-sheets.js";
import { filingTemplate } from "../../pipeline/write/workbook/template.js";
import { columnLetters, writeXlsx } from "../../pipeline/write/workbook/xlsx.js";
import { partsOf, sheetsOf } from "../workbooks.js";

const COLUMNS = [{ header: "Value", of: (value) => value }];

function written(writer, content) {
  const chunks = [];
  writer(content, (bytes) => chunks.push(bytes));
  return Buffer.concat(chunks);
}

function workbookOf(sections, mostRows) {
  const packed = sections.map((values) => packRows(COLUMNS, values));
  const table = { name: "Rows", columns: COLUMNS, frozenColumns: 0 };
  return written(writeXlsx, tableSheets(table, packed, mostRows));
}

test("a file that is zipped in pieces has the content, size and CRC of the whole", () => {
  const property = fc.property(fc.array(fc.string({ unit: "grapheme", size: "+1" })), (texts) => {
    const zip = written(writeZip, [["a", texts.map(deflated)]]);
    const whole = Buffer.from(texts.join(""));
    const entry = zip.lastIndexOf("PK\x01\x02", undefined, "latin1");
    expect([zip.readUInt32LE(entry + 16), zip.readUInt32LE(entry + 24), partsOf(zip).a]).toEqual([
      crc32(whole),
      whole.length,
      whole.toString(),
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("rows go on in further sheets, each full and under the header, wherever the pieces end", () => {
  const sizes = fc.array(fc.nat(7), { maxLength: 5 });
  const property = fc.property(sizes, fc.integer({ min: 2, max: 6 }), (counts, mostRows) => {
    let next = 0;
    const sections = counts.map((count) => Array.from({ length: count }, () => `</row>${next++}`));
    const sheets = Object.entries(sheetsOf(workbookOf(sections, mostRows)));
    expect(sheets.length).toBe(Math.max(1, Math.ceil(next / (mostRows - 1))));
    expect(sheets.flatMap(([, rows]) => rows.slice(1).flat())).toEqual(sections.flat());
    sheets.forEach(([name, rows], i) => {
      expect([name, rows[0]]).toEqual([i === 0 ? "Rows" : `Rows ${i + 1}`, ["Value"]]);
      if (i < sheets.length - 1) expect(rows).toHaveLength(mostRows);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test("a long table is packed in several pieces, and loses no row", () => {
  const values = Array.from({ length: 1500 }, (_, i) => `${i}`.padEnd(1000, "x"));
  expect(packRows(COLUMNS, values).pieces.length).toBeGreaterThan(1);
  expect(sheetsOf(workbookOf([values])).Rows.flat()).toEqual(["Value", ...values]);
});

test("text stays as it is, and numbers stay numbers", () => {
  const values = ["=1+1", "'a", "007", " a ", "a\nb", "<&>\"'", "卫星", "a\u0001b", -69.7, 1e-7, 0];
  expect(sheetsOf(workbookOf([values])).Rows.flat()).toEqual(["Value", ...values]);
});

test("a cell keeps to the escapes of ECMA-376 and to Excel's length", () => {
  expect(cellXml("_x0041_\r")).toContain(">_x005F_x0041__x000D_<");
  expect(/<t>(.*)<\/t>/.exec(cellXml("a".repeat(40_000)))[1]).toBe(`${"a".repeat(32_766)}…`);
  expect([NaN, Infinity, null].map((value) => cellXml(value))).toEqual(["<c/>", "<c/>", "<c/>"]);
  expect([0, 25, 26, 701, 702].map(columnLetters)).toEqual(["A", "Z", "AA", "ZZ", "AAA"]);
});

test("a sheet's elements are in the order of CT_Worksheet, and its filter has its name", () => {
  const parts = partsOf(filingTemplate());
  const [children, parser] = [[], new SaxesParser()];
  let depth = 0;
  parser.on("opentag", ({ name }) => depth++ === 1 && children.push(name));
  parser.on("closetag", () => depth--);
  parser.write(parts["xl/worksheets/sheet1.xml"]).close();
  expect(children.join(" ")).toBe(
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter dataValidations " +
      "printOptions pageMargins pageSetup ignoredErrors",
  );
  expect(parts["xl/worksheets/sheet1.xml"]).toContain('<autoFilter ref="A1:O4"/>');
  expect(parts["xl/workbook.xml"]).toContain(
    '<definedName name="_xlnm._FilterDatabase" localSheetId="0" hidden="1">&#39;Filing&#39;!$A$1:$O$4<',
  );
  for (const path of Object.keys(parts).filter((one) => /^xl\/.*\.xml$/.test(one)))
    expect(parts["[Content_Types].xml"]).toContain(`PartName="/${path}"`);
});
