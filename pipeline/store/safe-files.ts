import { randomUUID } from "node:crypto";
import {
  writeFileSync,
  closeSync,
  fsyncSync,
  openSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { crc32 } from "node:zlib";
import { errorCodeOf, CannotRunError, messageOf } from "../support/errors.js";

/** Writes a file so that it is whole or absent, whenever the process is killed. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${randomUUID()}.part`;
  try {
    writeFileSync(temporary, content);
    renameWhenFree(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/**
 * Writes a file that the user has named.
 * @throws CannotRunError if it cannot be written.
 */
export function writeUserFile(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeWhole(path, content);
  } catch (error) {
    const cause = errorCodeOf(error) ?? messageOf(error);
    throw new CannotRunError(
      `${path} cannot be written (${cause}). Close it if it is open, or name another file.`,
      { cause: error },
    );
  }
}

/** Waits until the disk has the file, so that it outlasts a power cut. Some shares cannot promise that. */
export function flush(path: string): void {
  const descriptor = openSync(path, "r+");
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!["EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCodeOf(error) ?? "")) throw error;
  } finally {
    closeSync(descriptor);
  }
}

const PAUSES_MS = [20, 50, 100, 200, 400, 800, 1200];

/** Whether an error is how Windows, or a share, says that another program has the file open. */
export const isHeldOpen = (error: unknown): boolean =>
  ["EBUSY", "EPERM", "EACCES", "ETXTBSY"].includes(errorCodeOf(error) ?? "");

/** Renames a file. A virus scanner or an indexer holds one for a moment, so that is waited out. */
export function renameWhenFree(from: string, to: string): void {
  for (const pauseMs of PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!isHeldOpen(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
  renameSync(from, to);
}

/** Null if the file is absent or cannot be read: for work that can be done again, those are alike. */
export function readIfThere(path: string): Buffer | null {
  try {
    return readFileSync(path);
  } catch {
    return null;
  }
}

const SEAL_BYTES = 4;

/** Stores work that can be done again, with a check that ties it to `key` and shows any damage. */
export function writeSealed(path: string, key: string, value: unknown): void {
  const content = serialize(value);
  const seal = Buffer.alloc(SEAL_BYTES);
  seal.writeUInt32LE(crc32(content, crc32(key)));
  writeWhole(path, Buffer.concat([seal, content]));
}

/** What `writeSealed` stored under this key, or undefined if it is absent or damaged. */
export function readSealed(path: string, key: string): unknown {
  const bytes = readIfThere(path);
  if (bytes === null || bytes.length <= SEAL_BYTES) return undefined;
  const content = bytes.subarray(SEAL_BYTES);
  if (bytes.readUInt32LE(0) !== crc32(content, crc32(key))) return undefined;
  try {
    return deserialize(content);
  } catch {
    return undefined; // Written by a later Node.
  }
}

/** Makes one of our own hidden folders, even if damage has left a file in its place. */
export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch {
    rmSync(path, { force: true });
    mkdirSync(path, { recursive: true });
  }
}

/** Empties one of our own hidden folders of all but these names. */
export function prune(folder: string, names: readonly string[]): void {
  const kept = new Set(names);
  for (const name of readdirSync(folder))
    if (!kept.has(name)) rmSync(join(folder, name), { recursive: true, force: true });
}
