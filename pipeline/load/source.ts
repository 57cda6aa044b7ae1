import { posix } from "node:path";
import type { Filing } from "../../schemas/filing.js";
import type { Scope } from "../../schemas/parameters.js";
import type { InputFile } from "./files/input-file.js";
import { partOf, planSources, type Form } from "./files/plan.js";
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
import { readDatabase } from "./layouts/sns-database.js";
import { readTableFiles, readTabular } from "./read-tabular.js";
import { validateNotice, validate, type ValidatedNotice } from "./validate/filing.js";

export interface ReadOptions {
  /** For text that is not UTF-8 and neither marks nor declares what it is. */
  readonly encoding?: string | undefined;
  readonly scope: Scope;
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

/** Pairs a format with a layout. A format with a heavy library is imported when first needed. */
async function readInto(
  draft: Draft,
  form: Exclude<Form, "zip">,
  files: Files,
  encoding: string | undefined,
): Promise<void> {
  if (form === "access") {
    checkParts(files);
    const { withAccess } = await import("./formats/access/database.js");
    await withAccess(files, (database) => readDatabase(database, draft));
  } else if (form === "xml") {
    await (await import("./read-xml.js")).readXml(files[0], encoding, draft);
  } else if (form === "tables") {
    await readTableFiles(files, encoding, draft);
  } else {
    await readTabular(form, files[0], encoding, draft);
  }
}

async function readFiling(
  form: Exclude<Form, "zip">,
  files: Files,
  { encoding, scope }: ReadOptions,
): Promise<Filing> {
  const ended: ValidatedNotice[] = [];
  try {
    const draft = new Draft(scope, (notice) => ended.push(validateNotice(notice, scope)));
    await readInto(draft, form, files, encoding);
    return validate(draft, ended);
  } catch (error) {
    if (!(error instanceof NeedsWholeSource)) throw error;
  }
  ended.length = 0;
  const whole = new Draft(scope);
  await readInto(whole, form, files, encoding);
  return validate(whole, []);
}

/** A zip that holds one filing is that filing. If it holds more, each is ZIP/ENTRY. */
async function readZip(file: InputFile, options: ReadOptions, depth: number): Promise<Filing[]> {
  if (depth >= SIZE_LIMITS.zipDepth)
    throw pastLimit(`Zips are nested more than ${SIZE_LIMITS.zipDepth} deep`);
  const { withZip } = await import("./files/zip.js");
  return withZip(file, SIZE_LIMITS.zipUnpackedBytes, async (entries) => {
    const { plans, skipped } = planSources([...entries.keys()]);
    const filings = skipped.map(({ path, why }) => emptyFiling(`/${path}`, notAFiling(why).remark));
    for (const plan of plans) {
      const files = plan.paths.flatMap((path) => entries.get(path) ?? []);
      const prefix = posix.join("/", plan.source).replace(/\/$/, "");
      for (const filing of await readSource(plan.form, files, options, depth + 1)) {
        filings.push({ ...filing, source: prefix + filing.source });
      }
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
 */
export async function readSource(
  form: Form,
  [first, ...rest]: readonly InputFile[],
  options: ReadOptions,
  zipDepth = 0,
): Promise<Filing[]> {
  if (first === undefined) return [];
  try {
    for (const { sizeBytes } of [first, ...rest]) checkFileSize(form, sizeBytes);
    if (form === "zip") return await readZip(first, options, zipDepth);
    return [await readFiling(form, [first, ...rest], options)];
  } catch (error) {
    // One entry that fails its check casts doubt on the whole download.
    if (!(error instanceof Refusal) || (error instanceof WholeRefusal && zipDepth > 0)) throw error;
    return [emptyFiling("", error.remark)];
  }
}
