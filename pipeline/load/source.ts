import { posix } from "node:path";
import type { Filing } from "../../schemas/filing.js";
import type { Scope } from "../../schemas/parameters.js";
import type { InputFile } from "./files/input-file.js";
import { liesBeside, partOf, planSources, type Form, type SourcePlan } from "./files/plan.js";
import {
  emptyFiling,
  isSkipped,
  notAFiling,
  placeIn,
  Refusal,
  WholeRefusal,
} from "./files/refusal.js";
import { checkFileSize, pastLimit, SIZE_LIMITS } from "./files/size-limits.js";
import { Draft, NeedsWholeSource } from "./layouts/draft.js";
import { readDatabase, readSparseDatabase, WANTED_COLUMNS } from "./layouts/sns-database.js";
import { readExportedTables } from "./layouts/sns-exported.js";
import { readTableFiles, readTabular } from "./read-tabular.js";
import type { TableReader } from "./table-reader.js";
import { validateNotice, validate, type ValidatedNotice } from "./validate/filing.js";

export interface ReadOptions {
  /** For text that is not UTF-8 and neither marks nor declares what it is. */
  readonly encoding?: string | undefined;
  readonly scope: Scope;
  /** Reads only the filing that has this `source`, where a zip holds several. */
  readonly entry?: string | undefined;
  /** Takes the ITU's tables, so that they give no notices. */
  readonly tableReader?: TableReader;
}

type Files = readonly [InputFile, ...InputFile[]];

function checkParts(files: readonly InputFile[]): void {
  const parts = files.flatMap((file) => partOf(file.name) ?? []);
  const count = parts[0]?.count ?? 0;
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter(
    (n) => !parts.some(({ index }) => index === n),
  );
  if (missing.length === 0) return;
  const message = `The database has ${count} parts, and part ${missing.join(", ")} is missing. Put all the parts in one folder.`;
  throw new Refusal("missing-part", message);
}

const draftReader = (draft: Draft): TableReader => ({
  access: (database) => readDatabase(database, draft),
  async accessXml(pieces) {
    const { openAccessXml } = await import("./formats/access/xml-export.js");
    await readSparseDatabase(await openAccessXml(pieces, WANTED_COLUMNS), draft);
  },
  exported: (tables) => readExportedTables(tables, draft),
});

async function readFiling(
  form: Exclude<Form, "zip">,
  files: Files,
  beside: readonly InputFile[],
  { encoding, scope, tableReader }: ReadOptions,
): Promise<Filing> {
  /** Pairs a format with a layout. A format with a heavy library is imported when first needed. */
  async function readInto(draft: Draft): Promise<void> {
    const reader = tableReader ?? draftReader(draft);
    if (form === "tables") return readTableFiles(files, beside, encoding, reader);
    if (form === "xml")
      return (await import("./read-xml.js")).readXml(files[0], encoding, draft, reader);
    if (form !== "access") return readTabular(form, files[0], encoding, draft, reader);
    checkParts(files);
    const { withAccess } = await import("./formats/access/database.js");
    return withAccess(files, (database) => reader.access(database));
  }
  const ended: ValidatedNotice[] = [];
  try {
    const draft = new Draft(scope, (notice) => ended.push(validateNotice(notice, scope)));
    await readInto(draft);
    return validate(draft, ended);
  } catch (error) {
    if (!(error instanceof NeedsWholeSource)) throw error;
  }
  ended.length = 0;
  const whole = new Draft(scope);
  await readInto(whole);
  return validate(whole, []);
}

const prefixOf = (source: string): string => posix.join("/", source).replace(/\/$/, "");

/** The sources of a zip that may hold this entry. A zip's only filing has no name, and may be any. */
function plansFor(entry: string | undefined, plans: SourcePlan[]): SourcePlan[] {
  const named = plans.filter(
    ({ form, source }) =>
      entry === prefixOf(source) || (form === "zip" && entry?.startsWith(`${prefixOf(source)}/`)),
  );
  return named.length > 0 || entry ? named : plans;
}

/** A zip that holds one filing is that filing. If it holds more, each is ZIP/ENTRY. */
async function readZip(file: InputFile, options: ReadOptions, depth: number): Promise<Filing[]> {
  if (depth >= SIZE_LIMITS.zipDepth)
    throw pastLimit(`Zips are nested more than ${SIZE_LIMITS.zipDepth} deep`);
  const { withZip } = await import("./files/zip.js");
  return withZip(file, SIZE_LIMITS.zipUnpackedBytes, async (entries) => {
    const { plans, skipped } = planSources([...entries.keys()]);
    const filings = skipped.map(({ path, why }) => emptyFiling(`/${path}`, notAFiling(why).remark));
    const { entry } = options;
    const filesAt = (paths: readonly string[]): InputFile[] =>
      paths.flatMap((path) => entries.get(path) ?? []);
    for (const { form, source, paths } of plansFor(entry, plans)) {
      const beside =
        form === "tables" ? plans.filter((one) => liesBeside(one.form, one.source, paths[0])) : [];
      const prefix = prefixOf(source);
      const inner = { ...options, entry: entry?.slice(prefix.length) };
      const others = filesAt(beside.map((one) => one.source));
      for (const filing of await readSource(form, filesAt(paths), inner, others, depth + 1))
        filings.push({ ...filing, source: prefix + filing.source });
    }
    if (filings.length === 0) throw notAFiling("the zip is empty");
    const [only, ...others] = filings.filter((filing) => !isSkipped(filing));
    if (only !== undefined && others.length === 0) {
      const repeated = only.notices.flatMap(({ sourceRemarks = [] }) => sourceRemarks);
      for (const one of new Set([...only.remarks, ...repeated]))
        one.location = placeIn(only.source.slice(1), one.location);
      only.source = "";
    }
    return filings;
  });
}

/**
 * Reads one source, in any form, through the one validation. The `source` of each filing is what
 * follows the source's own name: nothing, or "/ENTRY" for one of several things in a zip.
 * @param beside The files that may be more of its tables, for a `tableReader` that wants them.
 */
export async function readSource(
  form: Form,
  [first, ...rest]: readonly InputFile[],
  options: ReadOptions,
  beside: readonly InputFile[] = [],
  zipDepth = 0,
): Promise<Filing[]> {
  if (first === undefined) return [];
  try {
    for (const { sizeBytes } of [first, ...rest]) checkFileSize(form, sizeBytes);
    if (form === "zip") return await readZip(first, options, zipDepth);
    return [await readFiling(form, [first, ...rest], beside, options)];
  } catch (error) {
    // If one entry of a zip fails its checksum, no other entry of that download can be trusted.
    if (!(error instanceof Refusal) || (error instanceof WholeRefusal && zipDepth > 0)) throw error;
    return [emptyFiling("", error.remark)];
  }
}
