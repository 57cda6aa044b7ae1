import { existsSync, readdirSync } from "node:fs";
import { join, parse, sep } from "node:path";
import { onDisk, pathFrom } from "../../support/disk-names.js";
import { errorCodeOf } from "../../support/errors.js";
import { compareText } from "../../support/text.js";
import { whyPassedOver } from "./plan.js";

// A shell on Windows hands on ific*.zip as it is. There, only * and ? are wildcards, and brackets
// and braces are common in names, so a glob library would read too much into a path.

const WILDCARD = /[*?]/;

export const namesIn = (folder: string): string[] =>
  readdirSync(onDisk(folder), "buffer").map(pathFrom);

/** The root may be \\?\C:\, whose question mark is no wildcard. */
export const isPattern = (path: string): boolean =>
  WILDCARD.test(path.slice(parse(path).root.length)) && !existsSync(path);

function matcherOf(pattern: string): RegExp {
  const literal = pattern.replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  const source = literal.replaceAll("?", ".").replace(/\*+/g, ".*");
  return new RegExp(`^${source}$`, process.platform === "win32" ? "isu" : "su");
}

function matchesIn(folder: string, pattern: string): string[] {
  if (!WILDCARD.test(pattern)) return [join(folder, pattern)];
  try {
    const matcher = matcherOf(pattern);
    return namesIn(folder || ".")
      .filter((name) => matcher.test(name) && whyPassedOver(name) === undefined)
      .map((name) => join(folder, name));
  } catch (error) {
    // A folder that may not be listed could hold a match, so that is thrown.
    if (["ENOENT", "ENOTDIR"].includes(errorCodeOf(error) ?? "")) return [];
    throw error;
  }
}

/** The files and folders that a pattern stands for, but for hidden ones and Excel's ~$ files. */
export function pathsMatching(pattern: string): string[] {
  const { root } = parse(pattern);
  const parts = pattern.slice(root.length).replaceAll("/", sep).split(sep).filter(Boolean);
  let paths = [root];
  for (const part of parts) paths = paths.flatMap((folder) => matchesIn(folder, part));
  // What a wildcard has matched is there, even if it cannot be opened.
  const isListed = WILDCARD.test(parts.at(-1) ?? "");
  return paths.filter((path) => isListed || existsSync(onDisk(path))).sort(compareText);
}
