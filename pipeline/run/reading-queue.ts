import { statSync } from "node:fs";
import { totalmem } from "node:os";
import type { FoundSource } from "../load/files/discover.js";
import type { Form } from "../load/files/plan.js";
import { onDisk } from "../support/disk-names.js";

/** The rest is for the examination, the system, and whatever else the user has open. */
const SHARE_FOR_READING = 1 / 4;

/** About how much memory reading takes, for each byte on the disk. */
const MEMORY_PER_BYTE: Record<Form, number> = {
  access: 1,
  xml: 5,
  // A circular unpacks to six times its size, and is held both packed and unpacked.
  zip: 10,
  csv: 20,
  text: 20,
  "text-beside-tables": 20,
  tables: 20,
  workbook: 50,
  "workbook-beside-tables": 50,
};

/** @param limitBytes That of a container or a service. Without one, it is 0 or a huge number. */
export function memoryForReadingBytes(
  machineBytes = totalmem(),
  limitBytes = process.constrainedMemory(),
): number {
  return SHARE_FOR_READING * Math.min(machineBytes, limitBytes || Infinity);
}

function sizeBytesOf({ diskPath }: { diskPath: string }): number {
  try {
    return statSync(onDisk(diskPath)).size;
  } catch {
    // Its reader reports a file that cannot be opened.
    return 0;
  }
}

/** Starts to read sources in turn, as many at once as fit in the memory, and always at least one. */
export class ReadingQueue {
  readonly #waiting: { neededBytes: number; start: () => void }[] = [];
  #takenBytes = 0;

  constructor(private readonly memoryBytes = memoryForReadingBytes()) {}

  #startThoseThatFit(): void {
    for (let next; (next = this.#waiting[0]) !== undefined; this.#waiting.shift()) {
      if (this.#takenBytes > 0 && this.#takenBytes + next.neededBytes > this.memoryBytes) return;
      this.#takenBytes += next.neededBytes;
      next.start();
    }
  }

  async add<T>({ form, files }: FoundSource, read: () => Promise<T>): Promise<T> {
    const sizeBytes = files.reduce((sum, file) => sum + sizeBytesOf(file), 0);
    const neededBytes = sizeBytes * MEMORY_PER_BYTE[form];
    await new Promise<void>((start) => {
      this.#waiting.push({ neededBytes, start });
      this.#startThoseThatFit();
    });
    try {
      return await read();
    } finally {
      this.#takenBytes -= neededBytes;
      this.#startThoseThatFit();
    }
  }
}
