import iconv from "iconv-lite";
import { Refusal } from "../../files/refusal.js";
import { isKnownEncoding } from "../encoding.js";

/** The numbers of code pages that iconv-lite knows by another name. */
const NAMES = new Map([
  [10000, "macintosh"],
  [10007, "maccyrillic"],
  [0x8000, "macintosh"],
  [0x8001, "cp1252"],
]);

/**
 * Before Excel 97, text is in a code page. SheetJS gives it with a character for each byte.
 * @param codePage Undefined if the file names none.
 */
export function decodedText(text: string, codePage: number | undefined): string {
  const [bytes, name] = [Buffer.from(text, "latin1"), NAMES.get(codePage ?? 0) ?? `cp${codePage}`];
  if (isKnownEncoding(name)) return iconv.decode(bytes, name);
  // Western text has its accents one or two at a time. A longer run of them is another script.
  if (!/[\x80-\x9f\xa1-\xff]{3}/.test(text)) return iconv.decode(bytes, "cp1252");
  const message =
    "The workbook is older than Excel 97, and names no known code page for its text. Open it in Excel, and save it as .xlsx.";
  throw new Refusal("unknown-encoding", message);
}
