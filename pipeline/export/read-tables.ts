import { posix } from "node:path";
import { isTableName } from "../../schemas/sns-tables.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import type { Column } from "../load/fields/row.js";
import type { Header } from "../load/fields/table-header.js";
import type { InputFile } from "../load/files/input-file.js";
import { Refusal, within } from "../load/files/refusal.js";
import { tablesAmong } from "../load/files/table-sets.js";
import type { Table } from "../load/formats/table.js";
import { isFilingBesideTables } from "../load/layouts/flat.js";
import { fieldsOf } from "../load/layouts/sns-tables.js";
import { scanStrictly } from "../load/layouts/strict-table.js";
import { onlyTableIn } from "../load/read-tabular.js";
import { append } from "../support/lists.js";
import { declaredType, storedText } from "./column-types.js";
import { IDS_TABLE } from "./ids.js";
import {
  isExamined,
  keyColumnOf,
  namedColumn,
  type FoundRow,
  type KeptRows,
  type SourceColumn,
} from "./kept-rows.js";
import type { Warn } from "./tables.js";

// Reads every column of the ITU's tables, from each format that can hold them.

export interface TableReading {
  readonly kept: KeptRows;
  readonly encoding: string | undefined;
  readonly warn: Warn;
  /** Is awaited before each table. */
  readonly onTable: (name: string) => Promise<void>;
}

/** False if it is no database of filings, as one of GIMS is not. */
export async function readAccess(
  files: readonly InputFile[],
  { kept, onTable }: TableReading,
): Promise<boolean> {
  const { withAccess } = await import("../load/formats/access/database.js");
  return withAccess(files, async (database) => {
    if (!database.tableNames.includes("grp")) return false;
    for (const name of new Set(database.tableNames)) {
      await onTable(name);
      await database.withTable(name, (table) => {
        const key = keyColumnOf(name, table.columns.includes("grp_id"));
        if (key === undefined) return;
        const own = table.types.map((type, i) => ({ type, column: table.columns[i] ?? "" }));
        const rows: FoundRow[] = [];
        const visit = (values: unknown[]): void => {
          const row: FoundRow = new Map();
          own.forEach(({ type, column }, i) => {
            const text = storedText(values[i], type, isExamined(name, column));
            if (text !== undefined) row.set(column, text);
          });
          rows.push(row);
        };
        table.scanWhole(key, visit, (cell) => kept.wants(key, cell));
        const columns = own.map(({ type, column }) =>
          namedColumn(name, column, declaredType(type)),
        );
        kept.add({ name, key, columns, rows });
      });
    }
    return true;
  });
}

/** False if it holds no groups. */
export async function readAccessXml(
  pieces: AsyncIterable<string>,
  { kept }: TableReading,
): Promise<boolean> {
  const { eachAccessXmlRow } = await import("../load/formats/access/xml-export.js");
  const columnsByTable = new Map<string, Set<string>>();
  const rowsByTable = new Map<string, FoundRow[]>();
  await eachAccessXmlRow(pieces, (name, cells) => {
    const columns = columnsByTable.get(name) ?? new Set<string>();
    columnsByTable.set(name, columns);
    for (const column of cells.keys()) columns.add(column);
    const key = keyColumnOf(name, columns.has("grp_id"));
    if (key && kept.wants(key, cells.get(key) ?? "")) append(rowsByTable, name, cells);
  });
  if (!columnsByTable.has("grp")) return false;
  for (const [name, names] of columnsByTable) {
    const key = keyColumnOf(name, names.has("grp_id"));
    const columns = [...names].map((column) => namedColumn(name, column));
    if (key) kept.add({ name, key, columns, rows: rowsByTable.get(name) ?? [] });
  }
  return true;
}

type HeadedColumn = SourceColumn & { readonly index: number };

/** A column that was examined takes the field's name. Any other keeps its own, made distinct. */
function headedColumns(header: Header, readings: readonly Column[]): HeadedColumn[] {
  const taken = new Set<string>(readings.map(({ field }) => field));
  return header.cells.slice(0, header.width).flatMap((cell, index) => {
    const [own, reading] = [cell.toLowerCase(), readings.find((one) => one.index === index)];
    // The ITU's elev_min is read as aesim_elev_min, and must be there under its own name too.
    const asFiled = own === "elev_min" ? [{ name: own, index }] : [];
    if (reading !== undefined) return [...asFiled, { name: reading.field, reading, index }];
    const name = own === "" || taken.has(own) ? `column_${index + 1}_${own}` : own;
    taken.add(name);
    return { name, index };
  });
}

async function readHeaded(name: string, table: Table<Header>, kept: KeptRows): Promise<void> {
  const { header } = table;
  const key = keyColumnOf(
    name,
    isTableName(name) || !!header?.cells.some((cell) => /^grp_id$/i.test(cell)),
  );
  if (header === undefined || key === undefined) return;
  const rows: FoundRow[] = [];
  let columns: HeadedColumn[] | undefined;
  const wanted = isTableName(name) ? fieldsOf(name) : [];
  await scanStrictly(table, { required: [], wanted }, ({ layout, cells }) => {
    columns ??= headedColumns(header, [...layout.columns.values()]);
    const row: FoundRow = new Map();
    for (const column of columns) {
      const cell = cells[column.index] ?? "";
      if (cell !== "") row.set(column.name, cell);
    }
    if (kept.wants(key, row.get(key) ?? "")) rows.push(row);
  });
  kept.add({ name, key, columns: columns ?? headedColumns(header, []), rows });
}

/** A sheet or a file that may be a table. */
export interface Candidate {
  /** Without any extension. */
  readonly name: string;
  readonly fileName: string;
  open(): Promise<Table<Header>>;
}

export const fileCandidate = (file: InputFile, encoding: string | undefined): Candidate => ({
  name: posix.parse(file.name).name,
  fileName: file.name,
  open: () => onlyTableIn(file, encoding),
});

/** These have a grp_id, and are aesim's own. */
const OWN_TABLES = [
  IDS_TABLE,
  ...Object.values(RESULT_FILES).map((file) => posix.parse(file).name),
];

/** The journal and the confirmations have a grp_id too, and any name that the user likes. */
function isOwnList({ header }: Table<Header>): boolean {
  const columns = (header?.cells ?? []).map((cell) => cell.toLowerCase()).filter(Boolean);
  const others = columns.filter((name) => name !== "ntc_id" && name !== "grp_id");
  return (
    columns.includes("ntc_id") &&
    columns.includes("grp_id") &&
    (others.length === 0 ||
      others.some((name) => ["source", "reference", "single_emission"].includes(name)))
  );
}

/** Undefined if it is a filing of its own, or cannot be a table: any file may lie beside them. */
async function otherTable(candidate: Candidate, warn: Warn): Promise<Table<Header> | undefined> {
  let why: string;
  try {
    const table = await candidate.open();
    if (isFilingBesideTables(table)) return undefined;
    if (!isOwnList(table)) return table;
    why = "It has the columns of a journal, or of confirmations.";
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    why = error.message;
  }
  warn(candidate.fileName, `It lies beside the tables, and is not exported. ${why}`);
  return undefined;
}

/** Reads the tables that were examined, and the others whose names are made in the same way. */
export async function readCandidates(
  candidates: readonly Candidate[],
  { kept, onTable, warn }: TableReading,
): Promise<void> {
  const matches = tablesAmong(candidates.map(({ name }) => name));
  const [before = "", after = ""] =
    matches.find((one) => one?.table === "grp")?.set.split("*") ?? [];
  const others = new Set(OWN_TABLES);
  for (const [i, candidate] of candidates.entries()) {
    const [known, whole] = [matches[i]?.table, candidate.name.toLowerCase()];
    const name = known ?? whole.slice(before.length, whole.length - after.length);
    const isOther = before + name + after === whole && !others.has(name) && !isTableName(name);
    if (known === undefined && !isOther) continue;
    others.add(name);
    await onTable(name);
    const table = known ? await candidate.open() : await otherTable(candidate, warn);
    if (table) await within(candidate.fileName, () => readHeaded(name, table, kept));
  }
}
