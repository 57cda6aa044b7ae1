import { setImmediate } from "node:timers/promises";
import { PROBLEM_CODES } from "../../schemas/problem.js";
import type { StoredRun } from "../../schemas/run.js";
import { scopeOf } from "../itu/rules.js";
import { placeIn } from "../load/files/refusal.js";
import { hasChanged } from "../load/files/source-identity.js";
import { readFiles } from "../load/read-files.js";
import type { StoredSource } from "../store/cache.js";
import { CannotRunError } from "../support/errors.js";
import { listsBy } from "../support/lists.js";
import { refuseInside } from "./export-folder.js";
import type { ExportOptions } from "./export-tables.js";
import { inputFolders, placeOf, SourceFinder } from "./find-source.js";
import type { ExportedRecord, IdsInUse } from "./ids.js";
import { KeptRows, type SourceRows } from "./kept-rows.js";
import { wholeTableReader } from "./read-tables.js";
import type { Columns, Warn } from "./tables.js";

/**
 * Reads each source again, and gives the rows of those that hold the ITU's tables. Of any other
 * filing the results hold all that is exported, and only its ids are noted.
 * @throws CannotRunError if a source is missing, has changed or cannot be read.
 */
export async function readAgain(
  run: StoredRun,
  stored: readonly StoredSource[],
  records: readonly ExportedRecord[],
  { inUse, columns, warn }: { inUse: IdsInUse; columns: Columns; warn: Warn },
  { out, from, signal, onProgress }: ExportOptions,
): Promise<Map<string, SourceRows>> {
  refuseInside(out, inputFolders(stored), "an input of the run");
  if (from !== undefined) refuseInside(out, [from], "the place of the sources");
  const finder = new SourceFinder(stored, from, signal);
  const bySource = listsBy(records, ({ source }) => source);
  const progress = {
    sourcesDone: 0,
    sources: bySource.size,
    networksDone: 0,
    networks: records.length,
  };
  const tell = async (table?: string): Promise<void> => {
    onProgress?.({ ...progress, table });
    await setImmediate();
    signal?.throwIfAborted();
  };

  const reading = { encoding: run.encoding ?? undefined, scope: scopeOf(run.parameters) };
  const rows = new Map<string, SourceRows>();
  for (const [source, own] of bySource) {
    await tell();
    const [record] = own as [ExportedRecord];
    const { found, beside, entry } = await finder.find(record);
    if (found.form === "tables") refuseInside(out, [placeOf(found)], "a source");
    const kept = new KeptRows(own, inUse);
    const tableReader = wholeTableReader({ kept, warn, onTable: tell });
    const filings = await readFiles(found, { ...reading, entry, tableReader }, beside);
    if (hasChanged(found))
      throw new CannotRunError(
        `The source ${record.sourceName} changed while it was being read. Examine it again.`,
      );
    // Tables give no notices here, so only an error tells that they were not read whole.
    const remarks = filings.flatMap((one) => (one.noticesRead === 0 ? one.remarks : []));
    const isRead = kept.hasTables || filings.some(({ noticesRead }) => noticesRead > 0);
    const fault = remarks.find(({ code }) => !isRead || PROBLEM_CODES[code] === "error");
    if (fault !== undefined) {
      const message = `Nothing is exported, for a fault in ${placeIn(record.sourceName, fault.location)}: ${fault.message}`;
      throw new CannotRunError(message, fault);
    }
    if (kept.hasTables) rows.set(source, kept.finish(columns));
    for (const filing of filings) inUse.addRecords(filing.records);
    progress.sourcesDone++;
    progress.networksDone += own.length;
  }
  await tell();
  return rows;
}
