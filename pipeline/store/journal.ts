import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  statSync,
} from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { ChangedGroup } from "../../schemas/reports.js";
import { HIDDEN_FOLDER, NETWORKS_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { CannotRunError, errorCodeOf, isSystemError, remedyFor } from "../support/errors.js";
import { liesIn, realPath } from "../support/real-path.js";
import { cell } from "../write/csv-cells.js";
import { flush, readIfThere } from "./safe-files.js";

const GROUP_COLUMNS = ["source", "ntc_id", "sat_name", "grp_id"] as const;
const COLUMNS = [
  "time",
  ...GROUP_COLUMNS,
  "change",
  "previous_finding",
  "finding",
  "cause",
] as const;

/** A journal's first line. Excel may save it with a byte-order mark, with semicolons, or with columns of the user's own. */
const HEADER = new RegExp(
  `^\\uFEFF?"?time"?([,;\\t])${COLUMNS.slice(1)
    .map((name) => `"?${name}"?`)
    .join("\\1")}`,
);
const HEAD_BYTES = 200;

/** The start of a file and its last character. A missing file is made, and gives two empty texts. */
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

/** The separator of a journal that starts with `head`. @throws CannotRunError if it is no journal. */
function separatorOf(path: string, head: string): string {
  const separator = head === "" ? "," : HEADER.exec(head)?.[1];
  if (separator !== undefined) return separator;
  throw new CannotRunError(
    `--journal ${path} is no journal: its first line is not ${COLUMNS.join()}. Name another file.`,
  );
}

/**
 * Refuses a mistyped journal before any result changes. A filing named so would not be examined.
 * @throws CannotRunError if the file is something else, or a run into `out` would write or remove it.
 */
export function checkJournalPath(path: string, out: string, cache = out): void {
  if (typeof path !== "string" || path === "")
    throw new CannotRunError("--journal is empty. Name a CSV file.");
  const refuse = (why: string, remedy = "Name another file"): never => {
    throw new CannotRunError(`--journal ${path} ${why}. ${remedy}.`);
  };
  const [first = ""] = relative(realPath(out), realPath(path)).toLowerCase().split(sep);
  if (["", HIDDEN_FOLDER, NETWORKS_FOLDER, ...Object.values(RESULT_FILES)].includes(first))
    refuse("is a part of the results");
  let nearest = resolve(path);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  const isFile = existsSync(nearest) && !statSync(nearest).isDirectory();
  if (isFile && nearest !== resolve(path)) refuse(`lies in ${nearest}, which is a file`);
  const willBeFolder = /[/\\]$/.test(path) || liesIn(out, path) || liesIn(cache, path);
  if (willBeFolder || (!isFile && nearest === resolve(path)))
    refuse("is a folder", `Name a file, such as ${join(path, "journal.csv")}`);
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
      return COLUMNS.map((name) => cell(values[name]));
    });
    const lines = [...(head === "" ? [COLUMNS] : []), ...rows].map(
      (cells) => `${cells.join(separator)}\n`,
    );
    if (lines.length === 0) return;
    // A run that was killed while it wrote may have left half a row.
    appendFileSync(path, (head === "" || last === "\n" ? "" : "\n") + lines.join(""));
    flush(path);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new CannotRunError(
      `--journal ${path} cannot be written (${errorCodeOf(error) ?? ""}). ${remedyFor(error, "Check that it may be written and that its disk has room, and run again.")} What has changed is reported then.`,
      { cause: error },
    );
  }
}
