import { turningWarnings } from "../problems/turning.js";
import { statusesIn } from "../register/status.js";
import type { StoredSource } from "../store/cache.js";
import { FinishedResults } from "../store/finished-results.js";
import { lastSourcesOf } from "../store/output-folder.js";
import { CannotRunError, invalid } from "../support/errors.js";
import { refuseStrayKeys } from "../support/stray-keys.js";
import { quoted } from "../support/text.js";
import { Assembly } from "./assembly.js";
import { warnOfClashingTargets } from "./clashing-targets.js";
import { earlierFiles, refuseInside, writeExport } from "./export-folder.js";
import { FILED_COLUMNS, filedRows } from "./filed-rows.js";
import { sourceNameOf } from "./find-source.js";
import { ExportIds, IdsInUse, type ExportedRecord, type MadeId } from "./ids.js";
import { warnOfFindings, warnOfRun } from "./run-warnings.js";
import { HIGHEST_ID } from "./sns-schema.js";
import { Columns, type ExportWarning, type Warn } from "./tables.js";
import { targetOf, Targets } from "./targets.js";
import { textFiles } from "./text-files.js";

export interface ExportProgress {
  readonly sourcesDone: number;
  readonly sources: number;
  readonly networksDone: number;
  readonly networks: number;
  /** The table that is being read. */
  readonly table?: string;
}

export interface ExportOptions {
  /** A folder that is new or empty, or that holds an earlier export. */
  readonly out: string;
  /** Only the records with this sat_name or ntc_id. */
  readonly network?: string;
  /** By default, one above the highest group id in the sources. */
  readonly firstGroupId?: number;
  /** The file or folder of the sources, if they are not where the run found them. */
  readonly from?: string;
  readonly onProgress?: (progress: ExportProgress) => void;
  readonly signal?: AbortSignal;
}

export interface Exported {
  /** The names of the files in `out`. */
  readonly files: string[];
  readonly notices: number;
  /** The groups that were written, the new ones included. */
  readonly groups: number;
  readonly newGroups: number;
  /** Groups that split, and are left with no finding because an emission was not examined. */
  readonly parentsWithoutFinding: number;
  /** The parents with no finding that a confirmation of Note 2 would settle. */
  readonly parentsAwaitingNote2: number;
  /** The highest BR IFIC number that the run read. Empty if the results tell none. */
  readonly latestWicNo: string;
  /** Whether `out` held an earlier export. */
  readonly replaced: boolean;
  /** The rows of ids.csv. */
  readonly ids: MadeId[];
  readonly warnings: ExportWarning[];
}

function checkOptions(options: ExportOptions): void {
  refuseStrayKeys(options, "the options", {
    read: ["out", "network", "firstGroupId", "from", "onProgress", "signal"],
  });
  const { out, network = "all", from = ".", firstGroupId = 1 } = options;
  for (const [name, value] of Object.entries<unknown>({ out, network, from })) {
    if (typeof value !== "string" || value === "")
      throw new CannotRunError(
        `Give the option ${name}, as text that is not empty.`,
        invalid(name),
      );
  }
  if (!Number.isInteger(firstGroupId) || firstGroupId < 1 || firstGroupId > HIGHEST_ID)
    throw new CannotRunError(
      `--first-group-id must be a whole number from 1 to ${HIGHEST_ID}, as the ITU's ids have nine digits.`,
      invalid("firstGroupId"),
    );
}

async function chosenRecords(
  folder: FinishedResults,
  stored: readonly StoredSource[],
  name: string | undefined,
): Promise<ExportedRecord[]> {
  const records: ExportedRecord[] = [];
  for (const entry of name === undefined ? folder.run.networks : folder.named(name)) {
    if (entry.status !== "current") continue;
    const result = await folder.result(entry);
    const { source, network, inputs, tables } = result;
    const statusOf = statusesIn(entry);
    const groups = result.groups.filter(({ grp_id }) => statusOf(grp_id) === "current");
    const sourceName = sourceNameOf(result, stored);
    const warnings = turningWarnings({ ...result, groups });
    records.push({ entry, source, sourceName, network, inputs, tables, groups, warnings });
  }
  if (records.length > 0) return records;
  throw new CannotRunError(
    `${folder.path} has no current group in scope${name === undefined ? "" : ` in a network ${quoted(name)}`}, so there is nothing to export. findings.csv lists each group with its status.`,
  );
}

/** The ids that the results know. Reading a source again adds those of its groups out of scope. */
async function idsOfRun(
  folder: FinishedResults,
  stored: readonly StoredSource[],
  records: readonly ExportedRecord[],
): Promise<IdsInUse> {
  const inUse = new IdsInUse();
  const filed = stored.flatMap(({ filings }) => filings.flatMap((one) => one.records ?? []));
  inUse.addRecords(filed);
  const exported = new Set(records.map(({ source }) => source));
  // An early release stored no ids with its sources, so the results of each network must tell.
  const unlisted = filed.some((record) => "listed" in record) ? [] : folder.run.networks;
  for (const entry of unlisted.filter((one) => !exported.has(one.source)))
    inUse.add(entry, (await folder.result(entry)).groups);
  for (const { network, groups } of records) inUse.add(network, groups);
  return inUse;
}

/**
 * Writes the current groups of stored results as rows of the ITU's tables, with their findings
 * and splits. Neither the results nor their sources are changed.
 * @throws CannotRunError if a source is missing or has changed, or `out` holds other files.
 * Nothing is written then.
 */
export async function exportTables(folderPath: string, options: ExportOptions): Promise<Exported> {
  checkOptions(options);
  const folder = await FinishedResults.open(folderPath);
  refuseInside(options.out, [folderPath], "the results");
  const replaced = earlierFiles(options.out).length > 0;
  const stored = lastSourcesOf(folderPath);
  const records = await chosenRecords(folder, stored, options.network);
  const warnings = new Map<string, ExportWarning>();
  const warn: Warn = (location, message) => warnings.set(location + message, { location, message });
  const [inUse, columns] = [await idsOfRun(folder, stored, records), new Columns()];
  const { readAgain } = await import("./read-again.js");
  const fromTables = await readAgain(
    folder.run,
    stored,
    records,
    { inUse, columns, warn },
    options,
  );
  if (records.some(({ source }) => !fromTables.has(source))) columns.addAll(FILED_COLUMNS);

  const { parameters } = folder.run;
  const ids = new ExportIds(records, inUse, options.firstGroupId);
  const assembly = new Assembly(ids, columns, parameters, warn);
  for (const record of records) {
    const targets = new Targets(record, await targetOf(folder, record, records), ids);
    assembly.add(record, fromTables.get(record.source) ?? filedRows(record, parameters), targets);
  }
  const use = { isForDatabase: fromTables.size > 0, elevation: parameters.elevation };
  const files = textFiles(assembly.finish(), columns, ids.made, use, warn);
  warnOfClashingTargets(assembly.notices, warn);
  warnOfRun(folder.run, records, warn);
  warnOfFindings(records, ids, warn);
  options.signal?.throwIfAborted();
  writeExport(options.out, files);

  const groups = records.flatMap((record) => record.groups);
  const newGroups = groups.filter(({ derived_grp_id }) => derived_grp_id !== null).length;
  return {
    files: [...files.keys()],
    notices: records.length,
    groups: groups.length + newGroups,
    newGroups,
    parentsWithoutFinding: assembly.parentsWithoutFinding.length,
    parentsAwaitingNote2: assembly.parentsWithoutFinding.filter(({ emissions }) =>
      emissions.every((one) => one.outcome !== "not-examined" || one.if_confirmed !== null),
    ).length,
    latestWicNo: folder.run.current?.latest_wic_no ?? "",
    replaced,
    ids: ids.made,
    warnings: [...warnings.values()],
  };
}
