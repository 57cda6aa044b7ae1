import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { onDisk, pathFrom } from "./disk-names.js";

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return pathFrom(realpathSync.native(onDisk(absolute), "buffer"));
  } catch {
    return dirname(absolute) === absolute
      ? absolute
      : join(realPath(dirname(absolute)), basename(absolute));
  }
}
