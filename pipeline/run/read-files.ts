import { basename } from "node:path";
import type { Filing } from "../../schemas/filing.js";
import { diskFile } from "../load/input-file.js";
import { emptyFiling, isSystemError, unreadable } from "../load/refusal.js";
import { readSource, type ReadOptions } from "../load/source.js";
import type { FoundSource } from "./discover.js";

/** Reads a source from the disk, in this thread. */
export async function readFiles(
  { form, files }: FoundSource,
  options: ReadOptions,
): Promise<Filing[]> {
  try {
    const inputs = await Promise.all(
      files.map(({ diskPath }) => diskFile(basename(diskPath), diskPath)),
    );
    return await readSource(form, inputs, options);
  } catch (error) {
    if (isSystemError(error)) return [emptyFiling("", unreadable(error))];
    throw error;
  }
}
