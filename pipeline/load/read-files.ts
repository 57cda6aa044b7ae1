import { basename } from "node:path";
import type { Filing } from "../../schemas/filing.js";
import { onDisk, shownName } from "../support/disk-names.js";
import { isSystemError } from "../support/errors.js";
import type { FoundFile, FoundSource } from "./files/discover.js";
import { diskFile, type InputFile } from "./files/input-file.js";
import { emptyFiling, unreadable } from "./files/refusal.js";
import { readSource, type ReadOptions } from "./source.js";

const opened = (files: readonly FoundFile[]): Promise<InputFile[]> =>
  Promise.all(
    files.map(({ diskPath }) => diskFile(shownName(basename(diskPath)), onDisk(diskPath))),
  );

/** Reads a source from the disk, in this thread. */
export async function readFiles(
  { form, files }: FoundSource,
  options: ReadOptions,
  beside: readonly FoundFile[] = [],
): Promise<Filing[]> {
  try {
    return await readSource(form, await opened(files), options, await opened(beside));
  } catch (error) {
    if (isSystemError(error)) return [emptyFiling("", unreadable(error, files.length > 1))];
    throw error;
  }
}
