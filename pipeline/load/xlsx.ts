import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/node";
import { remark } from "../../schemas/problem.js";
import { quoted } from "../../schemas/text.js";
import { Draft } from "./draft.js";
import { glimpse } from "./encoding.js";
import { noHeader } from "./flat-csv.js";
import { endFlatSource, FlatTable } from "./flat-table.js";
import { headOf, type InputFile } from "./input-file.js";
import { notAFiling, orDamaged, Refusal, within } from "./refusal.js";
import { pastLimit, SIZE_LIMITS } from "./size-limits.js";
import { findHeader, HEADER_ROWS, holdsEmissions, isBlank } from "./table-header.js";
import type { Cell } from "./values.js";
import { strictXmlParser } from "./xml-stream.js";
import { withZip } from "./zip.js";

/** The start of an old .xls, which is also how Excel wraps a workbook that has a password. */
const COMPOUND_FILE = "d0cf11e0";

/** Checks that a part is well formed, and that its cells would fit in memory as a rectangle. */
function checkPart(xml: string): void {
  let [rows, columns] = [0, 1];
  const parser = strictXmlParser({
    open(name, _, { r = "" }) {
      if (name === "row") rows = Math.max(rows + 1, Number(r) || 0);
      if (name !== "c") return;
      const letters = /^[A-Z]*/.exec(r)?.[0] ?? "";
      columns = Math.max(
        columns,
        Array.from(letters).reduce((n, letter) => n * 26 + parseInt(letter, 36) - 9, 0),
      );
    },
  });
  parser.write(xml).close();
  if (rows * columns > SIZE_LIMITS.sheetCells || rows > 2 ** 20) {
    throw pastLimit(
      `A sheet spans ${rows} rows and ${columns} columns; the limit is ${SIZE_LIMITS.sheetCells} cells`,
    );
  }
}

/**
 * read-excel-file gives an error such as #REF!, and a formula that was never calculated, as an
 * empty cell, which would then mean "as above" or "not filed". This turns both into text.
 */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^>]*\bt=["'])e(["'])/g, "$1str$2")
    .replace(
      /<((?:\w+:)?)c\s(?![^>]*\bt="str")[^>]*?\b(r="\w+")[^>]*>\s*<\1f\b[^>]*(?:\/>|>[^<]*<\/\1f>)\s*(?:<\1v\s*\/>|<\1v><\/\1v>)?\s*<\/\1c>/g,
      '<$1c $2 t="str"><$1v>#UNCALCULATED!</$1v></$1c>',
    );
}

/** The XML parts of the workbook, each checked, in a zip of our own making. */
async function checkedWorkbook(file: InputFile): Promise<Buffer> {
  const parts: Record<string, Uint8Array> = {};
  await withZip(file, SIZE_LIMITS.workbookUnpackedBytes, async (files) => {
    for (const [path, part] of files) {
      if (!/^xl\/.*\.(xml|rels)$/i.test(path)) continue;
      await within(path, async () => {
        const xml = glimpse(await part.bytes());
        checkPart(xml);
        parts[path] = Buffer.from(withErrorsAsText(xml));
      });
    }
  });
  return Buffer.from(zipSync(parts, { level: 0 }));
}

function cellOf(value: unknown): Cell {
  if (typeof value === "string") return value;
  // Excel shows 15 digits, and a formula's result may differ from what it shows in the 17th.
  if (typeof value === "number") return Number(value.toPrecision(15));
  if (typeof value === "boolean") return String(value);
  return value instanceof Date ? `the date ${value.toUTCString()}` : "";
}

/** Reads every sheet that is a flat table. */
export async function readXlsx(file: InputFile): Promise<Draft> {
  if ((await headOf(file)).toString("hex", 0, 4) === COMPOUND_FILE) {
    const message = "The workbook has a password, or is an old .xls. Save it as a plain .xlsx.";
    throw new Refusal("unrecognised-file", message);
  }
  const workbook = await checkedWorkbook(file);
  const sheets = await orDamaged("The workbook", () => readXlsxFile(workbook));

  const draft = new Draft();
  let isFiling = false;
  for (const { sheet, data } of sheets) {
    const rows = data.map((row) => row.map(cellOf));
    const place = `sheet ${quoted(sheet)}`;
    const header = findHeader(rows);
    if (header?.isFiling || header?.resemblesFiling) {
      const table = new FlatTable(
        draft,
        header,
        `${place}, row`,
        `${place}, row ${header.index + 1}`,
      );
      rows.forEach((cells, index) => {
        if (index > header.index && !isBlank(cells)) table.add(cells, index + 1);
      });
      table.end();
      isFiling = true;
    } else if (holdsEmissions(rows.slice(0, HEADER_ROWS).join("\n"))) {
      draft.remarks.push(noHeader(place).remark);
    } else if (!rows.every(isBlank)) {
      draft.remarks.push(
        remark("skipped", "No row of this sheet names the columns of a filing.", place),
      );
    }
  }
  if (!isFiling) {
    const headless = draft.remarks.find(({ code }) => code === "missing-column");
    throw headless
      ? noHeader(headless.location)
      : notAFiling("no sheet names the columns of a filing");
  }
  endFlatSource(draft);
  return draft;
}
