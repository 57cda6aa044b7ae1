import { readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { asCsvFiles, gridOf, snsTables, xlsx, zip } from "../forms.js";
import { examined, fixture, flat } from "../helpers.js";

/** The rows of `flat`, whose cells may also be markup. */
function sheet(...changes) {
  const plain = changes.map((change) =>
    Object.fromEntries(Object.entries(change).map(([name, cell]) => [name, cell.xml ? "" : cell])),
  );
  const [header, ...rows] = flat(...plain)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return [header, ...rows.map((row, r) => row.map((cell, c) => changes[r][header[c]] ?? cell))];
}
const cell = (attributes, inner) => ({ xml: (at) => `<c r="${at}" ${attributes}>${inner}</c>` });

/** A zip with the text of one part changed. */
function edited(bytes, path, change) {
  const parts = unzipSync(bytes);
  return zip({ ...parts, [path]: change(strFromU8(parts[path])) });
}

const saved = (extension) => readFileSync(fixture(`workbooks/libreoffice.${extension}`));

test.each(["xlsx", "xls", "ods"])(
  "an .%s from LibreOffice keeps its merges, units, formulas, errors and hidden sheet",
  async (extension) => {
    const { networks, groups, errors } = await examined({ [`a.${extension}`]: saved(extension) });
    expect(networks.map(({ network }) => network.sat_name)).toEqual(["SYNTH-É"]);
    expect(groups.slice(0, 2)).toMatchObject(
      Array(2).fill({ frequency_ghz: 28, emissions: [{ pwr_ds_min: -69.7 }] }),
    );
    expect(errors).toMatchObject([{ location: 'sheet "Données", row 5', field: "freq_mhz" }]);
  },
);

test("a formula of an .ods that has no value is not taken for an empty cell", async () => {
  const bare = edited(saved("ods"), "content.xml", (xml) =>
    xml.replace(/(<table:table-cell [^>]*formula="of:=1\/0").*?<\/table:table-cell>/, "$1/>"),
  );
  expect((await examined({ "a.ods": bare })).errors).toMatchObject([
    { field: "freq_mhz", message: expect.stringContaining("never calculated") },
  ]);
});

test("an .xlsb is read, and so is text that is called .xls", async () => {
  const book = utils.book_new(utils.aoa_to_sheet(sheet({ gain: 37.5 })));
  const { outcomes, errors } = await examined({
    "a.xlsb": write(book, { type: "buffer", bookType: "xlsb" }),
    "b.xls": flat({}).replaceAll(",", "\t"),
    "c.xls": "<html><table></table></html>",
  });
  expect([outcomes, errors]).toEqual([["1/1 pass", "1/1 pass"], []]);
});

const RECALCULATE = '<calcPr fullCalcOnLoad="1"/>';
test.each([
  [cell("", "<f>A1</f><v>0</v>"), RECALCULATE, true],
  [cell('t="str"', "<f>A1</f><v></v>"), RECALCULATE, true],
  [cell('t="n"', "<f>A1</f>"), "", true],
  [cell("", "<f>A1</f><v>0</v>"), "", false],
  [cell('t="str"', "<f>A1</f><v></v>"), "", false],
  [cell("", "<f>A1</f><v>29</v>"), RECALCULATE, false],
])("formula %# is told from a calculated one", async (coefa, calculation, isRefused) => {
  const { errors } = await examined({ "a.xlsx": xlsx({ A: sheet({ coefa }) }, { calculation }) });
  expect(errors.map(({ field }) => field)).toEqual(isRefused ? ["coefa"] : []);
});

test.each(["sat_name", "grp_id", "stn_name", "act_code", "wic_no", "bdwdth"])(
  "an error in the place of %s is reported",
  async (field) => {
    const rows = sheet({ [field]: cell('t="e"', "<v>#SPILL!</v>") });
    expect((await examined({ "a.xlsx": xlsx({ A: rows }) })).errors).toMatchObject([{ field }]);
  },
);

test.each([
  ["freq_mhz", 28.125, '0.0 "GHz"', { freq_mhz: [28125] }],
  ["freq_mhz", 28125, '0.0,"GHz"', { freq_mhz: [28125] }],
  ["freq_mhz", 28125, "#,##0\\ \\M\\H\\z", { freq_mhz: [28125] }],
  ["freq_mhz", 28125, "[Red]0.00", { freq_mhz: [28125] }],
  ["bdwdth", 62.125, '0 "MHz"', { bdwdth: 62125 }],
  ["long_nom", 9.7, '0.0"°W"', { long_nom: -9.7 }],
  ["long_nom", -9.7, '0.0"°E";0.0"°W"', { long_nom: -9.7 }],
  ["long_nom", 9.7, '0.0"°E";0.0"°W"', { long_nom: 9.7 }],
  ["pwr_ds_max", -66, '0.0 "dB(W/Hz)"', { emissions: [{ pwr_ds_max: -66 }] }],
  ["pwr_ds_max", -30, '0.0 "dBW/4kHz"', { emissions: [{ fault: "invalid-value" }] }],
  ["gain", 37, "d-mmm", { fault: "invalid-value" }],
])("%s of %d in the format %s", async (field, value, format, read) => {
  const rows = sheet({ [field]: cell('s="1"', `<v>${value}</v>`) });
  const { filings } = await examined({ "a.xlsx": xlsx({ A: rows }, { formats: [format] }) });
  const [notice] = filings[0].notices;
  expect({ ...notice, ...notice.groups[0] }).toMatchObject(read);
});

test.each([
  ["cut short", (xml) => xml.slice(0, -60)],
  ["wrong in a reference", (xml) => xml.replace('t="inlineStr">', 't="s"><v>7</v>')],
])("a sheet that is %s is not taken for an empty one", async (_, change) => {
  const book = xlsx({ A: sheet({}), B: sheet({ grp_id: 2 }) });
  const { codes } = await examined({ "a.xlsx": edited(book, "xl/worksheets/sheet1.xml", change) });
  expect(codes).toEqual(["damaged-file"]);
});

test("a copy of the results workbook is no filing", async () => {
  const names = [
    "Summary",
    "Groups",
    "Emissions",
    "Schedule",
    "Limits",
    "Derived groups",
    "Problems",
  ];
  const { problems } = await examined({
    "copy.xlsx": xlsx(Object.fromEntries(names.map((name) => [name, sheet({})]))),
    "a.csv": flat({}),
  });
  expect(problems).toMatchObject([{ source: "copy.xlsx", code: "skipped" }]);
});

test("the ITU's tables may be a workbook each, and two exports may share a folder", async () => {
  const tables = {
    ...snsTables(),
    beam_tr: [{ ntc_id: 1, grp_id: 1, beam_name: "A", emi_rcp: "R", design_emi: "x" }],
  };
  const workbooks = Object.entries(tables).map(([name, records]) => [
    `dbo_${name}.xlsx`,
    xlsx({ Sheet1: gridOf(records) }),
  ]);
  const { filings, outcomes, errors } = await examined({
    ...Object.fromEntries(workbooks),
    ...asCsvFiles(snsTables({ grp: { ntc_id: "1.0" } }), (name) => `${name}_2026.csv`),
    "draft.csv": flat({}),
  });
  expect(filings.map(({ source }) => source)).toEqual(["*_2026", "dbo_*", "draft.csv"]);
  expect([outcomes, errors]).toEqual([Array(3).fill("1/1 pass"), []]);
});
