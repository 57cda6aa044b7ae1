import { basename, posix } from "node:path";
import type { FoundFile } from "../load/files/discover.js";
import { diskFile, type InputFile } from "../load/files/input-file.js";
import { planSources, type Form } from "../load/files/plan.js";
import { isSkipped, orCannotRun, Refusal } from "../load/files/refusal.js";
import { SIZE_LIMITS } from "../load/files/size-limits.js";
import { areTables, isWorkbook, sheetsOf } from "../load/read-tabular.js";
import { readSource, type ReadOptions } from "../load/source.js";
import { onDisk, shownName } from "../support/disk-names.js";
import { CannotRunError } from "../support/errors.js";
import { liesBeside, type Original } from "./find-source.js";
import type { IdsInUse } from "./ids.js";
import {
  fileCandidate,
  readAccess,
  readAccessXml,
  readCandidates,
  type TableReading,
} from "./read-tables.js";

// Finds the filing of some results in their source, and reads what the results do not hold.

export interface Rereading extends TableReading, ReadOptions {
  readonly encoding: string | undefined;
  readonly inUse: IdsInUse;
}

/** "tables" are the ITU's. Of any other filing the results hold all that is exported. */
export type Layout = "tables" | "other";

interface Files {
  readonly form: Form;
  readonly files: readonly InputFile[];
  /** Those that may be more of its tables. */
  readonly beside: readonly InputFile[];
}

/** @param entry What follows the zip's name in the name of the source: "/ENTRY", or nothing. */
async function readZip(
  zip: InputFile,
  entry: string,
  reading: Rereading,
): Promise<Layout | undefined> {
  const { withZip } = await import("../load/files/zip.js");
  return withZip(zip, SIZE_LIMITS.zipUnpackedBytes, async (entries) => {
    const filesAt = (paths: readonly string[]): InputFile[] =>
      paths.flatMap((path) => entries.get(path) ?? []);
    const plans = planSources([...entries.keys()]).plans.map((plan) => ({
      ...plan,
      prefix: posix.join("/", plan.source).replace(/\/$/, ""),
    }));
    const named = plans.filter(
      ({ form, prefix }) => prefix === entry || (form === "zip" && entry.startsWith(`${prefix}/`)),
    );
    // The only filing of a zip has the zip's own name.
    for (const { form, paths, prefix } of named.length > 0 || entry !== "" ? named : plans) {
      const beside = plans.flatMap((one) =>
        liesBeside(one.form, one.paths[0] ?? "", paths[0] ?? "") ? filesAt(one.paths) : [],
      );
      const files = { form, files: filesAt(paths), beside };
      const layout = await readFiling(files, entry.slice(prefix.length), reading);
      if (layout !== undefined) return layout;
    }
    return undefined;
  });
}

async function readIfTables({ form, files, beside }: Files, reading: Rereading): Promise<boolean> {
  const [file] = files;
  if (file === undefined) return false;
  if (form === "access") return readAccess(files, reading);
  if (form === "xml") {
    const xml = await (await import("../load/read-xml.js")).openXml(file, reading.encoding);
    return xml.isAccessExport && readAccessXml(xml.pieces, reading);
  }
  if (form === "tables") {
    const candidates = [...files, ...beside].map((one) => fileCandidate(one, reading.encoding));
    await readCandidates(candidates, reading);
    return true;
  }
  const sheets = (await isWorkbook(file)) ? await sheetsOf(file) : [];
  if (!areTables(sheets)) return false;
  await readCandidates(
    sheets.map((sheet) => ({ name: sheet.name, fileName: "", open: () => Promise.resolve(sheet) })),
    reading,
  );
  return true;
}

/** Undefined if the files are no filing. */
async function readFiling(
  source: Files,
  entry: string,
  reading: Rereading,
): Promise<Layout | undefined> {
  const { form, files } = source;
  try {
    if (form === "zip") return files[0] && (await readZip(files[0], entry, reading));
    if (await readIfTables(source, reading)) return "tables";
  } catch (error) {
    if (error instanceof Refusal && error.remark.code === "skipped") return undefined;
    throw error;
  }
  const filings = (await readSource(form, files, reading)).filter((one) => !isSkipped(one));
  for (const { records } of filings) reading.inUse.addRecords(records);
  return filings.length > 0 ? "other" : undefined;
}

const opened = (files: readonly FoundFile[]): Promise<InputFile[]> =>
  Promise.all(
    files.map(({ diskPath }) => diskFile(shownName(basename(diskPath)), onDisk(diskPath))),
  );

/** @throws CannotRunError if it cannot be read. */
export async function readAgain(
  source: string,
  { found, beside, entry }: Original,
  reading: Rereading,
): Promise<Layout> {
  const layout = await orCannotRun("Nothing is exported, for a fault in", source, async () => {
    const files = {
      form: found.form,
      files: await opened(found.files),
      beside: await opened(beside),
    };
    return readFiling(files, entry, reading);
  });
  if (layout !== undefined) return layout;
  throw new CannotRunError(`${source} is not read as a filing by this aesim. Examine it again.`);
}
