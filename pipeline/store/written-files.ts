import { lstatSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { subtle } from "node:crypto";
import pLimit from "p-limit";
import { fileSha256, isUnwritten, signatureOf } from "../support/hash.js";
import { Memo } from "../support/memo.js";
import { isHeldOpen } from "./safe-files.js";

export type FileStamps = Readonly<Record<string, { sha256: string; signature: string }>>;

/** What lies at a path of the output folder. */
interface Found {
  /** Empty if it is no file. */
  readonly sha256: string;
  /** It is not what was written, yet nobody has changed it: a power cut took its data. */
  readonly isLost: boolean;
}

const WHOLE_BYTES = 2 ** 23;
const isBlank = (bytes: Buffer): boolean => bytes.every((byte) => byte === 0);

/**
 * The content of the files in an output folder. Each is read once a run: after a power cut a file
 * can have the size and times that were recorded, and not the data.
 */
export class WrittenFiles {
  readonly #seen = new Memo<string, Promise<Found>>();
  readonly #fewAtOnce = pLimit(4);

  /** @param stamps How the last run left each file. */
  constructor(
    private readonly out: string,
    private readonly stamps: FileStamps,
  ) {}

  async #read(path: string, sizeBytes: number, signature: string): Promise<Found> {
    const stamp = this.stamps[path];
    const isUntouched = stamp?.signature === signature;
    try {
      if (sizeBytes > WHOLE_BYTES)
        return { sha256: await fileSha256(join(this.out, path)), isLost: isUntouched };
      const bytes = await readFile(join(this.out, path));
      // This hash is computed off the main thread, so several files share the cores.
      const sha256 = Buffer.from(await subtle.digest("SHA-256", bytes)).toString("hex");
      return { sha256, isLost: isUntouched || isBlank(bytes) };
    } catch (error) {
      // A program that has the file open may not let it be read, so the stamp is believed. Its time
      // of change is not compared: a run that failed to replace the file has made a link to it.
      if (stamp && isHeldOpen(error) && isUnwritten(signature, stamp.signature))
        return { sha256: stamp.sha256, isLost: false };
      throw error;
    }
  }

  /** Null if nothing is there. */
  async at(path: string): Promise<Found | null> {
    const stats = lstatSync(join(this.out, path), { bigint: true, throwIfNoEntry: false });
    if (!stats?.isFile()) return stats === undefined ? null : { sha256: "", isLost: false };
    const signature = signatureOf(stats);
    return this.#seen.get(path + signature, () =>
      this.#fewAtOnce(() => this.#read(path, Number(stats.size), signature)),
    );
  }
}
