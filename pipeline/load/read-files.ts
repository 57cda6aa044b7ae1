import { basename } from "node:path";
import type { Filing } from "../../schemas/filing.js";
import { onDisk, shownName } from "../support/disk-names.js";
import { isSystemError } from "../support/errors.js";
import type { FoundSource } from "./files/discover.js";
import { diskFile } from "./files/input-file.js";
import { emptyFiling, unreadable } from "./files/refusal.js";
import { readSource, type ReadOptions } from "./source.js";

/** Reads a source from the disk, in this thread. */
export async function readFiles(
  { form, files }: FoundSource,
  options: ReadOptions,
): Promise<Filing[]> {
  try {
    const inputs = await Promise.all(
      files.map(({ diskPath }) => diskFile(shownName(basename(diskPath)), onDisk(diskPath))),
    );
    return await readSource(form, inputs, options);
  } catch (error) {
    if (isSystemError(error)) return [emptyFiling("", unreadable(error, files.length > 1))];
    throw error;
  }
}
