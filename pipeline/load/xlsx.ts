import readXlsxFile from "read-excel-file/node";
import { remark } from "../../schemas/problem.js";
import { quoted } from "../../schemas/text.js";
import { Draft } from "./draft.js";
import { EMISSION_FIELDS } from "./fields.js";
import { noHeader } from "./flat-csv.js";
import { endFlatSource, FlatTable } from "./flat-table.js";
import { headOf, type InputFile } from "./input-file.js";
import { notAFiling, orDamaged, Refusal } from "./refusal.js";
import { findHeader, HEADER_ROWS, holdsEmissions, isBlank, type Header } from "./table-header.js";
import type { Cell } from "./values.js";
import { checkedWorkbook, type SheetFacts } from "./xlsx-parts.js";

/** The start of an old .xls, which is also how Excel wraps a workbook that has a password. */
const COMPOUND_FILE = "d0cf11e0";

interface Sheet extends SheetFacts {
  readonly place: string;
  readonly rows: Cell[][];
  readonly header: Header | undefined;
}

function cellOf(value: unknown): Cell {
  if (typeof value === "string") return value;
  // Excel shows 15 digits, and a formula's result may differ from what it shows in the 17th.
  if (typeof value === "number") return Number(value.toPrecision(15));
  if (typeof value === "boolean") return String(value);
  return value instanceof Date ? `the date ${value.toUTCString()}` : "";
}

async function sheetsOf(file: InputFile): Promise<Sheet[]> {
  if ((await headOf(file)).toString("hex", 0, 4) === COMPOUND_FILE) {
    throw new Refusal(
      "unrecognised-file",
      "The workbook has a password, or is an old .xls. Save it as a plain .xlsx.",
    );
  }
  const { bytes, sheets } = await checkedWorkbook(file);
  return orDamaged("The workbook", async () =>
    (await readXlsxFile(bytes)).flatMap(({ sheet, data }) => {
      const facts = sheets.get(sheet);
      if (facts === undefined) return [];
      const rows = data.map((row) => row.map(cellOf));
      return { ...facts, place: `sheet ${quoted(sheet)}`, rows, header: findHeader(rows) };
    }),
  );
}

function readSheet({ place, rows, merges }: Sheet, header: Header, draft: Draft): void {
  const isEmpty = rows.map(isBlank);
  // An emission that is merged whole over several rows is one emission, so it is not filled in.
  const emissionColumns = header.headings.flatMap((one, i) =>
    EMISSION_FIELDS.some((field) => field === one?.field) ? i : [],
  );
  const hasNoEmission = rows.map((row) => isBlank(emissionColumns.map((i) => row[i] ?? "")));
  // Only its first cell holds the value of a merged range, which applies to each of its rows.
  for (const [[top, column], [bottom]] of merges.filter(([[top]]) => top > header.index)) {
    rows.slice(top + 1, bottom + 1).forEach((row, i) => {
      const isRepeat = hasNoEmission[top + 1 + i] && emissionColumns.includes(column);
      if (column < row.length && !isRepeat) row[column] = rows[top]?.[column] ?? "";
    });
  }
  const table = new FlatTable(draft, header, `${place}, row`, `${place}, row ${header.index + 1}`);
  rows.forEach((cells, index) => {
    if (index > header.index && !isEmpty[index]) table.add(cells, index + 1);
  });
  table.end();
}

/** Reads every visible sheet that is a flat table. */
export async function readXlsx(file: InputFile): Promise<Draft> {
  const sheets = await sheetsOf(file);
  // Beside a whole filing, a sheet with a few of its columns is a summary.
  const hasWhole = sheets.some(({ header, isHidden }) => header?.fit === "whole" && !isHidden);
  const fits = hasWhole ? ["whole", "most"] : ["whole", "most", "some"];
  const draft = new Draft();
  let isFiling = false;
  for (const sheet of sheets) {
    const { place, rows, header, isHidden } = sheet;
    if (isHidden) {
      draft.remarks.push(
        remark("skipped", "This sheet is hidden. Show it to have it read.", place),
      );
    } else if (header !== undefined && fits.includes(header.fit)) {
      readSheet(sheet, header, draft);
      isFiling = true;
    } else if (header?.fit !== "some" && holdsEmissions(rows.slice(0, HEADER_ROWS).join("\n"))) {
      if (!hasWhole) throw noHeader(place);
      draft.remarks.push(noHeader(place).remark);
    } else if (!rows.every(isBlank)) {
      draft.remarks.push(
        remark("skipped", "No row of this sheet names the columns of a filing.", place),
      );
    }
  }
  if (!isFiling) throw notAFiling("no visible sheet names the columns of a filing");
  endFlatSource(draft);
  return draft;
}
