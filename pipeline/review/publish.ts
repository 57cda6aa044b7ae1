import { extname } from "node:path";
import type { NetworkEntry } from "../../schemas/run.js";
import { FinishedResults } from "../store/finished-results.js";
import { writeUserFile } from "../store/safe-files.js";
import { CannotRunError } from "../support/errors.js";
import { liesIn } from "../support/real-path.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { quoted } from "../support/text.js";
import { isChosen, onlyRecord, type RecordChoice } from "./choice.js";

export interface PublishOptions extends RecordChoice {
  /** A sat_name or an ntc_id. */
  readonly network: string;
  /** The file to write, ending in .pdf or .html. */
  readonly out: string;
}

export interface Published {
  /** The record that was published. */
  readonly entry: NetworkEntry;
  /** The characters that the PDF had to show as code points. */
  readonly missing: string[];
}

/**
 * Writes one network's publication from stored results, which are not changed.
 * @throws CannotRunError if no one record is meant, or the file cannot be written.
 */
export async function publish(folderPath: string, options: PublishOptions): Promise<Published> {
  refuseStrayKeys(options, "the options", {
    read: ["network", "out", "source", "notice", "origin"],
  });
  const { network, out } = options;
  for (const [name, value] of Object.entries<unknown>({ network, out }))
    if (typeof value !== "string") throw new CannotRunError(`Give the option ${name}, as text.`);
  const format = extname(out).slice(1).toLowerCase();
  if (format !== "pdf" && format !== "html")
    throw new CannotRunError(`--out ${out} must end in .pdf or .html.`);
  const folder = await FinishedResults.open(folderPath);
  if (liesIn(out, folderPath))
    throw new CannotRunError(
      `--out ${out} is inside ${folderPath}, which publish does not change. Name a file elsewhere.`,
    );

  const named = folder.named(network);
  const chosen = named.filter((entry) => isChosen(entry, options));
  if (chosen.length === 0) {
    const where =
      named.length > 0 ? "under that source, notice and origin" : "with a group in scope";
    throw new CannotRunError(
      `${folderPath} has no network ${quoted(network)} ${where}. findings.csv lists each sat_name and ntc_id.`,
    );
  }
  const entry = onlyRecord(chosen, options, `The network ${quoted(network)}`);
  const result = await folder.result(entry);
  const { publicationFiles } = await import("./render-publication.js");
  const files = await publicationFiles(result, [format], entry);
  writeUserFile(out, files[format] ?? "");
  return { entry, missing: files.missing };
}
