import MDBReader from "mdb-reader";
import { messageOf } from "../../schemas/problem.js";
import { headOf, type InputFile } from "./input-file.js";
import { damaged, Refusal } from "./refusal.js";

const SIGNATURE = /^Standard (Jet|ACE) DB/;
const VERSION_OFFSET = 0x14;
const TABLE_DEFINITION = 0x02;

/** Runs mdb-reader, and says in the user's terms what it throws. */
export function reading<T>(location: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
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

/** mdb-reader follows the pages of a table's definition for ever if they form a loop. */
function checkDefinitions(bytes: Buffer, pageBytes: number): void {
  const nextOf = (page: number): number =>
    bytes[page * pageBytes] === TABLE_DEFINITION ? bytes.readUInt32LE(page * pageBytes + 4) : 0;
  // 255 columns and 32 indexes, the most that Access allows, take far fewer pages than this.
  const longestChain = 100;
  for (let first = 1; first < bytes.length / pageBytes; first++) {
    let length = 0;
    for (let page = nextOf(first); page !== 0; page = nextOf(page)) {
      if (++length > longestChain)
        throw damaged("The database", "the definition of a table never ends");
    }
  }
}

/** Opens an .mdb or .accdb, which mdb-reader needs whole in memory. */
export async function openAccessFile(file: InputFile): Promise<MDBReader> {
  const head = await headOf(file);
  if (!SIGNATURE.test(head.toString("latin1", 4, 20))) {
    throw damaged("The database", "it does not start as an Access file does");
  }
  const pageBytes = head[VERSION_OFFSET] === 0 ? 2048 : 4096;
  if (file.sizeBytes % pageBytes !== 0)
    throw damaged("The database", "it ends in the middle of a page");

  const bytes = await file.bytes();
  checkDefinitions(bytes, pageBytes);
  return reading("", () => new MDBReader(bytes));
}
