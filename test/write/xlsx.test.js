import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { packRows, rowsOfGroups } from "../../pipeline/write/workbook/packed-rows.js";
import { columnLetters, numbered, rowXml } from "../../pipeline/write/workbook/rows.js";
import { tableSheets } from "../../pipeline/write/workbook/table-sheets.js";
import { filingTemplate } from "../../pipeline/write/workbook/template.js";
import { xlsxStream } from "../../pipeline/write/workbook/xlsx.js";
import { zipped } from "../../pipeline/write/workbook/zip.js";
import { partsOf, sheetsOf } from "../workbooks.js";

const COLUMNS = [{ header: "Value", of: (value) => value }];

const TABLE = { name: "Rows", columns: COLUMNS, frozenColumns: 0 };

function workbookOf(sections, mostRows) {
  const packed = sections.map((values) => packRows(COLUMNS, values));
  return buffer(xlsxStream(tableSheets(TABLE, packed, mostRows)));
}

test("a file that is zipped in pieces has the content of the whole", async () => {
  const pieces = fc.array(fc.string({ unit: "grapheme", size: "+1" }));
  const property = fc.asyncProperty(pieces, async (texts) => {
    expect(partsOf(await buffer(zipped([["a", texts]]))).a).toBe(texts.join(""));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a fault while a file is zipped reaches the reader of the zip", async () => {
  function* pieces() {
    yield "some";
    throw new Error("No more");
  }
  await expect(
    buffer(
      zipped([
        ["a", ["whole"]],
        ["b", pieces()],
      ]),
    ),
  ).rejects.toThrow("No more");
});

test("the rows of some groups are left out, and the others close up", async () => {
  const groups = { a: "1", b: "2", c: ["1", "2"], d: ["1", "3"], e: [], f: "2" };
  const packed = packRows(COLUMNS, Object.keys(groups), (row) => groups[row]);
  const bytes = await buffer(
    xlsxStream(tableSheets(TABLE, [rowsOfGroups(packed, (id) => id === "2")])),
  );
  expect(sheetsOf(bytes).Rows).toEqual([["Value"], ["b"], ["c"], ["e"], ["f"]]);
  expect(partsOf(bytes)["xl/worksheets/sheet1.xml"]).toContain('<autoFilter ref="A1:A5"/>');
});

test("rows go on in further sheets, each full and under the header, wherever the batches end", async () => {
  const sizes = fc.array(fc.nat(7), { maxLength: 5 });
  const property = fc.asyncProperty(
    sizes,
    fc.integer({ min: 2, max: 6 }),
    async (counts, mostRows) => {
      let next = 0;
      const sections = counts.map((count) =>
        Array.from({ length: count }, () => `</row>${next++}`),
      );
      const sheets = Object.entries(sheetsOf(await workbookOf(sections, mostRows)));
      expect(sheets.length).toBe(Math.max(1, Math.ceil(next / (mostRows - 1))));
      expect(sheets.flatMap(([, rows]) => rows.slice(1).flat())).toEqual(sections.flat());
      sheets.forEach(([name, rows], i) => {
        expect([name, rows[0]]).toEqual([i === 0 ? "Rows" : `Rows ${i + 1}`, ["Value"]]);
        if (i < sheets.length - 1) expect(rows).toHaveLength(mostRows);
      });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("a long table is packed in several batches, and loses no row", async () => {
  const values = Array.from({ length: 1500 }, (_, i) => `${i}`.padEnd(1000, "x"));
  expect(packRows(COLUMNS, values).batches.length).toBeGreaterThan(1);
  expect(sheetsOf(await workbookOf([values])).Rows.flat()).toEqual(["Value", ...values]);
});

test("text stays as it is, and numbers stay numbers", async () => {
  const values = [
    "=1+1",
    "'a",
    "007",
    " a ",
    "a\nb",
    "<&>\"'",
    "卫星",
    "a\u0001b",
    "a\0b",
    "$&",
    -69.7,
    1e-7,
    0,
  ];
  expect(sheetsOf(await workbookOf([values])).Rows.flat()).toEqual(["Value", ...values]);
});

test("a cell keeps to the escapes of ECMA-376 and to Excel's length", () => {
  const row = (...values) => numbered(rowXml(values.map((value) => ({ value }))), 7);
  expect(row("_x0041_\r")).toContain(">_x005F_x0041__x000D_<");
  expect(/<t>(.*)<\/t>/.exec(row("a".repeat(40_000)))[1]).toBe(`${"a".repeat(32_766)}…`);
  expect(row(NaN, Infinity, null, 1)).toBe('<row r="7"><c r="D7"><v>1</v></c></row>');
  expect([0, 25, 26, 701, 702].map(columnLetters)).toEqual(["A", "Z", "AA", "ZZ", "AAA"]);
});

test("a sheet's elements are in the order of CT_Worksheet, and its filter has its name", async () => {
  const parts = partsOf(await filingTemplate());
  const [children, parser] = [[], new SaxesParser()];
  let depth = 0;
  parser.on("opentag", ({ name }) => depth++ === 1 && children.push(name));
  parser.on("closetag", () => depth--);
  parser.write(parts["xl/worksheets/sheet1.xml"]).close();
  expect(children.join(" ")).toBe(
    "sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter dataValidations " +
      "printOptions pageMargins pageSetup ignoredErrors",
  );
  expect(parts["xl/worksheets/sheet1.xml"]).toContain('<autoFilter ref="A1:P4"/>');
  expect(parts["xl/workbook.xml"]).toContain(
    '<definedName name="_xlnm._FilterDatabase" localSheetId="0" hidden="1">&#39;Filing&#39;!$A$1:$P$4<',
  );
  for (const path of Object.keys(parts).filter((one) => /^xl\/.*\.xml$/.test(one)))
    expect(parts["[Content_Types].xml"]).toContain(`PartName="/${path}"`);
});
