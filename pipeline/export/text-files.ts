import { NEEDED_TABLES, isTableName } from "../../schemas/sns-tables.js";
import { headingOf } from "../load/fields/headers.js";
import { SNS_TABLES } from "../load/layouts/sns-tables.js";
import { sha256 } from "../support/hash.js";
import { compareText, guardFormula, quoted } from "../support/text.js";
import { isNumber, typeOfWritten } from "./column-types.js";
import { IDS_TABLE, type MadeId } from "./ids.js";
import { isExamined } from "./kept-rows.js";
import {
  isNumeric,
  type Cells,
  type Columns,
  type ColumnType,
  type Rows,
  type Warn,
} from "./tables.js";

// The files of an export, for Access's text driver. Microsoft describes its settings in
// "Schema.ini File (Text File Driver)".

export const SCHEMA_FILE = "schema.ini";
const LINE_END = "\r\n";
const LONGEST_TEXT = 255;

/** They hold whatever the region of Windows is. 65001 is UTF-8, and nn is minutes. */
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

/** A table may have any name, and a file may not. */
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

/** aesim asks whether 250.125 kHz is in thousands, which a fourth decimal rules out. */
const withPlainDecimals = (text: string, column: string): string =>
  column === "bdwdth" || column === "freq_mhz"
    ? text.replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0")
    : text;

type Typed = readonly [name: string, type: ColumnType | "Memo"];

function typedColumns(
  table: string,
  known: ReadonlyMap<string, ColumnType | undefined>,
  rows: readonly Cells[],
): Typed[] {
  const names = new Set([
    ...known.keys(),
    ...(isTableName(table) ? SNS_TABLES[table].required : []),
  ]);
  for (const row of rows) for (const name of row.keys()) names.add(name);
  // In a CSV a column such as elev_min stands for one of aesim's fields, unless that is there too.
  for (const name of names) {
    const field = headingOf(name)?.field ?? "";
    if (isExamined(table, field)) names.add(field);
  }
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
    // An apostrophe that it has already is enough.
    if (isNumber(text) || text.startsWith("'") || guardFormula(text) === text) return text;
    const message = `A spreadsheet would run ${quoted(text)}, so it has an apostrophe in front. Access imports that too: remove it there.`;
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
  for (const [name, type] of columns) {
    if (
      type === "Text" &&
      typeOfWritten(name, []) === "DateTime" &&
      rows.some((row) => row.get(name))
    )
      warn(
        `${file}, column ${name}`,
        "Its dates are not all written as 2026-01-31, so they stay text, which Access reads by its region. Check the order of day and month.",
      );
  }
  return [header.join(","), ...lines, ""].join(LINE_END);
}

function sectionOf(file: string, content: string, columns: readonly Typed[]): string {
  const lines = columns.map(([name, type], i) => {
    const shown = /^\w+$/.test(name) ? name : `"${name.replace(/["\p{Cc}]/gu, "_")}"`;
    return `Col${i + 1}=${shown} ${type === "Text" ? `Text Width ${LONGEST_TEXT}` : type}`;
  });
  return [`[${file}]`, `${WRITTEN_BY} ${sha256(content)}`, ...SETTINGS, ...lines, ""].join(
    LINE_END,
  );
}

const ID_COLUMNS = ["source", "ntc_id", "grp_id", "new_ntc_id", "new_grp_id"] as const;

/** The content of each file by its name, with schema.ini last. */
export function textFiles(
  rows: Rows,
  columns: Columns,
  made: readonly MadeId[],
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
    add(fileNameOf(table), typedColumns(table, columns.byTable.get(table) ?? new Map(), own), own);
  }
  add(
    `${IDS_TABLE}.csv`,
    ID_COLUMNS.map((name) => [name, name.startsWith("new_") ? "Long" : "Text"]),
    made.map(
      (one) => new Map(ID_COLUMNS.flatMap((name) => (one[name] ? [[name, one[name]]] : []))),
    ),
  );
  return files.set(SCHEMA_FILE, sections.join(LINE_END));
}
