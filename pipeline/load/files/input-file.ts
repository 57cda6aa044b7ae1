import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { MIB } from "./size-limits.js";

/** Bytes to read, on a disk, in a zip or in memory. */
export interface InputFile {
  /** Without any folder. */
  readonly name: string;
  readonly sizeBytes: number;
  readonly diskPath?: string | Buffer;
  /** Reads from the start each time that it is called. */
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
  bytes(): Promise<Buffer>;
}

const CHUNK_BYTES = MIB / 4;

function* chunksOf(buffer: Buffer): Generator<Buffer> {
  for (let at = 0; at < buffer.length; at += CHUNK_BYTES)
    yield buffer.subarray(at, at + CHUNK_BYTES);
}

export function memoryFile(name: string, content: Uint8Array): InputFile {
  const buffer = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  return {
    name,
    sizeBytes: buffer.length,
    chunks: () => chunksOf(buffer),
    bytes: () => Promise.resolve(buffer),
  };
}

export async function diskFile(name: string, diskPath: string | Buffer): Promise<InputFile> {
  const sizeBytes = (await stat(diskPath)).size;
  return {
    name,
    sizeBytes,
    diskPath,
    chunks: () => createReadStream(diskPath, { highWaterMark: CHUNK_BYTES }),
    bytes: () => readFile(diskPath),
  };
}

/** The start of a file: enough to tell what it is. */
export async function headOf(file: InputFile): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let sizeBytes = 0;
  for await (const chunk of file.chunks()) {
    chunks.push(chunk);
    sizeBytes += chunk.length;
    if (sizeBytes >= CHUNK_BYTES) break;
  }
  return Buffer.concat(chunks, Math.min(sizeBytes, CHUNK_BYTES));
}
