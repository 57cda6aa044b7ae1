import { posix } from "node:path";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { messageOf } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { InputFile } from "./input-file.js";
import { damaged, isPassingFault, orDamaged, Refusal, WholeRefusal } from "./refusal.js";
import { checkSize, pastLimit, SIZE_LIMITS } from "./size-limits.js";
import { openZip } from "./zip-open.js";

// Entries are unpacked into memory or streamed. None is ever written to a disk.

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
  if (!isDatabase(path) && uncompressedSize > Math.max(bytes, compressedSize * ratio)) {
    throw pastLimit(`${name} would unpack to more than ${ratio} times its size`);
  }
}

/** yauzl checks the size of an entry but not its CRC, and one changed byte can change a density. */
async function* checkedChunks(
  zip: yauzl.ZipFile,
  entry: yauzl.Entry,
  path: string,
): AsyncGenerator<Buffer> {
  const damage = (cause: string): Refusal =>
    damaged(`The zip entry ${quoted(path)}`, cause, "", WholeRefusal);
  checkEntry(entry, path);
  let crc = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      crc = crc32(chunk as Buffer, crc);
      yield chunk as Buffer;
    }
  } catch (error) {
    throw isPassingFault(error) ? error : damage(messageOf(error));
  }
  if (crc !== entry.crc32) throw damage("its CRC is wrong");
}

function entryFile(zip: yauzl.ZipFile, entry: yauzl.Entry, path: string): InputFile {
  const chunks = (): AsyncGenerator<Buffer> => checkedChunks(zip, entry, path);

  async function bytes(): Promise<Buffer> {
    checkEntry(entry, path);
    const buffer = Buffer.allocUnsafeSlow(entry.uncompressedSize);
    let at = 0;
    for await (const chunk of chunks()) at += chunk.copy(buffer, at);
    return buffer;
  }
  return { name: posix.basename(path), sizeBytes: entry.uncompressedSize, chunks, bytes };
}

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
