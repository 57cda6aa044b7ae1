import * as xlsx from "@e965/xlsx";
import type { ParsingOptions, WorkBook } from "@e965/xlsx";
import { messageOf } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { InputFile } from "../files/input-file.js";
import { damaged, isPassingFault, orDamaged, Refusal } from "../files/refusal.js";
import { checkMemory, checkSize, SIZE_LIMITS } from "../files/size-limits.js";
import { withZip } from "../files/zip.js";
import { addOdsFacts } from "./ods-facts.js";
import { containerOf } from "./workbook-container.js";

/** Sees the names of the sheets before any is read, and may refuse the workbook. */
export type SheetCheck = (names: readonly string[]) => void;

// Without the stubs, a formula that has no value would not be seen at all.
const OPTIONS: ParsingOptions = {
  dense: true,
  sheetStubs: true,
  cellFormula: true,
  cellNF: true,
  cellText: false,
  cellHTML: false,
};

/** What SheetJS takes for a byte of a workbook, unpacked, with room to spare. */
const HEAP_BYTES_PER_BYTE = { xml: 6, binary: 16 };

const UNNEEDED_PART = /(^|\/)(media|embeddings|pivotCache|Pictures|Thumbnails)\/|calcChain/i;
const CELL_PART = /worksheets\/[^/]+$|sharedStrings|^content\.xml$/i;

/** What SheetJS exports for a zip that is unpacked already, and gives no types for. */
const { CFB: containers, parse_zip: parseContainer } = xlsx as unknown as {
  CFB: {
    utils: {
      cfb_new(): object;
      cfb_add(container: object, path: string, bytes: Buffer, options: { unsafe: true }): void;
    };
  };
  parse_zip: (container: object, options: ParsingOptions) => WorkBook;
};

/** SheetJS remarks on the console, as of the number formats in most .ods files. */
function quietly(parse: () => WorkBook): WorkBook {
  const { error } = console;
  console.error = () => undefined;
  try {
    return parse();
  } finally {
    console.error = error;
  }
}

/** SheetJS takes a part that is cut short for one that is empty. */
function checkEnd(path: string, bytes: Buffer): void {
  if (!/\.xml$/i.test(path) || !CELL_PART.test(path)) return;
  const tail = bytes.toString("latin1", Math.max(0, bytes.length - 4096)).replaceAll("\0", "");
  if (
    !/<\/([\w.-]+:)?(worksheet|sst|document-content)\s*>|<([\w.-]+:)?(worksheet|sst)\b[^<]*\/>/.test(
      tail,
    )
  )
    throw damaged("The workbook", `its part ${quoted(path)} has no end`);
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
  // Told to, it throws the cause, which may be a lack of memory and no fault of the file.
  parse({ ...OPTIONS, sheets: lost, WTF: true });
  throw damaged("The workbook", `its sheet ${quoted(lost)} cannot be read`);
}

/** The parts are unpacked here, where their sizes and checksums are checked. */
async function readParts(files: Map<string, InputFile>, check?: SheetCheck): Promise<WorkBook> {
  const unpacked = new Map<string, Buffer>();
  function parse(options: ParsingOptions): WorkBook {
    const container = containers.utils.cfb_new();
    // SheetJS leaves its position on each buffer that it reads, so it is given a new view.
    for (const [path, bytes] of unpacked)
      containers.utils.cfb_add(container, path, bytes.subarray(), { unsafe: true });
    return quietly(() => parseContainer(container, { ...options }));
  }
  const parts = [...files].filter(([path]) => !UNNEEDED_PART.test(path));
  let unpackedBytes = 0;
  async function unpack(holdingCells: boolean): Promise<void> {
    const own = parts.filter(([path]) => CELL_PART.test(path) === holdingCells);
    unpackedBytes += own.reduce((sum, [, part]) => sum + part.sizeBytes, 0);
    checkSize("Unpacked, it", unpackedBytes, SIZE_LIMITS.workbookUnpackedBytes);
    const isBinary = files.has("xl/workbook.bin");
    checkMemory(unpackedBytes * HEAP_BYTES_PER_BYTE[isBinary ? "binary" : "xml"]);
    for (const [path, part] of own) {
      const bytes = await part.bytes();
      checkEnd(path, bytes);
      unpacked.set(path, bytes);
    }
  }

  const odsContent = files.get("content.xml");
  await unpack(false);
  if (odsContent === undefined) check?.(parse({ bookSheets: true }).SheetNames);
  await unpack(true);
  const book = parse(OPTIONS);
  checkSheets(book, parse);
  if (odsContent !== undefined) {
    check?.(book.SheetNames);
    await addOdsFacts(book, odsContent);
  }
  return book;
}

async function readCompound(file: InputFile, check?: SheetCheck): Promise<WorkBook> {
  checkMemory(file.sizeBytes * HEAP_BYTES_PER_BYTE.binary);
  const bytes = await file.bytes();
  const parse = (options: ParsingOptions): WorkBook =>
    quietly(() => xlsx.read(bytes.subarray(), { ...options }));
  try {
    const book = parse(OPTIONS);
    check?.(book.SheetNames);
    checkSheets(book, parse);
    return book;
  } catch (error) {
    // Excel wraps a newer workbook in the old container only to encrypt it.
    const isLocked = /password|encrypt/i.test(messageOf(error)) || /\.xls[xmb]$/i.test(file.name);
    if (!isLocked || error instanceof Refusal || isPassingFault(error)) throw error;
    const message = "The workbook has a password. Save a copy without one.";
    throw new Refusal("unrecognised-file", message);
  }
}

/** Reads an .xlsx, .xlsm, .xlsb, .xls or .ods, by what it is and not by what it is called. */
export function readWorkbook(file: InputFile, check?: SheetCheck): Promise<WorkBook> {
  return orDamaged("The workbook", async () =>
    (await containerOf(file)) === "compound"
      ? readCompound(file, check)
      : withZip(file, SIZE_LIMITS.zipUnpackedBytes, (files) => readParts(files, check)),
  );
}
