import type { Filing } from "../../schemas/filing.js";
import type { ParameterOverrides } from "../../schemas/parameters.js";
import { problemIn, type Problem } from "../../schemas/problem.js";
import { resolveParameters } from "../examine/parameters.js";
import { discover } from "../load/files/discover.js";
import { emptyFiling, isSkipped } from "../load/files/refusal.js";
import { underSource } from "../load/files/source-identity.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { checkedEncoding, readOptionsOf } from "./options.js";

export interface Loaded {
  /** One for each source that is, or was meant to be, a filing. */
  readonly filings: Filing[];
  /** All that the readers found, in the filings and in their notices. */
  readonly problems: Problem[];
}

/**
 * Reads and validates files and folders in this thread. Faults in them are returned, not thrown.
 * The rules among the `parameters` decide which groups are in scope.
 * @throws CannotRunError if a path is missing, or is a folder with nothing to read.
 */
export async function load(
  paths: string | readonly string[],
  options: { encoding?: string; parameters?: ParameterOverrides } = {},
): Promise<Loaded> {
  refuseStrayKeys(options, "the options", {
    read: ["encoding", "parameters"],
    misplaced: { rules: "among the parameters", elevation: "among the parameters" },
  });
  const reading = readOptionsOf({
    encoding: await checkedEncoding(options.encoding),
    parameters: resolveParameters(options.parameters),
  });
  const { readFiles } = await import("../load/read-files.js");
  const all: Filing[] = [];
  for (const found of discover(paths)) {
    if ("remark" in found) all.push(emptyFiling(found.source, found.remark));
    else for (const filing of await readFiles(found, reading)) all.push(underSource(filing, found));
  }
  const problems = all.flatMap(({ source, remarks, notices }) =>
    remarks
      .concat(notices.flatMap((notice) => notice.remarks))
      .map((one) => problemIn(source, one)),
  );
  return { filings: all.filter((filing) => !isSkipped(filing)), problems };
}
