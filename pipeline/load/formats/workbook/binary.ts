import * as xlsx from "@e965/xlsx";
import type { CellObject, ParsingOptions, WorkBook } from "@e965/xlsx";
import { messageOf } from "../../../support/errors.js";
import { quoted } from "../../../support/text.js";
import type { InputFile } from "../../files/input-file.js";
import { hasPassword, isPassingFault, Refusal } from "../../files/refusal.js";
import { checkMemory } from "../../files/size-limits.js";
import type { Parts } from "./parts.js";
import {
  DATE_FORMAT,
  errorShown,
  type Grid,
  type SheetCheck,
  type StoredBook,
  type StoredCell,
  type StoredSheet,
} from "./stored.js";
import { xlsFacts, type XlsFacts } from "./xls-records.js";
import { decodedText } from "./xls-text.js";

// The binary workbooks, .xls and .xlsb, which SheetJS reads.

const OPTIONS: ParsingOptions = { dense: true, cellFormula: true, cellNF: true, cellHTML: false };

/** What SheetJS takes for a byte of a workbook, unpacked, with room to spare. */
const HEAP_BYTES_PER_BYTE = 16;

const UNNEEDED_PART = /(^|\/)(media|embeddings|pivotCache)\/|calcChain/i;

/** What SheetJS exports for a file that is unpacked already, and gives no types for. */
const { CFB: containers, parse_zip: parseZip } = xlsx as unknown as {
  CFB: {
    read(bytes: Buffer, options: { type: "buffer" }): object;
    find(container: object, path: string): { content: Uint8Array } | null;
    utils: {
      cfb_new(): object;
      cfb_add(container: object, path: string, bytes: Buffer, options: { unsafe: true }): void;
    };
  };
  parse_zip: (container: object, options: ParsingOptions) => WorkBook;
};

/** SheetJS remarks on the console, as of each record that it does not know. */
function quietly(parse: () => WorkBook): WorkBook {
  const { error } = console;
  console.error = () => undefined;
  try {
    return parse();
  } finally {
    console.error = error;
  }
}

function storedCell(cell: CellObject, decoded: (text: string) => string): StoredCell {
  const { t: type, v: value, z: code, w: shown = "", f, F } = cell;
  const isFormula = f !== undefined || F !== undefined;
  if (type === "n" && typeof value === "number") {
    // SheetJS has no code for the dates that East Asian editions build in, but shows them as dates.
    const unnamed = /\d[/:]\d|\d-[A-Z]/.test(shown) ? DATE_FORMAT : undefined;
    return { value, isFormula, format: typeof code === "string" ? decoded(code) : unnamed };
  }
  if (type === "z") return { value: undefined, isFormula };
  if (type === "s" || type === "b") return { value: decoded(String(value)), isFormula };
  return { value: errorShown(shown), isFormula };
}

/** SheetJS leaves out a sheet that it fails on. Only a tab that holds a chart may be missing. */
function checkSheets(book: WorkBook, parse: (options: ParsingOptions) => WorkBook): void {
  const lost = book.SheetNames.find((name) => book.Sheets[name] === undefined);
  if (lost === undefined) return;
  const { Directory } = book as { Directory?: { sheets: string[]; charts: string[] } };
  const sheets = Object.values<WorkBook["Sheets"][string] | undefined>(book.Sheets);
  const readCount = sheets.filter(
    (sheet) => sheet && (sheet["!type"] ?? "sheet") === "sheet",
  ).length;
  if (Directory && Directory.charts.length > 0 && readCount >= Directory.sheets.length) return;
  // With WTF, SheetJS throws the cause, which may be a lack of memory and no fault of the file.
  parse({ ...OPTIONS, sheets: lost, WTF: true });
  throw new Error(`its sheet ${quoted(lost)} cannot be read`);
}

function storedBook(
  parse: (options: ParsingOptions) => WorkBook,
  check?: SheetCheck,
  facts?: XlsFacts,
): StoredBook {
  const book = parse(OPTIONS);
  check?.(book.SheetNames);
  checkSheets(book, parse);
  const decoded = (text: string): string =>
    facts?.isOld ? decodedText(text, facts.codePage) : text;
  const sheets = book.SheetNames.flatMap((name, i): StoredSheet[] => {
    const sheet = book.Sheets[name];
    if (sheet === undefined || (sheet["!type"] ?? "sheet") !== "sheet") return [];
    const grid: Grid = (sheet["!data"] ?? []).map((row) =>
      row.map((cell) => storedCell(cell, decoded)),
    );
    // SheetJS leaves out a formula whose text result is missing.
    for (const [r, c] of facts?.formulas[i] ?? [])
      (grid[r] ??= [])[c] = { value: undefined, ...grid[r][c], isFormula: true };
    const isHidden = (book.Workbook?.Sheets?.[i]?.Hidden ?? 0) !== 0;
    const hiddenRows = new Set(sheet["!rows"]?.flatMap((row, r) => (row.hidden ? r : [])));
    return [{ name: decoded(name), isHidden, grid, merges: sheet["!merges"] ?? [], hiddenRows }];
  });
  const isFrom1904 = book.Workbook?.WBProps?.date1904 ?? false;
  return { sheets, isFrom1904, isCalculated: facts?.isCalculated ?? true };
}

/** The parts are unpacked here, where their sizes and checksums are checked. */
export async function readXlsb(
  parts: Parts,
  paths: readonly string[],
  check?: SheetCheck,
): Promise<StoredBook> {
  const unpacked = new Map<string, Buffer>();
  for (const path of paths.filter((one) => !UNNEEDED_PART.test(one)))
    unpacked.set(path, await parts.bytes(path, HEAP_BYTES_PER_BYTE));
  checkMemory(
    [...unpacked.values()].reduce((sum, { length }) => sum + length, 0) * HEAP_BYTES_PER_BYTE,
  );
  return storedBook((options) => {
    const container = containers.utils.cfb_new();
    // SheetJS leaves its position on each buffer that it reads, so it is given a new view.
    for (const [path, bytes] of unpacked)
      containers.utils.cfb_add(container, path, bytes.subarray(), { unsafe: true });
    return quietly(() => parseZip(container, { ...options }));
  }, check);
}

function readCompound(bytes: Buffer, check?: SheetCheck): StoredBook {
  const container = containers.read(bytes.subarray(), { type: "buffer" });
  const stream = containers.find(container, "/Workbook") ?? containers.find(container, "/Book");
  const facts = stream === null ? undefined : xlsFacts(Buffer.from(stream.content));
  const parse = (options: ParsingOptions): WorkBook =>
    quietly(() => xlsx.read(bytes.subarray(), { ...options }));
  return storedBook(parse, check, facts);
}

export async function readXls(file: InputFile, check?: SheetCheck): Promise<StoredBook> {
  checkMemory(file.sizeBytes * HEAP_BYTES_PER_BYTE);
  const bytes = await file.bytes();
  try {
    return readCompound(bytes, check);
  } catch (error) {
    if (error instanceof Refusal || isPassingFault(error)) throw error;
    // Excel wraps a newer workbook in the old container only to encrypt it.
    const isLocked = /password|encrypt/i.test(messageOf(error)) || /\.xls[xmb]$/i.test(file.name);
    throw isLocked ? hasPassword("workbook") : error;
  }
}
