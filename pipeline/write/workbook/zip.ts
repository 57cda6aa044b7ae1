import { PassThrough, Readable } from "node:stream";
import { ZipFile } from "yazl";

const ENTRY = {
  // A DOS time stamp is local time, so this gives the same bytes in every time zone.
  mtime: new Date(2000, 0, 1, 12),
  forceDosTimestamp: true,
  // results.xlsx is written again for each new circular, and rows shrink well even at this level.
  compressionLevel: 1,
};

/** A zip of text files, as a stream. The pieces of each file are asked for as it is read. */
export function zipped(
  files: Iterable<readonly [path: string, pieces: Iterable<string>]>,
): AsyncIterable<Uint8Array> {
  const zip = new ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  const fail = (error: Error): void => void output.destroy(error);
  zip.on("error", fail);
  for (const [path, pieces] of files)
    zip.addReadStream(Readable.from(pieces, { objectMode: false }).on("error", fail), path, ENTRY);
  zip.end();
  return output;
}
