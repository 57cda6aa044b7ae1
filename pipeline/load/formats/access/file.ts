import { closeSync, openSync, readSync } from "node:fs";
import MDBReader from "mdb-reader";
import { messageOf } from "../../../support/errors.js";
import { headOf, type InputFile } from "../../files/input-file.js";
import { damaged, hasPassword, isPassingFault, Refusal } from "../../files/refusal.js";
import { JetFile } from "./library.js";
import { AccessRows } from "./rows.js";

const SIGNATURE = /^Standard (Jet|ACE) DB/;
const VERSION_OFFSET = 0x14;
const TABLE_DEFINITION = 0x02;
/** 255 columns and 32 indexes, the most that Access allows, take far fewer. */
const LONGEST_DEFINITION_PAGES = 100;

/** Runs mdb-reader, and says in the user's terms what it throws. */
export function reading<T>(location: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) error.remark.location ||= location;
    if (error instanceof Refusal || isPassingFault(error)) throw error;
    const cause = messageOf(error);
    if (/password/i.test(cause)) throw hasPassword("database");
    const page = /^Page (\d+) does not exist/.exec(cause)?.[1];
    const said =
      page === undefined
        ? `its pages do not hold together (${cause})`
        : `it ends before page ${page}`;
    throw damaged("The database", said, location);
  }
}

/** Gives the bytes of a file between two offsets. */
type Pages = (start: number, end: number) => Buffer;

/** Reads the pages of a disk file as they are asked for. */
function diskPages(descriptor: number): Pages {
  return (start, end) => {
    const page = Buffer.alloc(end - start);
    return page.subarray(0, readSync(descriptor, page, 0, page.length, start));
  };
}

/**
 * mdb-reader wants the whole file as one Buffer, but past the first page it only takes its
 * `length` and calls `slice` for each page. This stands in for that Buffer, so that the tables
 * which are not needed are never read. It is one reason why that library's version is pinned.
 */
function standIn(firstPage: Buffer, sizeBytes: number, pages: Pages): Buffer {
  let definitionsInARow = 0;
  const slice: Pages = (start, end) => {
    const page = pages(start, end);
    // mdb-reader would follow the pages of a table's definition for ever if they formed a loop.
    definitionsInARow = page[0] === TABLE_DEFINITION ? definitionsInARow + 1 : 0;
    if (definitionsInARow > LONGEST_DEFINITION_PAGES)
      throw new Error("the definition of a table never ends");
    return page;
  };
  return Object.defineProperties(Buffer.from(firstPage), {
    length: { value: sizeBytes },
    slice: { value: slice },
  });
}

export interface AccessDatabase {
  readonly tableNames: readonly string[];
  table(name: string): { rows: AccessRows; rowCount: number };
}

/** The id of a table in the catalogue holds, in these bits, the first page of its definition. */
const PAGE_BITS = 0x00ffffff;
const LOCAL_TABLE = 1;

function databaseIn(file: Buffer): AccessDatabase {
  const [reader, pages] = [new MDBReader(file), new JetFile(file, "")];
  const catalogue = reader.getTable("MSysObjects").getData({ columns: ["Id", "Name", "Type"] });
  return {
    tableNames: reader.getTableNames(),
    table(name) {
      const table = reader.getTable(name);
      const entry = catalogue.find(({ Name, Type }) => Name === name && Type === LOCAL_TABLE);
      const rows = new AccessRows(pages, table, Number(entry?.Id) & PAGE_BITS);
      return { rows, rowCount: table.rowCount };
    },
  };
}

export interface AccessFile {
  readonly database: AccessDatabase;
  readonly close: () => void;
}

/** Opens an .mdb or .accdb. One that lies in a zip is unpacked into memory. */
export async function openAccessFile(file: InputFile): Promise<AccessFile> {
  const head = await headOf(file);
  if (!SIGNATURE.test(head.toString("latin1", 4, 20)))
    throw damaged("The database", "it does not start as an Access file does");
  const pageBytes = head[VERSION_OFFSET] === 0 ? 2048 : 4096;
  if (file.sizeBytes % pageBytes !== 0)
    throw damaged("The database", "it ends in the middle of a page");

  const open = (pages: Pages): AccessDatabase =>
    reading("", () => databaseIn(standIn(head.subarray(0, pageBytes), file.sizeBytes, pages)));
  if (file.diskPath === undefined) {
    const bytes = await file.bytes();
    return { database: open((start, end) => bytes.subarray(start, end)), close: () => undefined };
  }
  const descriptor = openSync(file.diskPath, "r");
  const close = (): void => {
    closeSync(descriptor);
  };
  try {
    return { database: open(diskPages(descriptor)), close };
  } catch (error) {
    close();
    throw error;
  }
}
