import type { Parameters } from "../../schemas/parameters.js";
import { NEEDED_TABLES, isTableName } from "../../schemas/sns-tables.js";
import { headingOf } from "../load/fields/headers.js";
import { SNS_TABLES } from "../load/layouts/sns-tables.js";
import { sha256 } from "../support/hash.js";
import { compareText, guardFormula, quoted } from "../support/text.js";
import { isNumber, typeOfWritten, usualType } from "./column-types.js";
import { IDS_TABLE, type MadeId } from "./ids.js";
import { isExamined } from "./kept-rows.js";
import { warnOfMisfits } from "./misfits.js";
import { isNumeric, rowOf } from "./tables.js";
import type { Cells, Columns, ColumnType, Rows, Warn } from "./tables.js";

// The files of an export, for Access's text driver. Microsoft describes its settings in
// "Schema.ini File (Text File Driver)".

export const SCHEMA_FILE = "schema.ini";
const LINE_END = "\r\n";
const LONGEST_TEXT = 255;

/** The driver follows these, and not the region of Windows. 65001 is UTF-8, and nn is minutes. */
const SETTINGS = [
  "Format=CSVDelimited",
  "ColNameHeader=True",
  "CharacterSet=65001",
  "DecimalSymbol=.",
  "CurrencyDecimalSymbol=.",
  "CurrencyThousandSymbol=,",
  "DateTimeFormat=yyyy-mm-dd hh:nn:ss",
];

const WRITTEN_BY = "; Written by aesim export, with SHA-256";

/** The hash that an export's schema.ini gives for each of its other files. */
export function hashesIn(schema: string): Map<string, string> {
  const sections = schema.matchAll(new RegExp(String.raw`^\[(.+)\]\r?\n${WRITTEN_BY} (\w+)`, "gm"));
  return new Map(Array.from(sections, ([, file = "", hash = ""]) => [file, hash]));
}

/** A table's name as one that Windows allows a file, and that is not that of ids.csv. */
function fileNameOf(table: string): string {
  const name = encodeURIComponent(table).replace(/[.*]/g, (one) => (one === "." ? "%2E" : "%2A"));
  const isTaken = name === IDS_TABLE || /^(con|prn|aux|nul|com\d|lpt\d)$/.test(name);
  return `${name}${isTaken ? "_" : ""}.csv`;
}

/** NULL is nothing, and an empty text is a pair of quotes. */
function cellOf(text: string | undefined): string {
  if (text === undefined) return "";
  return /[",;|\t\r\n]|^\s|\s$|^$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** aesim finds 250.125 ambiguous, as the point may part thousands. A fourth decimal rules that out. */
const withPlainDecimals = (text: string, column: string): string =>
  column === "bdwdth" || column === "freq_mhz"
    ? text.replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0")
    : text;

type Typed = readonly [name: string, type: ColumnType | "Memo"];

function typedColumns(
  table: string,
  known: ReadonlyMap<string, ColumnType | undefined>,
  rows: readonly Cells[],
  elevation: Parameters["elevation"],
): Typed[] {
  const names = new Set(known.keys());
  for (const row of rows) for (const name of row.keys()) names.add(name);
  // aesim would take a column such as elev_min for one of its fields. The field's own column prevents that.
  for (const name of names) {
    const field = headingOf(name)?.field ?? "";
    if (isExamined(table, field)) names.add(field);
  }
  // An elev_min that was not examined can turn an outcome only under elevation=filed.
  const needsOwnElevation = (row: Cells): boolean =>
    (elevation === "filed" || row.has("aesim_elev_min")) &&
    !Object.is(parseFloat(row.get("elev_min") ?? ""), parseFloat(row.get("aesim_elev_min") ?? ""));
  if (table === "grp" && names.has("elev_min") && !rows.some(needsOwnElevation))
    names.delete("aesim_elev_min");
  return [...names].map((name) => {
    const texts = rows.flatMap((row) => row.get(name) ?? []);
    const own = known.get(name);
    // Ids may have been replaced, and a flat filing may have added text to a database's numbers.
    const holds =
      own !== undefined &&
      !/(ntc|grp)_id$/.test(name) &&
      (!isNumeric(own) || texts.every(isNumber));
    const type = holds ? own : typeOfWritten(name, texts);
    return [name, texts.some((text) => text.length >= LONGEST_TEXT) ? "Memo" : type];
  });
}

function csvOf(
  file: string,
  columns: readonly Typed[],
  rows: readonly Cells[],
  warn: Warn,
): string {
  const guarded = (text: string, row: number, column: string): string => {
    // A spreadsheet runs no number, no hyphens alone, and no text that has an apostrophe already.
    if (isNumber(text) || /^'|^-+$/.test(text) || guardFormula(text) === text) return text;
    const message = `A spreadsheet would run ${quoted(text)}, so it has an apostrophe in front. Access imports that too, and it may not fit the column: remove it there, before you append the rows.`;
    warn(`${file}, row ${row}, column ${column}`, message);
    return guardFormula(text);
  };
  const header = columns.map(([name]) => cellOf(guarded(name, 1, name)));
  const lines = rows.map((row, i) =>
    columns
      .map(([name]) => {
        const text = row.get(name);
        return cellOf(text && withPlainDecimals(guarded(text, i + 2, name), name));
      })
      .join(","),
  );
  const isTextDate = ([name, type]: Typed): boolean =>
    type === "Text" && usualType(name) === "DateTime" && rows.some((row) => row.get(name));
  for (const [name] of columns.filter(isTextDate))
    warn(
      `${file}, column ${name}`,
      "Its dates are not all written as 2026-01-31, so they stay text, which Access reads by its region. Check the order of day and month.",
    );
  return [header.join(","), ...lines, ""].join(LINE_END);
}

function sectionOf(file: string, content: string, columns: readonly Typed[]): string {
  const lines = columns.map(([name, type], i) => {
    const shown = /^\w+$/.test(name) ? name : `"${name.replace(/["\p{Cc}]/gu, "_")}"`;
    return `Col${i + 1}=${shown} ${type === "Text" ? `Text Width ${LONGEST_TEXT}` : type}`;
  });
  const head = [`[${file}]`, `${WRITTEN_BY} ${sha256(content)}`];
  return [...head, ...SETTINGS, ...lines, ""].join(LINE_END);
}

const ADDED_COLUMN =
  "aesim has added this column. Unless your database has it, remove it before you append the rows.";

const ID_COLUMNS = ["source", "ntc_id", "grp_id", "new_ntc_id", "new_grp_id"] as const;

/**
 * The content of each file by its name, with schema.ini last.
 * @param isForDatabase A source holds the ITU's tables, so the rows may go back into them.
 */
export function textFiles(
  rows: Rows,
  columns: Columns,
  made: readonly MadeId[],
  { isForDatabase, elevation }: { isForDatabase: boolean } & Pick<Parameters, "elevation">,
  warn: Warn,
): Map<string, string> {
  const files = new Map<string, string>();
  const sections: string[] = [];
  const add = (file: string, typed: readonly Typed[], own: readonly Cells[]): void => {
    const content = csvOf(file, typed, own, warn);
    files.set(file, content);
    sections.push(sectionOf(file, content, typed));
  };
  const tables = new Set([...NEEDED_TABLES, ...columns.byTable.keys(), ...rows.keys()]);
  for (const table of [...tables].sort(compareText)) {
    const own = rows.get(table) ?? [];
    for (const name of isTableName(table) ? SNS_TABLES[table].required : [])
      columns.add(table, name);
    const known = columns.byTable.get(table) ?? new Map<string, undefined>();
    const typed = typedColumns(table, known, own, elevation);
    add(fileNameOf(table), typed, own);
    if (isForDatabase) warnOfMisfits(table, own, warn);
    for (const [name] of typed.filter(([one]) => isForDatabase && !known.has(one)))
      warn(`${fileNameOf(table)}, column ${name}`, ADDED_COLUMN);
  }
  add(
    `${IDS_TABLE}.csv`,
    ID_COLUMNS.map((name) => [name, name.startsWith("new_") ? "Long" : "Text"]),
    made.map((one) => rowOf({ ...one })),
  );
  return files.set(SCHEMA_FILE, sections.join(LINE_END));
}
