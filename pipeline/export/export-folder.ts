import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HIDDEN_FOLDER } from "../../schemas/vocabulary.js";
import { FileSwap } from "../store/file-swap.js";
import { hiddenPaths, stagedPath } from "../store/paths.js";
import { readIfThere } from "../store/safe-files.js";
import { CannotRunError, errorCodeOf, isSystemError, messageOf } from "../support/errors.js";
import { sha256 } from "../support/hash.js";
import { liesIn } from "../support/real-path.js";
import { hashesIn, SCHEMA_FILE } from "./text-files.js";

/** @throws CannotRunError if `out` is one of these folders, or lies in one. */
export function refuseInside(out: string, folders: readonly string[], what: string): void {
  for (const folder of new Set(folders)) {
    if (!liesIn(out, folder)) continue;
    throw new CannotRunError(
      `--out ${out} lies in ${folder}, ${what}, which an export never writes into. Name a folder elsewhere.`,
    );
  }
}

function cannotWrite(out: string, error: unknown): unknown {
  if (!isSystemError(error)) return error;
  return new CannotRunError(
    `Cannot write the export to ${out} (${errorCodeOf(error) ?? messageOf(error)}). Check that it is a folder that may be written and has room, and close its files in other programs.`,
    { cause: error },
  );
}

/**
 * The files of an earlier export in the folder, which may be replaced.
 * @throws CannotRunError if it holds anything else, or one of them has been edited.
 */
export function earlierFiles(out: string): string[] {
  try {
    // If an export was killed halfway, the hashes of the files that it moved are in its staged schema.ini.
    const [hashes, staged] = [join(out, SCHEMA_FILE), stagedPath(out, SCHEMA_FILE)].map((path) =>
      hashesIn(readIfThere(path)?.toString() ?? ""),
    ) as [Map<string, string>, Map<string, string>];
    const isOurs = (name: string): boolean =>
      name === SCHEMA_FILE
        ? hashes.size > 0
        : [hashes.get(name), staged.get(name)].includes(sha256(readIfThere(join(out, name)) ?? ""));
    const isLeftOver = (name: string): boolean =>
      name === HIDDEN_FOLDER && readdirSync(join(out, name)).every((one) => one === "staging");
    const names = existsSync(out) ? readdirSync(out).filter((name) => !isLeftOver(name)) : [];
    const other = names.sort().find((name) => !isOurs(name));
    if (other === undefined) return names;
    const why = hashes.has(other)
      ? "has been edited since it was exported"
      : "is no file of an export";
    throw new CannotRunError(
      `--out ${out} holds other files: ${other} ${why}. Name a folder that is new or empty.`,
    );
  } catch (error) {
    throw cannotWrite(out, error);
  }
}

/**
 * Makes the folder hold these files alone. It does not yield, so no signal is handled halfway.
 * @throws CannotRunError if it cannot. The folder is then as it was.
 */
export function writeExport(out: string, files: ReadonlyMap<string, string>): void {
  const stale = earlierFiles(out).filter((name) => !files.has(name));
  let made: string | undefined;
  let swap: FileSwap | undefined;
  try {
    made = mkdirSync(hiddenPaths(out).staging, { recursive: true });
    for (const [name, content] of files) writeFileSync(stagedPath(out, name), content);
    swap = new FileSwap(out);
    for (const name of stale) swap.remove(name);
    for (const name of files.keys()) swap.replace(name);
    made = join(out, HIDDEN_FOLDER);
  } catch (error) {
    swap?.undo();
    throw cannotWrite(out, error);
  } finally {
    if (made !== undefined) rmSync(made, { recursive: true, force: true });
  }
}
