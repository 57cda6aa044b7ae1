import type { NetworkEntry } from "../../schemas/run.js";
import { CannotRunError } from "../support/errors.js";
import { namesSource } from "../support/identity.js";

/** Which record is meant, where a name or an id is in several. */
export interface RecordChoice {
  /** Without it, a current record is taken. */
  readonly source?: string;
  /** The ntc_id. */
  readonly notice?: string;
  readonly origin?: string;
}

/** Windows takes a file's name in any case. */
const asCompared = (path: string): string =>
  process.platform === "win32" ? path.toLowerCase() : path;

export function isChosen({ source, ntc_id, origin }: NetworkEntry, choice: RecordChoice): boolean {
  return (
    namesSource(asCompared(choice.source ?? source), asCompared(source)) &&
    (choice.notice ?? ntc_id) === ntc_id &&
    (choice.origin ?? origin) === origin
  );
}

function forShell(text: string): string {
  if (/^[\w./:=-]+$/.test(text)) return text;
  return process.platform === "win32"
    ? `"${text.replaceAll('"', '""')}"`
    : `'${text.replaceAll("'", "'\\''")}'`;
}

function howToChoose({ source, ntc_id, origin, sat_name, wic_no }: NetworkEntry): string {
  const flags = `--source ${forShell(source)} --notice ${forShell(ntc_id)}`;
  return `\n  ${flags}${origin === "" ? "" : ` --origin ${forShell(origin)}`}    (${sat_name}${wic_no === "" ? "" : `, BR IFIC ${wic_no}`})`;
}

/**
 * The one record that is meant among these: the current one, unless a source is named.
 * @param subject What was asked for, such as `Group "7"`.
 * @throws CannotRunError listing the options that choose each, if several fit or none is current.
 */
export function onlyRecord(
  entries: readonly NetworkEntry[],
  choice: RecordChoice,
  subject: string,
): NetworkEntry {
  const current = entries.filter(({ status }) => status === "current");
  const isGone = choice.source === undefined && current.length === 0;
  const fitting = choice.source === undefined && !isGone ? current : entries;
  const [only] = fitting;
  if (only !== undefined && fitting.length === 1 && !isGone) return only;
  const why = isGone
    ? "is in no current record: a later circular has replaced, dropped or suppressed it"
    : `is in ${fitting.length} records`;
  throw new CannotRunError(
    `${subject} ${why}. Choose ${isGone ? "an earlier one" : "one"} by adding:${fitting.map(howToChoose).join("")}`,
  );
}
