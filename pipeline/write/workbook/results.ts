import type { Problem } from "../../../schemas/problem.js";
import type { NetworkResult } from "../../../schemas/result.js";
import type { RunRecord } from "../../../schemas/run.js";

/** What results.xlsx needs of one network. It is stored, so it holds only plain data and bytes. */
export interface WorkbookPart {
  readonly groups: number;
}

export function workbookPartOf(result: NetworkResult): WorkbookPart {
  return { groups: result.groups.length };
}

export interface WorkbookContent {
  readonly run: Omit<RunRecord, "files">;
  /** Those of the networks that are current, in the order of `run.networks`. */
  readonly parts: readonly WorkbookPart[];
  /** The problems that belong to no one network. */
  readonly problems: readonly Problem[];
}

export function writeResultsWorkbook(
  content: WorkbookContent,
  write: (bytes: Uint8Array) => void,
): void {
  write(Buffer.from(JSON.stringify(content.parts)));
}
