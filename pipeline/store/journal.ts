import { appendFileSync, closeSync, fstatSync, mkdirSync, openSync, readSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import type { ChangedGroup } from "../../schemas/reports.js";
import { HIDDEN_FOLDER, NETWORKS_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { CannotRunError, errorCodeOf, isSystemError } from "../support/errors.js";
import { realPath } from "../support/real-path.js";
import { cell } from "../write/csv-cells.js";
import { flush, readIfThere } from "./safe-files.js";

export const JOURNAL_COLUMNS = [
  "time",
  "source",
  "ntc_id",
  "sat_name",
  "grp_id",
  "change",
  "previous_finding",
  "finding",
  "cause",
] as const;

/** Excel may have saved it with a byte-order mark, with semicolons, or with columns of the user's own. */
const HEADER = new RegExp(
  `^\\uFEFF?"?time"?([,;\\t])${JOURNAL_COLUMNS.slice(1)
    .map((name) => `"?${name}"?`)
    .join("\\1")}`,
);
const HEAD_BYTES = 200;

/** The start of a file and its last character, or two empty texts. It is made if it is not there. */
function endsOf(path: string): [head: string, last: string] {
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(path, "a+");
  try {
    const textAt = (position: number, count: number): string => {
      const bytes = Buffer.alloc(count);
      return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, count, position));
    };
    return [textAt(0, HEAD_BYTES), textAt(Math.max(0, fstatSync(descriptor).size - 1), 1)];
  } finally {
    closeSync(descriptor);
  }
}

/** @throws CannotRunError if a file that starts so is no journal. */
function separatorOf(path: string, head: string): string {
  const separator = head === "" ? "," : HEADER.exec(head)?.[1];
  if (separator !== undefined) return separator;
  throw new CannotRunError(
    `--journal ${path} is no journal: its first line is not ${JOURNAL_COLUMNS.join()}. Name another file.`,
  );
}

/**
 * A run does not read its journal as an input, so a mistyped one must stop it before it starts.
 * @throws CannotRunError if the file is something else, or a run into `out` would write or remove it.
 */
export function checkJournalPath(path: string, out: string): void {
  if (typeof path !== "string" || path === "")
    throw new CannotRunError("--journal is empty. Name a CSV file.");
  const [first = ""] = relative(realPath(out), realPath(path)).toLowerCase().split(sep);
  if (["", HIDDEN_FOLDER, NETWORKS_FOLDER, ...Object.values(RESULT_FILES)].includes(first))
    throw new CannotRunError(`--journal ${path} is a part of the results. Name another file.`);
  separatorOf(path, readIfThere(path)?.toString("utf8", 0, HEAD_BYTES) ?? "");
}

/**
 * Adds a row for each change to the journal, and waits until the disk has them.
 * @throws CannotRunError if the file is something else, or cannot be written.
 */
export function addToJournal(path: string, changes: readonly ChangedGroup[]): void {
  try {
    const [head, last] = endsOf(path);
    const separator = separatorOf(path, head);
    const time = new Date().toISOString().replace(/\.\d+Z$/, "Z");
    const rows = changes.map((one) => {
      const values = { ...one, time, cause: one.cause.join(" ") };
      return JOURNAL_COLUMNS.map((name) => cell(values[name]));
    });
    const lines = [...(head === "" ? [JOURNAL_COLUMNS] : []), ...rows].map(
      (cells) => `${cells.join(separator)}\n`,
    );
    if (lines.length === 0) return;
    // A run that was killed while it wrote may have left half a row.
    appendFileSync(path, (head === "" || last === "\n" ? "" : "\n") + lines.join(""));
    flush(path);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new CannotRunError(
      `--journal ${path} cannot be written (${errorCodeOf(error) ?? ""}). If it is open in Excel, close it, and run again. What has changed is reported then.`,
      { cause: error },
    );
  }
}
