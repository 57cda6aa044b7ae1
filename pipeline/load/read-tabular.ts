import { posix } from "node:path";
import { remark } from "../../schemas/problem.js";
import { NEEDED_TABLES } from "../../schemas/sns-tables.js";
import { FILING_HEADERS, type Header } from "./fields/table-header.js";
import type { InputFile } from "./files/input-file.js";
import { formOf, mayBeUnrelated, type Form } from "./files/plan.js";
import { notAFiling, Refusal } from "./files/refusal.js";
import { tablesAmong } from "./files/table-sets.js";
import { openCsv } from "./formats/csv.js";
import type { Table } from "./formats/table.js";
import { containerOf } from "./formats/workbook/container.js";
import type { Draft } from "./layouts/draft.js";
import { isFilingBesideTables, readFlatFile, readFlatSheets } from "./layouts/flat.js";
import { isMarkup, markupRefusal } from "./markup-workbook.js";
import type { NamedTable, TableReader } from "./table-reader.js";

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

async function sheetsOf(file: InputFile): Promise<Table<Header>[]> {
  const { openWorkbook } = await import("./formats/workbook/tables.js");
  return openWorkbook(file, FILING_HEADERS, skipResults);
}

/** Many programs write text or a web page, and call it .xls so that Excel opens it. */
const isWorkbook = async (file: InputFile): Promise<boolean> =>
  formOf(file.name) === "workbook" &&
  (!/\.xls$/i.test(file.name) || (await containerOf(file)) !== undefined);

const otherTable = (): Refusal =>
  notAFiling("it lies among the tables of a database, and is none that the examination needs");

/** Whether the sheets are the ITU's tables, and not a flat filing. */
function areTables(sheets: readonly Table<Header>[]): boolean {
  const tables = tablesAmong(sheets.map(({ name }) => name)).flatMap((one) => one?.table ?? []);
  const hasFlat = sheets.some(({ header, isHidden }) => header?.fit === "whole" && !isHidden);
  return hasFlat ? NEEDED_TABLES.every((needed) => tables.includes(needed)) : tables.length > 0;
}

/** Sorts sheets or files into the tables that the examination needs, and the others of their set. */
function readTables(
  own: readonly NamedTable[],
  beside: readonly NamedTable[],
  reader: TableReader,
): Promise<void> {
  const matches = tablesAmong(own.map(({ name }) => name));
  const tables = own.flatMap((one, i) => (matches[i] ? { ...one, name: matches[i].table } : []));
  const [before = "", after = ""] =
    matches.find((one) => one?.table === "grp")?.set.split("*") ?? [];
  const others = [...own.filter((_, i) => !matches[i]), ...beside].flatMap((one) => {
    const whole = one.name.toLowerCase();
    const name = whole.slice(before.length, whole.length - after.length);
    return before + name + after === whole ? { ...one, name } : [];
  });
  return reader.exported(tables, others);
}

async function readSheets(
  sheets: readonly Table<Header>[],
  draft: Draft,
  reader: TableReader,
): Promise<void> {
  if (!areTables(sheets)) return readFlatSheets(sheets, draft);
  const named = sheets.map((one) => ({
    name: one.name,
    fileName: "",
    open: () => Promise.resolve(one),
  }));
  await readTables(named, [], reader);
  const matches = tablesAmong(sheets.map(({ name }) => name));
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
  reader: TableReader,
): Promise<void> {
  const isBesideTables = form.endsWith("-beside-tables");
  if (await isWorkbook(file)) {
    const sheets = await sheetsOf(file);
    const isOwnDatabase = tablesAmong(sheets.map(({ name }) => name)).some(Boolean);
    if (isBesideTables && !isOwnDatabase && !sheets.some(isFilingBesideTables)) throw otherTable();
    return readSheets(sheets, draft, reader);
  }
  const table = await openCsv(file, FILING_HEADERS, encoding);
  if (formOf(file.name) === "workbook" && isMarkup(table.start))
    throw await markupRefusal(file, table.start);
  if (isBesideTables && !isFilingBesideTables(table)) throw otherTable();
  return readFlatFile(table, mayBeUnrelated(form) || form === "workbook", draft);
}

async function onlyTableIn(file: InputFile, encoding: string | undefined): Promise<Table<Header>> {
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
  beside: readonly InputFile[],
  encoding: string | undefined,
  reader: TableReader,
): Promise<void> {
  const named = (file: InputFile): NamedTable => ({
    name: posix.parse(file.name).name,
    fileName: file.name,
    open: () => onlyTableIn(file, encoding),
  });
  return readTables(files.map(named), beside.map(named), reader);
}
