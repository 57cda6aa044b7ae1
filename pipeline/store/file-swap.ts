import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  rmdirSync,
  rmSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { hiddenPaths, stagedPath } from "./paths.js";
import { renameWhenFree } from "./safe-files.js";

/** Moves staged files into an output folder, and can put back all that it has changed. */
export class FileSwap {
  readonly #spares: string;
  /** Each path that was changed, with the file that it held before, if any. */
  readonly #done: { path: string; spare: string | undefined }[] = [];
  /** The path of the step in progress, for the message if it fails. */
  current = "";

  constructor(private readonly out: string) {
    this.#spares = mkdtempSync(join(hiddenPaths(out).staging, "earlier-"));
  }

  #begin(path: string): { target: string; spare: string | undefined } {
    const target = join(this.out, path);
    this.current = target;
    return {
      target,
      spare: existsSync(target) ? join(this.#spares, String(this.#done.length)) : undefined,
    };
  }

  #removeEmptyFolders(path: string): void {
    try {
      for (let folder = dirname(path); folder !== "."; folder = dirname(folder))
        rmdirSync(join(this.out, folder));
    } catch {
      // The folder holds something else, and stays.
    }
  }

  remove(path: string): void {
    const { target, spare } = this.#begin(path);
    if (spare !== undefined) {
      renameWhenFree(target, spare);
      this.#done.push({ path, spare });
    }
    this.#removeEmptyFolders(path);
  }

  /** The old file stays under its name until the new one takes it, so a reader never finds none. */
  replace(path: string): void {
    const { target, spare } = this.#begin(path);
    if (spare === undefined) {
      mkdirSync(dirname(target), { recursive: true });
    } else {
      try {
        linkSync(target, spare);
      } catch {
        copyFileSync(target, spare); // FAT and many shares have no links.
      }
    }
    try {
      renameWhenFree(stagedPath(this.out, path), target);
    } catch (error) {
      this.#removeEmptyFolders(path);
      throw error;
    }
    this.#done.push({ path, spare });
  }

  /** False if some file could not be put back. */
  undo(): boolean {
    let isWhole = true;
    for (const { path, spare } of this.#done.toReversed()) {
      const target = join(this.out, path);
      try {
        if (spare === undefined) {
          rmSync(target);
          this.#removeEmptyFolders(path);
        } else {
          mkdirSync(dirname(target), { recursive: true });
          renameWhenFree(spare, target);
        }
      } catch {
        isWhole = false;
      }
    }
    return isWhole;
  }
}
