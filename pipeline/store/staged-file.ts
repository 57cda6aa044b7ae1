import { createHash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { stagedPath } from "./paths.js";

/** A result that is written piece by piece, and waits to be moved into place. */
export class StagedFile {
  readonly #hash = createHash("sha256");
  #descriptor: number | undefined;

  constructor(out: string, path: string) {
    this.#descriptor = openSync(stagedPath(out, path), "w");
  }

  readonly write = (content: string | Uint8Array): void => {
    if (this.#descriptor === undefined) throw new RangeError("The file is closed");
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    writeFileSync(this.#descriptor, bytes);
    this.#hash.update(bytes);
  };

  /** Closes it, and gives its SHA-256. */
  finish(): string {
    this.close();
    return this.#hash.digest("hex");
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
