import { readFileSync } from "node:fs";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { readPatternFile } from "../../pipeline/index.js";
import { turningWarnings } from "../../pipeline/problems/turning.js";
import { asCsvFiles, gridOf, snsTables, xlsx, zip } from "../forms.js";
import { examined, fixture, flat, folderWith } from "../helpers.js";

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

test.each([
  ["a.xls", "html", 0],
  ["a.xls", "xlml", 0],
  ["a.xml", "xlml", 0],
  ["a.xls", "xlml", 5000],
])("a filing in %s as %s, after %d other rows, is an error", async (name, bookType, count) => {
  const rows = [...Array(count).fill(["other"]), ...sheet({})];
  const markup = write(utils.book_new(utils.aoa_to_sheet(rows)), { type: "string", bookType });
  expect((await examined({ [name]: markup, "b.csv": flat({}) })).problems).toMatchObject([
    { source: name, code: "unrecognised-file", message: expect.stringContaining("(.xlsx)") },
  ]);
});

const RECALCULATE = '<calcPr fullCalcOnLoad="1"/>';
const [REFUSED, WARNED] = ["invalid-value", "possibly-uncalculated"];
test.each([
  [cell('t="n"', "<f>A1</f>"), [REFUSED]],
  [cell('t="str"', "<f>A1</f>"), [REFUSED]],
  [cell('t="b"', "<f>A1</f>"), [REFUSED]],
  [cell('t="s"', "<f>A1</f><v/>"), [REFUSED]],
  [cell("", '<f t="shared" si="0"/>'), [REFUSED]],
  [cell("", "<f>A1</f><v>0</v>"), [WARNED]],
  [cell('t="str"', "<f>A1</f><v></v>"), [WARNED]],
  [cell("", "<f>A1</f><v>29</v>"), []],
])("a script's formula %# is refused only if it has no result", async (coefb, expected) => {
  const book = xlsx({ A: sheet({ coefb }) }, { calculation: RECALCULATE });
  expect((await examined({ "a.xlsx": book })).codes).toEqual(expected);
});

test.each(["sat_name", "grp_id", "stn_name", "act_code", "wic_no", "bdwdth", "adm", "emi_rcp"])(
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
  ["freq_mhz", 28.125, 'General" GHz"', { freq_mhz: [28125] }],
  ["pwr_ds_min", -39.7, 'General" dBm/Hz"', { emissions: [{ pwr_ds_min: -69.7 }] }],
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

test("a workbook that Excel calculated keeps its results of 0, whatever it asks for", async () => {
  const rows = sheet({ long_nom: cell("", "<f>1-1</f><v>0</v>") });
  const parts = unzipSync(xlsx({ A: rows }, { calculation: RECALCULATE }));
  const { networks, errors } = await examined({
    "a.xlsx": zip({ ...parts, "xl/calcChain.xml": "<calcChain/>" }),
  });
  expect([networks[0].network.long_nom, errors]).toEqual([0, []]);
});

const named = (name) => ({
  "docProps/app.xml": `<Properties><Application>${name}</Application></Properties>`,
});
test.each([
  ["SheetJS", named("SheetJS"), "", false],
  ["a library under Excel's name", named("Microsoft Excel"), '<calcPr calcId="171027"/>', false],
  ["a script that asks for calculation", named("Microsoft Excel"), RECALCULATE, false],
  ["a program that tells nothing", {}, "", false],
  ["Excel", { ...named("Microsoft Excel"), "xl/calcChain.xml": "<calcChain/>" }, RECALCULATE, true],
  ["Excel, with no chain", named("Microsoft Excel"), '<xr:revisionPtr xmlns:xr="urn:x"/>', true],
  ["LibreOffice", named("LibreOffice/7.4.7.2$Linux_X86_64"), "", true],
  ["WPS", named("WPS 表格"), "", true],
])("a row of formulas with empty text, from %s", async (_, parts, calculation, isReal) => {
  const rows = sheet({ gain: cell("", "<f>75/2</f><v>37.5</v>") });
  rows.push(rows[0].map(() => cell('t="str"', "<f>Data!A1</f><v></v>")));
  const { outcomes, codes } = await examined({
    "a.xlsx": zip({ ...unzipSync(xlsx({ A: rows }, { calculation })), ...parts }),
  });
  expect([outcomes, codes]).toEqual([["1/1 pass"], isReal ? [] : [WARNED]]);
});

test.each([
  ["SheetJS 0.20.3", true],
  ["MicrosoftOffice/16.0 MicrosoftExcel/CalculationVersion-23029", false],
])("empty text in an .ods from %s gives a warning: %s", async (generator, isSaid) => {
  const book = edited(saved("ods"), "meta.xml", (xml) =>
    xml.replace(/(?<=<meta:generator>)[^<]*/, generator),
  );
  expect((await examined({ "a.ods": book })).codes.includes(WARNED)).toBe(isSaid);
});

// Each of these synthetic files was written by the program that it is named after.
const written = (name) => examined({ [name]: readFileSync(fixture(`workbooks/${name}`)) });

test("an array formula with no results is an error in each of its rows", async () => {
  const { groups, errors } = await written("openpyxl-array.xlsx");
  expect(errors).toContainEqual(expect.objectContaining({ code: REFUSED, field: "sat_name" }));
  expect(groups.at(-1).finding).toBe("not-examined");
});

test.each([
  "poi-streamed-uncalculated.xlsx",
  "poi-uncalculated.xls",
  "writeexcel-uncalculated.xls",
  "xlsxwriter-partly-calculated.xlsx",
  "xlwt-uncalculated.xls",
])("a name in %s is a placeholder, so every finding has the sheet's warning", async (name) => {
  const { networks, groups, errors } = await written(name);
  const warnings = networks.flatMap(turningWarnings).filter(({ code }) => code === WARNED);
  expect([errors, groups.length]).toEqual([[], 2]);
  expect(warnings.flatMap((one) => one.groups)).toEqual(groups);
});

test.each(["poi-calculated.xls", "poi-streamed-calculated.xlsx"])(
  "the results that a script did calculate are read from %s, empty text among them",
  async (name) => {
    const { networks, groups, codes } = await written(name);
    expect(networks.map(({ network }) => network.sat_name)).toEqual(["ЭКС"]);
    expect(groups.map(({ finding }) => finding)).toEqual(["favourable", "unfavourable"]);
    expect(codes).not.toContain("invalid-value");
  },
);

test.each(["xlsxwriter-formats.xlsx", "libreoffice-formats.ods"])(
  "%s has units in the formats of its columns, runs, a comment, a text box and a chart",
  async (name) => {
    const [{ notices }] = (await written(name)).filings;
    // The cells show 28.125 GHz, 28.5 GHz and -69.7 dBm/Hz.
    const group = (grp_id, mhz) => ({
      grp_id,
      freq_mhz: [mhz],
      stations: [{ gain: 37.5 }],
      emissions: [{ pwr_ds_min: -99.7 }],
    });
    expect(notices).toMatchObject([
      { sat_name: "A", groups: [group("1", 28125), group("the date 2026-01-02", 28500)] },
      { sat_name: "SYNTH-B", groups: [group("2", 28500)] },
    ]);
  },
);

test("an .xls has a date in a format that East Asian editions build in", async () => {
  expect((await written("poi-east-asian-date.xls")).problems).toContainEqual(
    expect.objectContaining({ field: "grp_id", message: expect.stringContaining("2026-01-02") }),
  );
});

test.each(["ods", "xls"])("the password of an .%s from LibreOffice is named", async (extension) => {
  expect((await written(`password.${extension}`)).errors).toMatchObject([
    { code: "unrecognised-file", message: expect.stringContaining("has a password") },
  ]);
});

/** The Excel 95 file of the cases, with another record for its code page and another name. */
function excel95(record, nameHex) {
  const bytes = readFileSync(fixture("cases/xls-code-page/filing.xls"));
  bytes.write(record, bytes.indexOf("42000200e304", 0, "hex"), "hex");
  bytes.write(nameHex, bytes.indexOf("ddcad1cfd0c5d1d1", 0, "hex"), "hex");
  return { "a.xls": bytes };
}

test.each([
  ["Western", "42000200e404", "53594e5448968c55", "SYNTH–ŒU"],
  ["Greek", "42000200e504", "c5cbcbc1d32d5341", "ΕΛΛΑΣ-SA"],
  ["Japanese", "42000200a403", "897190af2d313233", "衛星-123"],
  ["Chinese", "42000200a803", "cec0d0c72d313233", "卫星-123"],
  ["Macintosh", "420002000080", "53594e54482d8331", "SYNTH-É1"],
])("an Excel 95 file in the %s code page", async (_, record, nameHex, name) => {
  expect((await examined(excel95(record, nameHex))).networks[0].network.sat_name).toBe(name);
});

test.each([
  ["an unknown code page", "420002000100"],
  ["no code page", "9c0002000e00"],
])("Cyrillic in an Excel 95 file with %s is refused", async (_, record) => {
  expect((await examined(excel95(record, "ddcad1cfd0c5d1d1"))).codes).toEqual(["unknown-encoding"]);
});

test("an .xls of Excel 97 is Unicode, whatever code page it names", async () => {
  const bytes = write(utils.book_new(utils.aoa_to_sheet(sheet({ sat_name: "ЭКС-É" }))), {
    type: "buffer",
    bookType: "xls",
  });
  bytes.write("42000200e304", bytes.indexOf("42000200b004", 0, "hex"), "hex");
  expect((await examined({ "a.xls": bytes })).networks[0].network.sat_name).toBe("ЭКС-É");
});

test("a formula of an .xls whose text result is missing was never calculated", async () => {
  const bytes = Buffer.from(saved("xls"));
  // The result that stands for empty text becomes the one that promises a record of text.
  bytes[bytes.indexOf("030000000000ffff", 0, "hex")] = 0;
  expect((await examined({ "a.xls": bytes })).errors[0]).toMatchObject({
    field: "coefa",
    message: expect.stringContaining("never calculated"),
  });
});

const TEXTS = [
  ["<t>A</t><r><t>B</t></r><r><rPr><b/></rPr><t>C</t></r>", "ABC"],
  ['<r><t>A</t></r><r><t/></r><r><t xml:space="preserve"> </t></r><r><t>B</t></r>', "A B"],
  ['<t>衛星</t><rPh sb="0" eb="2"><t>エイセイ</t></rPh><phoneticPr fontId="1"/>', "衛星"],
  ["\n  <r>\n    <t>A</t>\n  </r>\n", "A"],
  ["<t>A&amp;amp;&#x42D;&#128752;</t>", "A&amp;Э🛰"],
  ["<t>A_x0042__x005F_x0043_</t>", "AB_x0043_"],
  ["<t>A<!-- </t></si> --><![CDATA[<B>]]></t>", "A<B>"],
  ['<x:t xmlns:x="urn:x">A</x:t>', "A"],
];

test.each(TEXTS)("the text %j, shared or in its cell", async (markup, name) => {
  const bookWith = (sat_name) => xlsx({ A: sheet({ sat_name }) });
  const strings = `<sst><si/><si></si><si><t/></si><si>${markup}</si></sst>`;
  const { networks } = await examined({
    "a.xlsx": bookWith(cell('t="inlineStr"', `<is>${markup}</is>`)),
    "b.xlsx": zip({
      ...unzipSync(bookWith(cell('t="s"', "<v>3</v>"))),
      "xl/SharedStrings.xml": strings,
    }),
  });
  expect(networks.map(({ network }) => network.sat_name)).toEqual([name, name]);
});

test.each([
  ["-5.97E1", -59.7],
  [" -59.7\n", -59.7],
  ["-59,7", -59.7],
  ["−59.7", -59.7],
  ["-5,97E+01", -59.7],
  ["-59.7.1", null],
  ["-59.7x", null],
  ["NaN", null],
  ["-INF", null],
  ["0x3B", null],
])("a number stored as %j is read whole or refused", async (stored, density) => {
  const rows = sheet({ pwr_ds_min: cell("", `<v>${stored}</v>`), pwr_ds_max: -50 });
  const { groups, errors } = await examined({ "a.xlsx": xlsx({ A: rows }) });
  expect(groups[0].emissions[0].pwr_ds_min).toBe(density);
  expect(errors.map(({ field }) => field)).toEqual(density === null ? ["pwr_ds_min"] : []);
});

test("a number with a comma does not lose the unit of its format", async () => {
  const rows = sheet({ pwr_ds_min: cell('s="1"', "<v>-69,7</v>") });
  const { errors } = await examined({ "a.xlsx": xlsx({ A: rows }, { formats: ['0.0 "dBm/Hz"'] }) });
  expect(errors).toMatchObject([{ field: "pwr_ds_min", message: expect.stringContaining("dBm") }]);
});

test.each([
  [
    "two rows at one address",
    "xl/worksheets/sheet0.xml",
    /r="([A-Z]*)3"/g,
    'r="$12"',
    'cell C2 of sheet "A"',
  ],
  ["a cell at no address", "xl/worksheets/sheet0.xml", 'r="C3"', 'r="C0"', '"C0"'],
  ["a bare ampersand", "xl/worksheets/sheet0.xml", "SYNTH", "A & B", "sheet0.xml"],
  ["a sheet that is not there", "xl/_rels/workbook.xml.rels", "sheet0", "sheet7", "sheet7.xml"],
])("a workbook with %s is refused, and the place is named", async (_, path, from, to, place) => {
  const book = edited(xlsx({ A: sheet({}, { grp_id: 2 }) }), path, (xml) => xml.replace(from, to));
  expect((await examined({ "a.xlsx": book })).problems).toMatchObject([
    { code: "damaged-file", message: expect.stringContaining(place) },
  ]);
});

test.each([
  [
    "spans, a link and spaces",
    '<text:span>A</text:span><text:s text:c="2"/><text:a>B</text:a>',
    "A  B",
  ],
  ["a comment", "A<office:annotation><text:p>B</text:p></office:annotation>", "A"],
  ["references", "&#1069;&amp;lt;", "Э&lt;"],
])("a text of an .ods with %s", async (_, markup, name) => {
  const book = edited(saved("ods"), "content.xml", (xml) => xml.replaceAll("SYNTH-É", markup));
  const { networks } = await examined({ "a.ods": book });
  expect(networks.map(({ network }) => network.sat_name)).toEqual([name]);
});

test("a vendor's table with formulas that were never calculated is refused", async () => {
  const rows = Array.from({ length: 181 }, (_, deg) => [deg, deg === 0 ? 37.5 : -10]);
  const formula = cell('t="str"', "<f>A1</f>");
  for (const [i, row] of [
    [90, [90, formula]],
    [90, [formula, formula]],
    [180, [formula, formula]],
  ]) {
    const folder = folderWith({
      "v.xlsx": xlsx({ A: [["Angle (deg)", "Gain (dBi)"], ...rows.with(i, row)] }),
    });
    await expect(readPatternFile("P", join(folder, "v.xlsx"))).rejects.toThrow(`row ${i + 2}`);
    await expect(readPatternFile("P", join(folder, "v.xlsx"))).rejects.toThrow("never calculated");
  }
});

test("a sheet whose header was never calculated is not skipped as no filing", async () => {
  const shown = sheet({}).map((row) => row.map(() => cell('t="str"', "<f>Data!A1</f>")));
  const sheets = { Data: sheet({}), Shown: shown };
  const error = { location: 'sheet "Shown"', message: expect.stringContaining("never calculated") };
  const alone = await examined({ "a.xlsx": xlsx(sheets, { hidden: "Data" }), "b.csv": flat({}) });
  const beside = await examined({ "a.xlsx": xlsx(sheets) });
  for (const result of [alone, beside])
    expect(result).toMatchObject({ errors: [error], outcomes: ["1/1 pass"] });
});
