import { basename, dirname, join, resolve } from "node:path";
import { compareText } from "../support/text.js";

/** Explorer starts `cmd.exe /c ""C:\aesim\Examine.cmd" PATH PATH"`, and quotes only a path with a space. */
const FROM_EXPLORER = /\s\/c\s+""[^"]*\\Examine\.cmd"(.*)"\s*$/i;
const WHOLE_PATH = /^([a-z]:\\|\\\\)/i;

/**
 * What was dropped on Examine.cmd, if this command line is one of Explorer's. The arguments do not
 * tell, because Windows cuts them at an & and takes each ^ out of them.
 */
export function droppedPaths(commandLine = ""): string[] | undefined {
  const words = FROM_EXPLORER.exec(commandLine)?.[1]?.match(/"[^"]*"|[^ "]+/g);
  const paths = words?.map((word) => word.replaceAll('"', ""));
  return paths?.every((path) => WHOLE_PATH.test(path)) ? paths : undefined;
}

/**
 * The folder for the results of these inputs, beside them. The same inputs get the same folder in
 * any order, so that a second drop shows what has changed. A drive or a share has nothing beside it.
 */
export function resultsBeside(paths: readonly string[]): { name: string; path?: string } {
  const [first = "", ...others] = paths.map((path) => resolve(path)).sort(compareText);
  const more = others.length === 0 ? "" : `-and-${others.length}-more`;
  const name = `${basename(first) || first.replace(/\W/g, "")}${more}-results`;
  return dirname(first) === first ? { name } : { name, path: join(dirname(first), name) };
}
