import { closeSync, openSync, readSync } from "node:fs";
import MDBReader from "mdb-reader";
import { messageOf, isSystemError } from "../../support/errors.js";
import { Memo } from "../../support/memo.js";
import { headOf, type InputFile } from "../files/input-file.js";
import { damaged, Refusal } from "../files/refusal.js";

const SIGNATURE = /^Standard (Jet|ACE) DB/;
const VERSION_OFFSET = 0x14;
const TABLE_DEFINITION = 0x02;
/** 255 columns and 32 indexes, the most that Access allows, take far fewer. */
const LONGEST_DEFINITION_PAGES = 100;
const BLOCK_BYTES = 2 ** 16;
const MOST_BYTES_HELD = 2 ** 28;

/** Runs mdb-reader, and says in the user's terms what it throws. */
export function reading<T>(location: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (isSystemError(error)) throw error;
    const cause = messageOf(error);
    if (/password/i.test(cause)) {
      throw new Refusal(
        "unrecognised-file",
        "The database has a password. Save a copy without one.",
      );
    }
    const page = /^Page (\d+) does not exist/.exec(cause)?.[1];
    const said =
      page === undefined
        ? `its pages do not hold together (${cause})`
        : `it ends before page ${page}`;
    throw damaged("The database", said, location);
  }
}

/** Gives the bytes of a file between two offsets, which never span a block. */
type Pages = (start: number, end: number) => Buffer;

/** Reads a disk file by blocks, as they are asked for. */
function diskPages(descriptor: number): Pages {
  const blocks = new Memo<number, Buffer>(MOST_BYTES_HELD / BLOCK_BYTES);
  const readBlock = (offset: number): Buffer => {
    const block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    return block.subarray(0, readSync(descriptor, block, 0, BLOCK_BYTES, offset));
  };
  return (start, end) => {
    const offset = start - (start % BLOCK_BYTES);
    return blocks.get(offset, readBlock).subarray(start - offset, end - offset);
  };
}

/**
 * mdb-reader wants the whole file as one Buffer, but past the first page it only takes its
 * `length` and calls `slice` for each page. This stands in for that Buffer, so that the tables
 * which are not needed are never read. It is why package.json pins that library's version.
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

export interface AccessFile {
  readonly database: MDBReader;
  readonly close: () => void;
}

/** Opens an .mdb or .accdb. One that lies in a zip is unpacked into memory. */
export async function openAccessFile(file: InputFile): Promise<AccessFile> {
  const head = await headOf(file);
  if (!SIGNATURE.test(head.toString("latin1", 4, 20))) {
    throw damaged("The database", "it does not start as an Access file does");
  }
  const pageBytes = head[VERSION_OFFSET] === 0 ? 2048 : 4096;
  if (file.sizeBytes % pageBytes !== 0)
    throw damaged("The database", "it ends in the middle of a page");

  const open = (pages: Pages): MDBReader =>
    reading("", () => new MDBReader(standIn(head.subarray(0, pageBytes), file.sizeBytes, pages)));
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
