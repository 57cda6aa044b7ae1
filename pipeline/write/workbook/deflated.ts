import { constants, crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";

/** Bytes deflated up to a byte boundary and not ended, so that several can follow one another. */
export interface Deflated {
  readonly bytes: Uint8Array;
  /** Of the bytes before they were deflated, as is the size. */
  readonly crc: number;
  readonly sizeBytes: number;
}

const NOT_ENDED = { finishFlush: constants.Z_SYNC_FLUSH };
/** An empty block that is marked as the last (RFC 1951, § 3.2.3). */
const END = Uint8Array.of(3, 0);

export function deflated(content: string | Uint8Array): Deflated {
  return {
    bytes: deflateRawSync(content, { ...NOT_ENDED, level: 1 }),
    crc: crc32(content),
    sizeBytes: Buffer.byteLength(content),
  };
}

export const inflated = ({ bytes }: Deflated): string =>
  inflateRawSync(bytes, NOT_ENDED).toString();

// A CRC-32 is a polynomial over GF(2), with x^0 in its highest bit. That of A followed by B is
// crc(A) · x^(bits of B) + crc(B), modulo the generator. Node does not expose zlib's own function.
const GENERATOR = 0xedb88320;
const X_TO_THE_8 = 0x00800000;

function product(a: number, b: number): number {
  let sum = 0;
  for (let bit = 31; bit >= 0; bit--) {
    if ((a >>> bit) & 1) sum ^= b;
    b = (b >>> 1) ^ (b & 1 ? GENERATOR : 0);
  }
  return sum;
}

function crcFollowedBy(crc: number, next: Deflated): number {
  let power = X_TO_THE_8;
  for (let bytes = next.sizeBytes; bytes > 0; bytes >>>= 1) {
    if (bytes & 1) crc = product(crc, power);
    power = product(power, power);
  }
  return (crc ^ next.crc) >>> 0;
}

/** Writes a zip of files that are deflated already, each in any number of pieces. */
export function writeZip(
  files: Iterable<readonly [path: string, pieces: readonly Deflated[]]>,
  write: (bytes: Uint8Array) => void,
): void {
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    write(bytes);
  });
  for (const [filename, pieces] of files) {
    const file: ZipInputFile = {
      filename,
      compression: 8,
      crc: pieces.reduce(crcFollowedBy, 0),
      size: pieces.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
      // A zip holds local time, so this gives the same bytes in every time zone.
      mtime: new Date(2000, 0, 1, 12),
    };
    zip.add(file);
    for (const { bytes } of pieces) file.ondata?.(null, bytes as Uint8Array<ArrayBuffer>, false);
    file.ondata?.(null, END, true);
  }
  zip.end();
}
