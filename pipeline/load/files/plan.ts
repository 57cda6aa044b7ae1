import { posix } from "node:path";
import { isTableName } from "../../../schemas/sns-tables.js";
import { compareText } from "../../support/text.js";

/** How a source is read. "text" is a table only if its header plainly says so. */
export type Form = "csv" | "text" | "xlsx" | "xml" | "access" | "csv-tables" | "zip";

/** The files that make up one source. */
export interface SourcePlan {
  /** The path of its file, of the first of its parts, or of the folder of its tables. */
  readonly source: string;
  readonly form: Form;
  readonly paths: readonly string[];
}

export interface Skipped {
  readonly path: string;
  readonly why: string;
}

const FORMS = new Map<string, Form>([
  [".csv", "csv"],
  [".tsv", "csv"],
  [".tab", "text"],
  [".txt", "text"],
  [".xlsx", "xlsx"],
  [".xlsm", "xlsx"],
  [".xml", "xml"],
  [".mdb", "access"],
  [".accdb", "access"],
  [".zip", "zip"],
]);

export const formOf = (path: string): Form | undefined =>
  FORMS.get(posix.extname(path).toLowerCase());

/** Hidden files, the lock files of Office, and what macOS adds to a zip. */
export const isHidden = (name: string): boolean => /^(\.|~\$|__MACOSX$)/.test(name);

function whyUnread(path: string): string {
  const extension = posix.extname(path).toLowerCase();
  if ([".xls", ".xlsb", ".ods"].includes(extension))
    return "to have this workbook read, save it as .xlsx";
  if ([".7z", ".rar", ".gz", ".tar"].includes(extension))
    return "to have this archive read, unpack it";
  return `its extension is none of ${[...FORMS.keys()].join(" ")}`;
}

/** srs3000_part2of4.mdb is part 2 of the 4 that make up srs3000. */
export function partOf(path: string): { whole: string; index: number; count: number } | undefined {
  const [, stem, index, count] =
    /^(.*)part[ _-]?(\d{1,3})[ _-]?of[ _-]?(\d{1,3})\.(?:mdb|accdb)$/i.exec(path) ?? [];
  if (stem === undefined) return undefined;
  const whole = posix.join(
    posix.dirname(`${stem}-`),
    posix.basename(`${stem}of${Number(count)}`).toLowerCase(),
  );
  return { whole, index: Number(index), count: Number(count) };
}

const isTableFile = (path: string): boolean =>
  formOf(path) === "csv" && isTableName(posix.parse(path).name.toLowerCase());

/** Sorts the files of a folder or a zip into sources, by their names alone. Paths use "/". */
export function planSources(paths: readonly string[]): { plans: SourcePlan[]; skipped: Skipped[] } {
  const tableCounts = new Map<string, number>();
  for (const folder of paths.filter(isTableFile).map((path) => posix.dirname(path))) {
    tableCounts.set(folder, (tableCounts.get(folder) ?? 0) + 1);
  }
  const plans = new Map<string, { source: string; form: Form; paths: string[] }>();
  const skipped: Skipped[] = [];
  const add = (key: string, source: string, form: Form, path: string): void => {
    const plan = plans.get(key) ?? { source, form, paths: [] };
    plan.paths.push(path);
    plans.set(key, plan);
  };

  for (const path of paths.toSorted(compareText)) {
    const form = formOf(path);
    const folder = posix.dirname(path);
    // One file called notice.csv may be a flat table. Two such names are a database.
    const isAmongTables = (tableCounts.get(folder) ?? 0) > 1;
    if (path.split("/").some((name) => name !== "." && isHidden(name)))
      skipped.push({ path, why: "it is hidden" });
    else if (form === undefined) skipped.push({ path, why: whyUnread(path) });
    else if (isAmongTables && isTableFile(path)) add(`${folder}/`, folder, "csv-tables", path);
    else
      add(partOf(path)?.whole ?? path, path, isAmongTables && form === "csv" ? "text" : form, path);
  }
  return { plans: [...plans.values()], skipped };
}
