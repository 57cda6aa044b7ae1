import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { StringDecoder } from "node:string_decoder";
import type Iconv from "iconv-lite";
import { remark, type Remark } from "../../../schemas/problem.js";
import { quoted } from "../../support/text.js";
import type { InputFile } from "../files/input-file.js";
import { damaged, Refusal } from "../files/refusal.js";

const UTF8 = "utf-8";
const WESTERN = "windows-1252";
const NAME_IT = "Save it as UTF-8, or name its encoding, as in --encoding gbk.";

/** Most files are UTF-8, and need not wait for this library. */
const iconv = (): typeof Iconv => createRequire(import.meta.url)("iconv-lite") as typeof Iconv;

export function isKnownEncoding(name: string): boolean {
  return iconv().encodingExists(name) && !/^(base64|hex|binary)$/i.test(name);
}

function decoderFor(encoding: string): { write(bytes: Buffer): string; end(): string | undefined } {
  return encoding === UTF8 ? new StringDecoder("utf8") : iconv().getDecoder(encoding);
}

/** The encoding that a byte-order mark, or the zero bytes of UTF-16, leave in no doubt. */
function evidentEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 8).toString("hex");
  if (start.startsWith("efbbbf")) return UTF8;
  if (start.startsWith("fffe0000")) return "utf-32le";
  if (start.startsWith("0000feff")) return "utf-32be";
  if (/^fffe|^((?!00)..00){4}/.test(start)) return "utf-16le";
  if (/^feff|^(00(?!00)..){4}/.test(start)) return "utf-16be";
  return undefined;
}

/** The 8-bit encoding that an XML declaration names. Writers often declare UTF-16 untruly. */
function declaredEncoding(head: Buffer): string | undefined {
  const declaration = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']/;
  const name = declaration.exec(head.toString("latin1", 0, 200))?.[1];
  if (name === undefined || /^utf-?(8|16|32)/i.test(name)) return undefined;
  if (/^(iso-?8859-1|latin-?1)$/i.test(name)) return WESTERN;
  if (isKnownEncoding(name)) return name;
  const message = `It declares the unknown encoding ${quoted(name)}. Save it as UTF-8.`;
  throw new Refusal("unknown-encoding", message, "line 1");
}

/** The bytes up to the last whole UTF-8 character. */
function wholeCharacters(bytes: Buffer): Buffer {
  let end = bytes.length;
  while (end > bytes.length - 3 && ((bytes[end - 1] ?? 0) & 0xc0) === 0x80) end--;
  return (bytes[end - 1] ?? 0) >= 0xc0 ? bytes.subarray(0, end - 1) : bytes;
}

async function isAllUtf8(file: InputFile): Promise<boolean> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of file.chunks()) {
    const bytes = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    const whole = wholeCharacters(bytes);
    if (!isUtf8(whole)) return false;
    rest = bytes.subarray(whole.length);
  }
  return isUtf8(rest);
}

// Western text has its accents one or two at a time. A longer run of high bytes is another
// script, and a UTF-8 letter among them means that two encodings are mixed.
const NOT_WESTERN =
  /[\x80-\x9f\xa1-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|\xc3[\x80-\xbf]|\xc2[\xa0-\xbf]/;

async function checkWestern(file: InputFile): Promise<void> {
  let line = 1;
  for await (const chunk of file.chunks()) {
    const text = chunk.toString("latin1");
    const at = isAscii(chunk) ? -1 : text.search(NOT_WESTERN);
    line += lineEndsIn(at < 0 ? text : text.slice(0, at));
    if (at < 0) continue;
    const message = `The text is neither UTF-8 nor Windows-1252 throughout. ${NAME_IT}`;
    throw new Refusal("unknown-encoding", message, `line ${line}`);
  }
}

export function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

const withPlainLineEnds = (text: string): string =>
  text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
const withoutMark = (text: string): string => (text.startsWith("\ufeff") ? text.slice(1) : text);

/** The start of a file as text, decoded well enough to tell what it is. Never refuses. */
export function glimpse(head: Buffer, named?: string): string {
  const encoding =
    evidentEncoding(head) ?? (isUtf8(wholeCharacters(head)) ? UTF8 : (named ?? WESTERN));
  return withPlainLineEnds(withoutMark(decoderFor(encoding).write(head)));
}

/** What the file marks or declares comes first, then valid UTF-8, then the user's word. */
async function encodingOf(
  file: InputFile,
  head: Buffer,
  named: string | undefined,
  remarks: Remark[],
): Promise<{ encoding: string; isValid: boolean }> {
  const evident = evidentEncoding(head);
  if (evident !== undefined && evident !== UTF8) return { encoding: evident, isValid: false };
  const declared = evident ?? declaredEncoding(head);
  if ((declared ?? UTF8) === UTF8 && (await isAllUtf8(file)))
    return { encoding: UTF8, isValid: true };
  const encoding = declared ?? named;
  if (encoding !== undefined) return { encoding, isValid: false };

  await checkWestern(file);
  const message = `Not UTF-8, so read as Windows-1252. If a name looks wrong: ${NAME_IT}`;
  remarks.push(remark("encoding-assumed", message));
  return { encoding: WESTERN, isValid: false };
}

/** The text of a file in pieces, with no byte-order mark and with every line end a line feed. */
export async function* textOf(
  file: InputFile,
  head: Buffer,
  named: string | undefined,
  remarks: Remark[],
): AsyncGenerator<string> {
  const { encoding, isValid } = await encodingOf(file, head, named, remarks);
  if (encoding.startsWith("utf-16") && file.sizeBytes % 2 === 1)
    throw damaged("The file", "it ends in the middle of a UTF-16 character");
  const decoder = decoderFor(encoding);
  let line = 1;
  const checked = (raw: string): string => {
    const text = withPlainLineEnds(raw);
    if (isValid) return text;
    const at = text.indexOf("\ufffd");
    line += lineEndsIn(at < 0 ? text : text.slice(0, at));
    if (at < 0) return text;
    const message = `The text is not valid ${encoding}. ${NAME_IT}`;
    throw new Refusal("unknown-encoding", message, `line ${line}`);
  };

  let held: string | undefined;
  for await (const chunk of file.chunks()) {
    const text =
      held === undefined ? withoutMark(decoder.write(chunk)) : held + decoder.write(chunk);
    // A carriage return at the end of a piece may be the first half of a Windows line end.
    held = text.endsWith("\r") ? "\r" : "";
    yield checked(text.slice(0, text.length - held.length));
  }
  yield checked((held ?? "") + (decoder.end() ?? ""));
}
