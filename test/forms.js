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

/** A workbook from rows of cells by sheet name. A cell may be `{ xml: (reference) => markup }`. */
export function xlsx(sheets, { merged = [], hidden } = {}) {
  const column = (i) => (i < 26 ? "" : "A") + String.fromCharCode(65 + (i % 26));
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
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
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><sheets>${names.map((name, s) => `<sheet name="${name}" sheetId="${s + 1}" r:id="rId${s}"${name === hidden ? ' state="hidden"' : ""}/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, s) => `<Relationship Id="rId${s}" Type="${relations}/worksheet" Target="worksheets/sheet${s}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(parts),
  });
}
