import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { headingOf } from "../../pipeline/load/fields/headers.js";
import { xlsx } from "../forms.js";
import { examined, fixture, flat, substance, textOf } from "../helpers.js";

const CLEAN = textOf(fixture("mixed/flat.csv"));
const NESTED = textOf(fixture("mixed/nested.xml"));
const clean = substance(await examined(CLEAN));
const [HEADER, ...ROWS] = CLEAN.trim()
  .split("\n")
  .map((line) => line.split(","));

const table = (rows, delimiter = ",") => `${rows.map((row) => row.join(delimiter)).join("\n")}\n`;
const withCells = (name, change, title = name) =>
  table(
    [HEADER, ...ROWS].map((row, r) =>
      row.map((cell, c) => (HEADER[c] !== name ? cell : r === 0 ? title : change(cell))),
    ),
  );
const semicolons = table([HEADER, ...ROWS], ";");

/** Empties each cell that repeats the one above within its notice or its group, as merging does. */
const merged = (lastColumn) =>
  ROWS.map((row, r) =>
    row.map((cell, c) => {
      const key = c < HEADER.indexOf("grp_id") ? 0 : HEADER.indexOf("grp_id");
      const block = c < HEADER.indexOf("stn_name") ? [c] : [10, 11, 12, 13, 14];
      const repeats = r > 0 && [key, ...block].every((i) => row[i] === ROWS[r - 1][i]);
      return repeats && c <= HEADER.indexOf(lastColumn) ? "" : cell;
    }),
  );

const CSV_WAYS = {
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16 with a mark": iconv.encode(`\ufeff${CLEAN}`, "utf-16le"),
  "UTF-16, big-endian, with no mark": iconv.encode(CLEAN, "utf-16be"),
  "Windows-1252": iconv.encode(CLEAN, "windows-1252"),
  "decomposed accents": CLEAN.normalize("NFD"),
  "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
  "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
  "no last line end": CLEAN.trim(),
  "a sep= line": `sep=;\n${semicolons}`,
  "decimal commas": semicolons.replaceAll(".", ","),
  "quoted decimal commas": CLEAN.replace(
    /-?\d+\.\d+/g,
    (number) => `"${number.replace(".", ",")}"`,
  ),
  "every cell quoted, after a space": table(
    [HEADER, ...ROWS].map((row) => row.map((cell) => `"${cell}"`)),
    ", ",
  ),
  "a Unicode minus": CLEAN.replace(/,-(\d)/g, ",−$1"),
  "no-break spaces around every cell": table(
    [HEADER, ...ROWS].map((row) => row.map((cell) => `\u00a0${cell} `)),
  ),
  "headers in capitals": table([
    HEADER.map((name) => name.toUpperCase().replaceAll("_", " ")),
    ...ROWS,
  ]),
  "codes in lower case": CLEAN.replace(/,(UO|G|R|XYZ)(?=,)/g, (code) => code.toLowerCase()),
  "a title and empty rows":
    `Ka-band "draft, second\n\n,,,\n`.replace('"', "") + CLEAN.replace("\n", "\n\n,,,\n  \n"),
  "extra columns in reverse order": table(
    [[...HEADER, "Remarks"], ...ROWS.map((row) => [...row, '"a,\nb"'])].map((row) =>
      row.toReversed(),
    ),
  ),
  "a separator after every row": table([HEADER, ...ROWS.map((row) => [...row, ""])]),
  "the header repeated": table([HEADER, ...ROWS.slice(0, 9), HEADER, ...ROWS.slice(9)]),
  "a rule under the header": table([HEADER, HEADER.map(() => "----"), ...ROWS]),
  "a row of units": table([
    HEADER,
    HEADER.map((name) => ({ gain: "dBi", freq_mhz: "(MHz)" })[name] ?? ""),
    ...ROWS,
  ]),
  "units above the header": `${HEADER.map((name) => (name === "pwr_ds_max" ? "dBm/Hz" : "")).join()}\n${withCells("pwr_ds_max", (dbw) => (+dbw + 30).toFixed(1))}`,
  "a header of two rows": table([
    [...HEADER.slice(0, -2), "Power density (dBW/Hz)", ""],
    [...HEADER.slice(0, -2).fill(""), "Min", "Max"],
    ...ROWS,
  ]),
  "items under the names": table([
    HEADER,
    HEADER.map((name) => ({ freq_mhz: "C2a1", gain: "C10d3" })[name] ?? ""),
    ...ROWS,
  ]),
  "a second file with other units joined on":
    table([HEADER, ...ROWS.slice(0, 4)]) +
    withCells("bdwdth", (khz) => khz / 1000, "Bandwidth (MHz)")
      .split("\n")
      .toSpliced(1, 4)
      .join("\n"),
  "a plain file joined on to one with other units":
    withCells("bdwdth", (khz) => khz / 1000, "Bandwidth (MHz)")
      .split("\n")
      .slice(0, 5)
      .join("\n") + `\n${table([HEADER, ...ROWS.slice(4)])}`,
  "spaces after quotes": table([HEADER, ...ROWS].map((row) => row.map((cell) => `"${cell}" `))),
  "quotes, tabs and empty cells": table(
    [HEADER, ...ROWS].map((row) => row.map((cell) => cell && `"${cell}"`)),
    "\t",
  ),
  "units under a header of two rows": table([
    [...HEADER.slice(0, -2), "Power density", ""],
    [
      ...HEADER.slice(0, -2).map((name) => ({ gain: "dBi", stn_cls: "(code)" })[name] ?? ""),
      "Min (dBW/Hz)",
      "Max (dBW/Hz)",
    ],
    ...ROWS,
  ]),
  "one unit for both densities, on every page": table(
    [0, 1, 2].flatMap((page) => [
      HEADER,
      ...(page === 1 ? [] : [HEADER.map((name) => (name === "pwr_ds_min" ? "dBm/Hz" : ""))]),
      ...ROWS.slice(100 * page, 100 * page + 100).map((row) =>
        row.map((cell, c) => (HEADER[c].startsWith("pwr") ? (+cell + 30).toFixed(1) : cell)),
      ),
    ]),
  ),
  "several notes": `${CLEAN}Notes:\n* at the flange\nSource: operator, March\n`,
  "a footnote": `${CLEAN}Source: a synthetic archive\n`,
  "a row of totals": `${CLEAN}Total${",".repeat(21)}-900,-800\n`,
  "frequencies in GHz": withCells(
    "freq_mhz",
    (mhz) => Number((mhz / 1000).toFixed(6)),
    "Frequency (GHz)",
  ),
  "bandwidths in MHz": withCells("bdwdth", (khz) => khz / 1000, "C.3.a [MHz]"),
  "densities in dBm/Hz": withCells(
    "pwr_ds_max",
    (dbw) => (+dbw + 30).toFixed(1),
    "Max. power density (dBm/Hz)",
  ),
  "units beside the numbers": withCells("gain", (dbi) => `${dbi} dBi`),
  "spaces between thousands": withCells("bdwdth", () => "250\u202f000"),
  "single precision": withCells("pwr_ds_min", (dbw) => Math.fround(dbw).toPrecision(8)),
  "short designators in lower case": withCells("design_emi", (code) =>
    code.toLowerCase().replace("--", ""),
  ),
  "longitudes with a hemisphere": withCells("long_nom", (deg) =>
    deg < 0 ? `${-deg} W` : `${deg}E`,
  ),
  "merged notice and group cells": table([HEADER, ...merged("bdwdth")]),
  "merged frequencies and stations too": table([HEADER, ...merged("phi1")]),
  "no seq_no": table([HEADER, ...ROWS].map((row) => row.toSpliced(HEADER.indexOf("seq_no"), 1))),
};

const XML_WAYS = {
  "a default namespace": NESTED.replace("<filings>", '<filings xmlns="urn:x">'),
  prefixes: NESTED.replace(/<(\/?)(?=\w)/g, "<$1itu:").replace(
    "<itu:filings>",
    '<itu:filings xmlns:itu="urn:x">',
  ),
  "names in capitals": NESTED.replace(/<\/?\w+>/g, (tag) => tag.toUpperCase()),
  "a declared encoding": iconv.encode(NESTED.replace("UTF-8", "ISO-8859-1"), "latin1"),
  "a declared GBK": iconv.encode(
    NESTED.replace("UTF-8", "GBK")
      .replace("É", "&#201;")
      .replace("<filings>", "<filings><!-- 卫星网络 -->"),
    "gbk",
  ),
  "UTF-16": iconv.encode(`\ufeff${NESTED.replace("UTF-8", "UTF-16")}`, "utf-16le"),
  "CDATA, comments and references": NESTED.replace(
    "SYNTH A&amp;B/2-2",
    "<![CDATA[SYNTH A&B]]><!-- x -->&#x2F;2-2",
  ),
  "a blank line above the declaration": `\n${NESTED}`,
  attributes: NESTED.replace(/<assgn><freq_mhz>(.*?)<\/freq_mhz>/g, '<assgn freq_mhz="$1">'),
  "a header and contacts": NESTED.replace(
    "<filings>",
    "<filings><header><source>x</source></header>",
  ).replace("<grp>", "<contact><link>x</link></contact><grp>"),
  "names that JavaScript keeps for itself": NESTED.replace(
    "<grp>",
    '<constructor prototype="x"><__proto__>y</__proto__></constructor><grp toString="z">',
  ),
  "processing instructions": NESTED.replace("<grp>", "<?editor it's <grp>?><grp>").replace(
    "<filings>",
    "<?note <b>?><filings>",
  ),
  "a notice in two elements": NESTED.replace(
    /(<notice>[^]*?)(<grp>[^]*?<\/grp>)/,
    "$1$2</notice>$1",
  ),
  "commas between thousands": NESTED.replaceAll("<bdwdth>250000", "<bdwdth>250,000"),
  "a unit attribute": NESTED.replace(/<bdwdth>250000/g, '<bdwdth unit="MHz">250'),
};

const asNumbers = (row) =>
  row.map((cell) => (cell !== "" && Number.isFinite(+cell) ? +cell : cell));
const WAYS = [
  ...Object.entries(CSV_WAYS).map(([way, content]) => [`a CSV with ${way}`, { "a.csv": content }]),
  ...Object.entries(XML_WAYS).map(([way, content]) => [`XML with ${way}`, { "a.xml": content }]),
  [
    "Excel's Unicode text",
    { "a.txt": iconv.encode(`\ufeff${table([HEADER, ...ROWS], "\t")}`, "utf-16le") },
  ],
  [
    "a later sheet with a title and merged cells",
    {
      "a.xlsx": xlsx({
        Notes: [["x"]],
        Data: [["Title"], [], HEADER, ...merged("bdwdth").map(asNumbers)],
      }),
    },
  ],
];

test.each(WAYS)("%s reads as the clean file does", async (_, files) => {
  const result = await examined(files);
  expect(result.errors).toEqual([]);
  expect(substance(result)).toEqual(clean);
});

describe("encodings that a file does not mark", () => {
  const gbk = iconv.encode(flat({ sat_name: "卫星网络" }), "gbk");

  test("GBK is refused until it is named", async () => {
    expect((await examined(gbk)).errors).toMatchObject([
      {
        code: "unknown-encoding",
        location: "line 2",
        message: expect.stringContaining("--encoding"),
      },
    ]);
    expect((await examined(gbk, { encoding: "GBK" })).networks[0].network.sat_name).toBe(
      "卫星网络",
    );
  });

  test.each([
    ["windows-1251", "Спутник"],
    ["cp932", "蹄耶表ギ"],
    ["cp949", "위성망"],
  ])("%s is not taken for Windows-1252", async (encoding, sat_name) => {
    expect((await examined(iconv.encode(flat({ sat_name }), encoding))).codes).toEqual([
      "unknown-encoding",
    ]);
  });

  test("Windows-1252 is not taken for Latin-1, and the assumption is said", async () => {
    const { networks, codes } = await examined(
      iconv.encode(flat({ sat_name: "Œ–1 €" }), "windows-1252"),
    );
    expect([networks[0].network.sat_name, codes]).toEqual(["Œ–1 €", ["encoding-assumed"]]);
  });

  test("characters and line ends survive the boundaries between pieces of a large file", async () => {
    const rows = Array.from({ length: 9000 }, (_, i) => ({
      sat_name: "卫星".repeat(9),
      grp_id: i,
      gain: i === 8999 ? "x" : 37.5,
    }));
    const { networks, errors } = await examined(flat(...rows).replaceAll("\n", "\r\n"));
    expect([networks[0].network.sat_name, errors.map(({ location }) => location)]).toEqual([
      "卫星".repeat(9),
      ["line 9001"],
    ]);
  });
});

test.each([
  ["yes", true],
  ["Y", true],
  ["TRUE", true],
  ["1", true],
  ["No", false],
  ["n", false],
  ["false", false],
  ["0", false],
])("single_emission %s is %s", async (single_emission, meaning) =>
  expect((await examined(flat({ single_emission }))).groups[0].single_emission).toBe(meaning),
);

test.each([
  ["C7a", "design_emi", ""],
  ["C.8.c.3", "pwr_ds_min", ""],
  ["C8a2/C8b2", "pwr_ds_max", ""],
  ["C.8.a.2 or C.8.b.2", "pwr_ds_max", ""],
  ["C8c3 Minimum power density dB(W/Hz)", "pwr_ds_min", "dB(W/Hz)"],
  ["C8a2/C8b2\nMaximum power density (dB(W/Hz))", "pwr_ds_max", "dB(W/Hz)"],
  ["Power density, min [dBW/Hz]", "pwr_ds_min", "dBW/Hz"],
  ["C.10.d.5.a", "pattern", ""],
  ["C.10.d.3 (dBi)", "gain", "dBi"],
  ["A1f1 Notif. adm.", "adm", ""],
  ["B.2", "emi_rcp", ""],
  ["BR7a Group id.", "grp_id", ""],
  ["Assigned frequency (C.2.a.1)", "freq_mhz", ""],
  ["freq_mhz (MHz)", "freq_mhz", "MHz"],
  ["freq_mhz (GHz)", "freq_mhz", "GHz"],
  ["FREQ_MHZ in MHz", "freq_mhz", "MHz"],
  ["frequency_ghz", "freq_mhz", "ghz"],
  ["Frequency in MHz", "freq_mhz", "MHz"],
  ["Emission number", "seq_no", ""],
  ["Longitude (°E)", "long_nom", "°E"],
])("the header %j is %s", (header, field, unit) =>
  expect(headingOf(header)).toEqual({ field, unit }),
);

test.each([
  "Emission bandwidth (MHz)",
  "freq_min",
  "C8a1",
  "C8c3 Maximum power density",
  "pep_max",
])("the header %j names no field", (header) => {
  expect(headingOf(header)).toBeUndefined();
});

test("ids stay text, and where a column is absent its default holds", async () => {
  const csv = await examined(
    flat(
      { ntc_id: undefined, sat_name: "1E5", grp_id: "007", seq_no: undefined },
      { sat_name: "1E5", grp_id: "007" },
    ),
  );
  expect([csv.networks[0].network.ntc_id, csv.outcomes]).toEqual([
    "1E5",
    ["007/1 pass", "007/2 pass"],
  ]);
  const xml = await examined({
    "a.xml": NESTED.replace("999000001", "1E5").replace("900000001", "007"),
  });
  expect([xml.networks[0].network.ntc_id, xml.groups[0].grp_id]).toEqual(["1E5", "007"]);
});

test("a service area in merged cells covers the groups below, and in XML a group may have its own", async () => {
  const area = { srv_lat_min: 1, srv_lat_max: 2, srv_lon_min: 3, srv_lon_max: 4 };
  const csv = await examined(flat(area, { ntc_id: "", sat_name: "", grp_id: 2 }, { grp_id: 3 }));
  expect(csv.groups.map((group) => group.service_area)).toEqual([area, area, null]);

  const bounds = Object.entries(area)
    .map(([name, deg]) => `${name}="${deg}"`)
    .join(" ");
  const xml = await examined({
    "a.xml": NESTED.replace("<notice>", `<notice ${bounds}>`).replace(
      "<grp>",
      '<grp srv_lat_max="9">',
    ),
  });
  expect(xml.groups.slice(0, 2).map((group) => group.service_area)).toEqual([
    { ...area, srv_lat_max: 9 },
    area,
  ]);
});

test("a cell that is merged across groups holds for each, and a hidden sheet is not read", async () => {
  const rows = (csv) =>
    csv
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  const sheets = {
    Data: rows(flat({ freq_mhz: 28000 }, { grp_id: 2, freq_mhz: "" })),
    Old: rows(flat({ seq_no: 2 })),
  };
  const { groups, codes } = await examined({
    "a.xlsx": xlsx(sheets, { merged: ["D2:D3"], hidden: "Old" }),
  });
  expect(groups.map((group) => [group.frequency_ghz, group.emissions.length])).toEqual([
    [28, 1],
    [28, 1],
  ]);
  expect(codes).toEqual(["skipped"]);
});

test("a class that is repeated beside an empty antenna is the station above", async () => {
  const { outcomes, errors } = await examined(
    flat({ stn_cls: "UO" }, { stn_cls: "UO", gain: "", pattern: "", seq_no: 2 }),
  );
  expect([outcomes, errors]).toEqual([["1/1 pass", "1/2 pass"], []]);
});

test("an emission that is merged over two rows is one emission", async () => {
  const [header, row] = flat({ seq_no: undefined, comment: "a" })
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const sheet = [header, row, [...row.slice(1).fill(""), "b"]];
  const merged = [..."ABCDEFGHIJ"].map((column) => `${column}2:${column}3`);
  expect((await examined({ "a.xlsx": xlsx({ Data: sheet }, { merged }) })).outcomes).toEqual([
    "1/1 pass",
  ]);
});

test("a notice that spans many pieces of a file keeps its lines, and may end with its name", async () => {
  const group = (id, gain) =>
    `<grp\n grp_id="${id}"><!-- ${"é".repeat(9000)} --><e_as_stn gain="${gain}" pattern="AP8"/>` +
    `<emiss design_emi="20M0G7W" pwr_ds_min="-70" pwr_ds_max="-66"/></grp>\n`;
  const groups = Array.from({ length: 80 }, (_, i) => group(i, i === 79 ? "x" : 45));
  const xml = `<filings><notice\n>${groups.join("")}<sat_name>SYNTH</sat_name></notice></filings>`;
  const { filings, errors } = await examined({ "a.xml": xml });
  expect(filings[0].notices).toMatchObject([{ sat_name: "SYNTH", groups: { length: 80 } }]);
  expect(errors.map(({ location }) => location)).toEqual(["line 161"]);
});

test("a title that holds a long number is passed over", async () => {
  const { outcomes, errors } = await examined(`Reference ${"1234567890".repeat(6)}\n${flat({})}`);
  expect([outcomes, errors]).toEqual([["1/1 pass"], []]);
});
