import { posix } from "node:path";
import { remark } from "../../schemas/problem.js";
import { NEEDED_TABLES } from "../../schemas/sns-tables.js";
import { FILING_HEADERS, type Header } from "./fields/table-header.js";
import type { InputFile } from "./files/input-file.js";
import { formOf, isDoubtful, type Form } from "./files/plan.js";
import { notAFiling, Refusal } from "./files/refusal.js";
import { tablesAmong } from "./files/table-sets.js";
import { openCsv } from "./formats/csv.js";
import type { Table } from "./formats/table.js";
import { containerOf } from "./formats/workbook/container.js";
import type { Draft } from "./layouts/draft.js";
import { isFilingBesideTables, readFlatFile, readFlatSheets } from "./layouts/flat.js";
import { readExportedTables } from "./layouts/sns-exported.js";
import { isMarkup, markupRefusal } from "./markup-workbook.js";

// Pairs the tabular formats, text and workbooks, with the layouts that they can hold.

/** The sheets of results.xlsx and of a schedule. As a filing, they would give errors. */
const RESULT_SHEETS = [
  ["Summary", "Groups", "Emissions", "Schedule", "Limits"],
  ["EIRP", "EIRP density", "Input density"],
];

function skipResults(sheetNames: readonly string[]): void {
  if (RESULT_SHEETS.some((names) => names.every((name) => sheetNames.includes(name))))
    throw notAFiling("it is a result of an earlier run");
}

export async function sheetsOf(file: InputFile): Promise<Table<Header>[]> {
  const { openWorkbook } = await import("./formats/workbook/tables.js");
  return openWorkbook(file, FILING_HEADERS, skipResults);
}

/** Many programs write text or a web page, and call it .xls so that Excel opens it. */
export const isWorkbook = async (file: InputFile): Promise<boolean> =>
  formOf(file.name) === "workbook" &&
  (!/\.xls$/i.test(file.name) || (await containerOf(file)) !== undefined);

const otherTable = (): Refusal =>
  notAFiling("it lies among the tables of a database, and is none that the examination needs");

/** Whether the sheets are the ITU's tables, and not a flat filing. */
export function areTables(sheets: readonly Table<Header>[]): boolean {
  const tables = tablesAmong(sheets.map(({ name }) => name)).flatMap((one) => one?.table ?? []);
  const hasFlat = sheets.some(({ header, isHidden }) => header?.fit === "whole" && !isHidden);
  return hasFlat ? NEEDED_TABLES.every((needed) => tables.includes(needed)) : tables.length > 0;
}

async function readSheets(sheets: readonly Table<Header>[], draft: Draft): Promise<void> {
  if (!areTables(sheets)) return readFlatSheets(sheets, draft);
  const matches = tablesAmong(sheets.map(({ name }) => name));
  const tables = sheets.flatMap((sheet, i) => {
    const name = matches[i]?.table;
    return name === undefined ? [] : { name, fileName: "", open: () => Promise.resolve(sheet) };
  });
  await readExportedTables(tables, draft);
  for (const { location, start } of sheets.filter((_, i) => matches[i] === undefined)) {
    const message = "This sheet is none of the tables that the examination needs.";
    if (start !== "") draft.remarks.push(remark("skipped", message, location));
  }
}

/** Reads one text file or workbook. */
export async function readTabular(
  form: Form,
  file: InputFile,
  encoding: string | undefined,
  draft: Draft,
): Promise<void> {
  const isBesideTables = form.endsWith("-beside-tables");
  if (await isWorkbook(file)) {
    const sheets = await sheetsOf(file);
    const isOwnDatabase = tablesAmong(sheets.map(({ name }) => name)).some(Boolean);
    if (isBesideTables && !isOwnDatabase && !sheets.some(isFilingBesideTables)) throw otherTable();
    return readSheets(sheets, draft);
  }
  const table = await openCsv(file, FILING_HEADERS, encoding);
  if (formOf(file.name) === "workbook" && isMarkup(table.start))
    throw await markupRefusal(file, table.start);
  if (isBesideTables && !isFilingBesideTables(table)) throw otherTable();
  return readFlatFile(table, isDoubtful(form) || form === "workbook", draft);
}

export async function onlyTableIn(
  file: InputFile,
  encoding: string | undefined,
): Promise<Table<Header>> {
  if (!(await isWorkbook(file))) return openCsv(file, FILING_HEADERS, encoding);
  const sheets = (await sheetsOf(file)).filter(({ isHidden }) => !isHidden);
  const [first = sheets[0], second] = sheets.filter(({ header }) => header !== undefined);
  if (first !== undefined && second === undefined) return first;
  const message = "The workbook of one table must show that table on one sheet. Remove the others.";
  throw new Refusal("unrecognised-file", message);
}

/** Reads the ITU's tables from a file for each. */
export function readTableFiles(
  files: readonly InputFile[],
  encoding: string | undefined,
  draft: Draft,
): Promise<void> {
  const matches = tablesAmong(files.map(({ name }) => posix.parse(name).name));
  const tables = files.flatMap((file, i) => {
    const name = matches[i]?.table;
    return name === undefined
      ? []
      : { name, fileName: file.name, open: () => onlyTableIn(file, encoding) };
  });
  return readExportedTables(tables, draft);
}
