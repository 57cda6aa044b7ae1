import { posix } from "node:path";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { messageOf, isSystemError } from "../../support/errors.js";
import { quoted } from "../../support/text.js";
import type { InputFile } from "./input-file.js";
import { damaged, DamagedEntry, orDamaged, Refusal } from "./refusal.js";
import { checkSize, pastLimit, SIZE_LIMITS } from "./size-limits.js";

// Entries are unpacked into memory or streamed. None is ever written to a disk.

const isDatabase = (name: string): boolean => /\.(mdb|accdb)$/i.test(name);

function checkEntry(entry: yauzl.Entry): void {
  const name = quoted(entry.fileName);
  if (!entry.canDecodeFileData()) {
    const message = `${name} is encrypted, or packed by a method other than Deflate. Unpack the zip first.`;
    throw new Refusal("unrecognised-file", message);
  }
  // A database is told from a bomb by its first bytes, and may be mostly empty pages.
  const { bytes, ratio } = SIZE_LIMITS.zipBomb;
  const { uncompressedSize, compressedSize } = entry;
  if (!isDatabase(entry.fileName) && uncompressedSize > Math.max(bytes, compressedSize * ratio)) {
    throw pastLimit(`${name} would unpack to more than ${ratio} times its size`);
  }
}

function entryFile(zip: yauzl.ZipFile, entry: yauzl.Entry): InputFile {
  const damage = (cause: string): Refusal =>
    damaged(`The zip entry ${quoted(entry.fileName)}`, cause, "", DamagedEntry);

  // yauzl checks the size of an entry but not its CRC, and one changed byte can change a density.
  async function* chunks(): AsyncGenerator<Buffer> {
    checkEntry(entry);
    let crc = 0;
    try {
      for await (const chunk of await zip.openReadStreamPromise(entry)) {
        crc = crc32(chunk as Buffer, crc);
        yield chunk as Buffer;
      }
    } catch (error) {
      throw isSystemError(error) ? error : damage(messageOf(error));
    }
    if (crc !== entry.crc32) throw damage("its CRC is wrong");
  }

  async function bytes(): Promise<Buffer> {
    checkEntry(entry);
    const buffer = Buffer.allocUnsafeSlow(entry.uncompressedSize);
    let at = 0;
    for await (const chunk of chunks()) at += chunk.copy(buffer, at);
    return buffer;
  }
  return { name: posix.basename(entry.fileName), sizeBytes: entry.uncompressedSize, chunks, bytes };
}

async function entriesOf(zip: yauzl.ZipFile): Promise<Map<string, InputFile>> {
  if (zip.entryCount > SIZE_LIMITS.zipEntries) {
    throw pastLimit(
      `The zip has ${zip.entryCount} entries; the limit is ${SIZE_LIMITS.zipEntries}`,
    );
  }
  const files = new Map<string, InputFile>();
  try {
    for await (const entry of zip.eachEntry()) {
      if (files.has(entry.fileName)) throw new Error(`it holds ${quoted(entry.fileName)} twice`);
      if (!entry.fileName.endsWith("/")) files.set(entry.fileName, entryFile(zip, entry));
    }
  } catch (error) {
    const path = /^(?:invalid relative|absolute) path: (.*)/.exec(messageOf(error))?.[1];
    if (path === undefined) throw error;
    const message = `The zip entry ${quoted(path)} points outside the zip. Pack the files again with plain names.`;
    throw new Refusal("unsafe-content", message);
  }
  return files;
}

/** Calls `use` with the files of a zip, by path. They can be read until it returns. */
export async function withZip<T>(
  file: InputFile,
  unpackedLimitBytes: number,
  use: (files: Map<string, InputFile>) => Promise<T>,
): Promise<T> {
  const { diskPath, sizeBytes } = file;
  if (diskPath === undefined) checkSize("The inner zip", sizeBytes, SIZE_LIMITS.innerZipBytes);
  const options = { lazyEntries: true, autoClose: false };
  const zip = await orDamaged("The zip", async () => {
    try {
      return await (diskPath === undefined
        ? yauzl.fromBufferPromise(await file.bytes(), options)
        : yauzl.openPromise(diskPath, options));
    } catch (error) {
      if (!/end of central directory/i.test(messageOf(error))) throw error;
      throw new Error("it does not end with a list of its entries", { cause: error });
    }
  });
  try {
    const files = await orDamaged("The zip", () => entriesOf(zip));
    const unpackedBytes = [...files.values()].reduce((sum, one) => sum + one.sizeBytes, 0);
    checkSize("Unpacked, it", unpackedBytes, unpackedLimitBytes);
    return await use(files);
  } finally {
    zip.close();
  }
}
