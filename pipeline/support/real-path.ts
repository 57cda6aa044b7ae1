import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    return dirname(absolute) === absolute
      ? absolute
      : join(realPath(dirname(absolute)), basename(absolute));
  }
}
