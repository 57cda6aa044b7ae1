import { createHash, hash as hashOf } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { open } from "node:fs/promises";

export function sha256(content: string | Uint8Array): string {
  return hashOf("sha256", content);
}

/** A short name for whatever these values decide. */
export function keyOf(...values: unknown[]): string {
  return sha256(JSON.stringify(values)).slice(0, 32);
}

/** Changes whenever the file is written or replaced, even if its time stamp is then set back. */
export function signatureOf({ size, mtimeNs, ctimeNs, ino }: BigIntStats): string {
  return `${size}:${mtimeNs}:${ctimeNs}:${ino}`;
}

/** Whether two signatures differ at most in the time of the last link, move or change of rights. */
export function isUnwritten(signature: string, earlier: string): boolean {
  const withoutCtime = (one: string): string => one.split(":").toSpliced(2, 1).join();
  return withoutCtime(signature) === withoutCtime(earlier);
}

export async function fileSha256(path: string | Buffer, signal?: AbortSignal): Promise<string> {
  const hash = createHash("sha256");
  const buffer = Buffer.allocUnsafe(2 ** 20);
  const handle = await open(path);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { bytesRead } = await handle.read(buffer);
      if (bytesRead === 0) return hash.digest("hex");
      hash.update(buffer.subarray(0, bytesRead));
    }
  } finally {
    await handle.close();
  }
}

/** A smaller file is hashed every time, which costs little and trusts nothing. */
const LARGE_BYTES = 16n * 2n ** 20n;
/** Some disks keep time stamps to two seconds, within which a file could change unseen. */
const SETTLED_MS = 3000;

/** The hashes of large inputs by their signatures, so that years of circulars are not read each night. */
export class KnownHashes {
  /** Those that this run has used, for the next. */
  readonly used = new Map<string, string>();

  constructor(private readonly earlier: ReadonlyMap<string, string> = new Map()) {}

  async of(stats: BigIntStats, compute: () => Promise<string>): Promise<string> {
    const changedMs = Math.max(Number(stats.mtimeMs), Number(stats.ctimeMs));
    // Some shares give no inode numbers, and so no way to tell two files apart.
    if (stats.size < LARGE_BYTES || stats.ino === 0n || Date.now() - changedMs < SETTLED_MS)
      return compute();
    const signature = `${stats.dev}:${signatureOf(stats)}`;
    const hash = this.earlier.get(signature) ?? (await compute());
    this.used.set(signature, hash);
    return hash;
  }
}
