import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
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

/** Whether a path is this folder or lies in it, by whatever links. */
export function liesIn(path: string, folder: string): boolean {
  const way = relative(realPath(folder), realPath(path));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
