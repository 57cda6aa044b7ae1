import { posix } from "node:path";
import { isTableName, TABLE_NAMES } from "../../schemas/sns-tables.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import type { Column } from "../load/fields/row.js";
import type { Header } from "../load/fields/table-header.js";
import { Refusal, within } from "../load/files/refusal.js";
import type { AccessTable } from "../load/formats/access/database.js";
import { eachAccessXmlRow } from "../load/formats/access/xml-export.js";
import type { Database, Table } from "../load/formats/table.js";
import { isFilingBesideTables } from "../load/layouts/flat.js";
import { fieldsOf } from "../load/layouts/sns-tables.js";
import { scanStrictly } from "../load/layouts/strict-table.js";
import type { NamedTable, TableReader } from "../load/table-reader.js";
import { append } from "../support/lists.js";
import { declaredType, storedText } from "./column-types.js";
import { IDS_TABLE } from "./ids.js";
import { isExamined, keyColumnOf, namedColumn } from "./kept-rows.js";
import type { FoundRow, KeptRows, SourceColumn } from "./kept-rows.js";
import type { Warn } from "./tables.js";

// Reads every column of the ITU's tables, from each format that can hold them.

interface TableReading {
  readonly kept: KeptRows;
  readonly warn: Warn;
  /** Is awaited before each table. */
  readonly onTable: (name: string) => Promise<void>;
}

async function readAccess(
  database: Database<AccessTable>,
  { kept, onTable }: TableReading,
): Promise<void> {
  // A zip may also hold a database of something else, such as the diagrams of GIMS.
  if (!database.tableNames.includes("grp")) return;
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
      const columns = own.map(({ type, column }) => namedColumn(name, column, declaredType(type)));
      kept.add({ name, key, columns, rows });
    });
  }
}

async function readAccessXml(pieces: AsyncIterable<string>, kept: KeptRows): Promise<void> {
  const columnsByTable = new Map<string, Set<string>>();
  const rowsByTable = new Map<string, FoundRow[]>();
  await eachAccessXmlRow(pieces, (name, cells) => {
    const columns = columnsByTable.get(name) ?? new Set<string>();
    columnsByTable.set(name, columns);
    for (const column of cells.keys()) columns.add(column);
    const key = keyColumnOf(name, columns.has("grp_id"));
    if (key && kept.wants(key, cells.get(key) ?? "")) append(rowsByTable, name, cells);
  });
  if (!columnsByTable.has("grp")) return;
  for (const [name, names] of columnsByTable) {
    const key = keyColumnOf(name, names.has("grp_id"));
    const columns = [...names].map((column) => namedColumn(name, column));
    if (key) kept.add({ name, key, columns, rows: rowsByTable.get(name) ?? [] });
  }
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

/** The files of an export and of the results have a grp_id, but are no tables of the ITU's. */
const OWN_TABLES = [
  IDS_TABLE,
  ...Object.values(RESULT_FILES).map((file) => posix.parse(file).name),
];

/** Whether it is a journal or a list of confirmations. The user names those, so their columns tell. */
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
async function otherTable(candidate: NamedTable, warn: Warn): Promise<Table<Header> | undefined> {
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

export const wholeTableReader = (reading: TableReading): TableReader => ({
  access: (database) => readAccess(database, reading),
  accessXml: (pieces) => readAccessXml(pieces, reading.kept),
  async exported(tables, others) {
    const taken = new Set<string>([...OWN_TABLES, ...TABLE_NAMES]);
    const unexamined = others.filter(({ name }) => !taken.has(name) && taken.add(name));
    for (const one of [...tables, ...unexamined]) {
      await reading.onTable(one.name);
      const table = await (isTableName(one.name) ? one.open() : otherTable(one, reading.warn));
      if (table) await within(one.fileName, () => readHeaded(one.name, table, reading.kept));
    }
  },
});
