import { createReadStream, type ReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import yauzl from "yauzl";
import type { InputFile } from "./input-file.js";
import { checkSize, MIB, SIZE_LIMITS } from "./size-limits.js";

// Names are decoded by the caller, as yauzl would refuse a whole zip for a folder called "/".
const OPTIONS = { lazyEntries: true, autoClose: false, decodeStrings: false };

const END_RECORD = { signature: Buffer.from("PK\x05\x06"), bytes: 22 };
const ZIP64_LOCATOR = { signature: "PK\x06\x07", bytes: 20 };

/**
 * Where a zip ends. A mailer or a download may have added bytes after that.
 * @param tail The last bytes of the file, from `offset` on.
 */
function endIn(tail: Buffer, offset: number): number {
  for (let at = tail.length - END_RECORD.bytes; at >= 0; at--) {
    at = tail.lastIndexOf(END_RECORD.signature, at);
    if (at < 0) break;
    const end = at + END_RECORD.bytes + tail.readUInt16LE(at + 20);
    const locator = at - ZIP64_LOCATOR.bytes;
    // The end of a zip that is stored inside this one has no list of entries just before it.
    const followsList =
      tail.readUInt32LE(at + 16) + tail.readUInt32LE(at + 12) === offset + at ||
      (locator >= 0 && tail.toString("latin1", locator, locator + 4) === ZIP64_LOCATOR.signature);
    if (end === tail.length || (end < tail.length && followsList)) return offset + end;
  }
  throw new Error("it does not end with a list of its entries");
}

class FileStart extends yauzl.RandomAccessReader {
  constructor(private readonly path: string | Buffer) {
    super();
  }

  override _readStreamForRange(start: number, end: number): ReadStream {
    return createReadStream(this.path, { start, end: end - 1 });
  }
}

export async function openZip(file: InputFile): Promise<yauzl.ZipFile> {
  const { diskPath, sizeBytes } = file;
  const start = Math.max(0, sizeBytes - MIB);
  if (diskPath === undefined) {
    checkSize("The inner zip", sizeBytes, SIZE_LIMITS.innerZipBytes);
    const bytes = await file.bytes();
    return yauzl.fromBufferPromise(bytes.subarray(0, endIn(bytes.subarray(start), start)), OPTIONS);
  }
  const end = endIn(await buffer(createReadStream(diskPath, { start })), start);
  return end === sizeBytes && typeof diskPath === "string"
    ? yauzl.openPromise(diskPath, OPTIONS)
    : yauzl.fromRandomAccessReaderPromise(new FileStart(diskPath), end, OPTIONS);
}
