// Writes tables in the forms that the readers take, independently of the product's own writers.
import { strToU8, zipSync } from "fflate";

export const xmlText = (text) =>
  String(text).replace(/[&<>"\t\n]/g, (found) => `&#${found.charCodeAt(0)};`);

export function zip(files, level = 6) {
  const entries = Object.entries(files).map(([path, content]) => [
    path,
    typeof content === "string" ? strToU8(content) : content,
  ]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level }));
}

function sheetCell(value, reference) {
  if (value === "" || value === null) return "";
  if (typeof value === "number") return `<c r="${reference}"><v>${value}</v></c>`;
  if (typeof value === "object") return value.xml(reference);
  return `<c r="${reference}" t="inlineStr"><is><t xml:space="preserve">${xmlText(value)}</t></is></c>`;
}

/**
 * A workbook from rows of cells by sheet name. A cell may be `{ xml: (reference) => markup }`, in which
 * s="1" is the first of the number `formats`.
 */
export function xlsx(sheets, { merged = [], hidden, formats = [], calculation = "" } = {}) {
  const column = (i) => (i < 26 ? "" : "A") + String.fromCharCode(65 + (i % 26));
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  const names = Object.keys(sheets);
  const parts = names.map((name, s) => {
    const rows = sheets[name].map(
      (cells, r) =>
        `<row r="${r + 1}">${cells.map((cell, c) => sheetCell(cell, column(c) + (r + 1))).join("")}</row>`,
    );
    return [
      `xl/worksheets/sheet${s}.xml`,
      `<worksheet><sheetData>${rows.join("")}</sheetData><mergeCells>${merged.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</mergeCells></worksheet>`,
    ];
  });
  return zip({
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Override PartName="/xl/styles.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"/></Types>`,
    "xl/styles.xml": `<styleSheet><numFmts>${formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${xmlText(code)}"/>`).join("")}</numFmts><cellXfs><xf numFmtId="0"/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join("")}</cellXfs></styleSheet>`,
    "xl/workbook.xml": `<workbook xmlns="${main}" xmlns:r="${relations}"><sheets>${names.map((name, s) => `<sheet name="${name}" sheetId="${s + 1}" r:id="rId${s}"${name === hidden ? ' state="hidden"' : ""}/>`).join("")}</sheets>${calculation}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, s) => `<Relationship Id="rId${s}" Type="${relations}/worksheet" Target="worksheets/sheet${s}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(parts),
  });
}

/** The ITU's tables, as records, for one group that passes. `changes` add to each table's row. */
export function snsTables(changes = {}) {
  const rows = {
    notice: { ntc_id: 1, ntc_type: "G" },
    geo: { ntc_id: 1, sat_name: "SYNTH" },
    grp: { grp_id: 1, ntc_id: 1, emi_rcp: "R" },
    assgn: { grp_id: 1, freq_mhz: 29500 },
    e_as_stn: { grp_id: 1, seq_no: 1, gain: 37.5, pattern_id: 606 },
    e_srvcls: { grp_id: 1, seq_e_as: 1, stn_cls: "UO" },
    ant_type: { pattern_id: 606, pattern: "REC-580-6" },
    emiss: { grp_id: 1, seq_no: 1, design_emi: "20M0G7W--", pwr_ds_min: -69.7, pwr_ds_max: -66 },
  };
  return Object.fromEntries(
    Object.entries(rows).map(([name, row]) => [name, [{ ...row, ...changes[name] }]]),
  );
}

/** Records as a header and rows. */
export const gridOf = (records) => [Object.keys(records[0]), ...records.map(Object.values)];

export const asCsvFiles = (tables, fileName = (table) => `${table}.csv`) =>
  Object.fromEntries(
    Object.entries(tables).map(([name, records]) => [
      fileName(name),
      `${gridOf(records).join("\n")}\n`,
    ]),
  );

export function asAccessXml(tables) {
  const element = (name, inner) => `<${name}>${inner}</${name}>`;
  const cells = (record) =>
    Object.entries(record).map(([name, value]) => element(name, xmlText(value)));
  const rows = Object.entries(tables).flatMap(([name, records]) =>
    records.map((record) => element(name, cells(record).join(""))),
  );
  return element("dataroot", rows.join("\n"));
}
