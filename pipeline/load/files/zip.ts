import { posix } from "node:path";
import { constants, crc32, inflateRawSync } from "node:zlib";
import yauzl from "yauzl";
import { errorCodeOf, messageOf } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { InputFile } from "./input-file.js";
import { damaged, isPassingFault, orDamaged, Refusal, WholeRefusal } from "./refusal.js";
import { checkSize, pastLimit, SIZE_LIMITS } from "./size-limits.js";
import { openZip } from "./zip-open.js";

// Entries are unpacked into memory or streamed. None is ever written to a disk.

const DEFLATE = 8;

const isDatabase = (name: string): boolean => /\.(mdb|accdb)$/i.test(name);

function checkEntry(entry: yauzl.Entry, path: string): void {
  const name = quoted(path);
  if (!entry.canDecodeFileData()) {
    const message = `${name} is encrypted, or packed by a method other than Deflate. Unpack the zip first.`;
    throw new Refusal("unrecognised-file", message);
  }
  // A database is told from a bomb by its first bytes, and may be mostly empty pages.
  const { bytes, ratio } = SIZE_LIMITS.zipBomb;
  const { uncompressedSize, compressedSize } = entry;
  if (!isDatabase(path) && uncompressedSize > Math.max(bytes, compressedSize * ratio))
    throw pastLimit(`${name} would unpack to more than ${ratio} times its size`);
}

const faultIn = (path: string, error: unknown): unknown =>
  isPassingFault(error)
    ? error
    : damaged(`The zip entry ${quoted(path)}`, messageOf(error), "", WholeRefusal);

/** yauzl does not check the CRC of an entry, and one changed byte can change a density. */
function checkCrc(crc: number, entry: yauzl.Entry, path: string): void {
  if (crc !== entry.crc32) throw faultIn(path, new Error("its CRC is wrong"));
}

async function* checkedChunks(
  zip: yauzl.ZipFile,
  entry: yauzl.Entry,
  path: string,
): AsyncGenerator<Buffer> {
  checkEntry(entry, path);
  let crc = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      crc = crc32(chunk as Buffer, crc);
      yield chunk as Buffer;
    }
  } catch (error) {
    throw faultIn(path, error);
  }
  checkCrc(crc, entry, path);
}

/** Unpacks an entry into one buffer of its size. A stream would take half as long again. */
async function wholeEntry(zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<Buffer> {
  const packed = Buffer.allocUnsafeSlow(entry.compressedSize);
  let at = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry, { decodeFileData: false }))
    at += (chunk as Buffer).copy(packed, at);

  const [stored, sizeBytes] = [packed.subarray(0, at), entry.uncompressedSize];
  // With room to spare in its first chunk, zlib needs no second one.
  const roomBytes = sizeBytes + constants.Z_MIN_CHUNK;
  try {
    const content =
      entry.compressionMethod === DEFLATE
        ? inflateRawSync(stored, { chunkSize: roomBytes, maxOutputLength: roomBytes })
        : stored;
    if (content.length === sizeBytes) return content;
  } catch (error) {
    if (errorCodeOf(error) !== "ERR_BUFFER_TOO_LARGE") throw error;
  }
  throw new Error(`it does not unpack to the ${sizeBytes} bytes that the zip states`);
}

async function checkedBytes(zip: yauzl.ZipFile, entry: yauzl.Entry, path: string): Promise<Buffer> {
  checkEntry(entry, path);
  const content = await wholeEntry(zip, entry).catch((error: unknown) => {
    throw faultIn(path, error);
  });
  checkCrc(crc32(content), entry, path);
  return content;
}

const entryFile = (zip: yauzl.ZipFile, entry: yauzl.Entry, path: string): InputFile => ({
  name: posix.basename(path),
  sizeBytes: entry.uncompressedSize,
  chunks: () => checkedChunks(zip, entry, path),
  bytes: () => checkedBytes(zip, entry, path),
});

async function entriesOf(zip: yauzl.ZipFile): Promise<Map<string, InputFile>> {
  if (zip.entryCount > SIZE_LIMITS.zipEntries) {
    throw pastLimit(
      `The zip has ${zip.entryCount} entries; the limit is ${SIZE_LIMITS.zipEntries}`,
    );
  }
  const files = new Map<string, InputFile>();
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag, fileNameRaw, extraFields } = entry;
    const path = yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
    if (path.endsWith("/")) continue;
    if (yauzl.validateFileName(path) !== null) {
      const message = `The zip entry ${quoted(path)} points outside the zip. Pack the files again with plain names.`;
      throw new Refusal("unsafe-content", message);
    }
    if (files.has(path)) throw new Error(`it holds ${quoted(path)} twice`);
    files.set(path, entryFile(zip, entry, path));
  }
  return files;
}

/** Calls `use` with the files of a zip, by path. They can be read until it returns. */
export async function withZip<T>(
  file: InputFile,
  unpackedLimitBytes: number,
  use: (files: Map<string, InputFile>) => Promise<T>,
): Promise<T> {
  const zip = await orDamaged("The zip", () => openZip(file));
  try {
    const files = await orDamaged("The zip", () => entriesOf(zip));
    const unpackedBytes = [...files.values()].reduce((sum, one) => sum + one.sizeBytes, 0);
    checkSize("Unpacked, it", unpackedBytes, unpackedLimitBytes);
    return await use(files);
  } finally {
    zip.close();
  }
}
