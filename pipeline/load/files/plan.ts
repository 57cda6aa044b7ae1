import { dirname, posix } from "node:path";
import { listsBy } from "../../support/lists.js";
import { compareText } from "../../support/text.js";
import { tablesAmong } from "./table-sets.js";

/** How a source is read. "tables" are the ITU's, each in a file of any tabular format. */
export type Form =
  | "csv"
  | "text"
  | "text-beside-tables"
  | "workbook"
  | "workbook-beside-tables"
  | "xml"
  | "access"
  | "tables"
  | "zip";

/** Whether a file of this form is a filing only if its header plainly says so. */
export const mayBeUnrelated = (form: Form): boolean =>
  form === "text" || form.endsWith("-beside-tables");

/** Whether a file of this form and path may be one more table of the database that has `tablePath`. */
export const liesBeside = (form: Form, path: string, tablePath = ""): boolean =>
  form.endsWith("-beside-tables") && dirname(path) === dirname(tablePath);

/** The files that make up one source. */
export interface SourcePlan {
  /** The path of its file, of the first of its parts, or of the folder of its tables. */
  readonly source: string;
  readonly form: Form;
  readonly paths: readonly string[];
}

interface Skipped {
  readonly path: string;
  readonly why: string;
}

const FORMS = new Map<string, Form>([
  [".csv", "csv"],
  [".tsv", "csv"],
  [".tab", "text"],
  [".txt", "text"],
  [".xlsx", "workbook"],
  [".xlsm", "workbook"],
  [".xlsb", "workbook"],
  [".xls", "workbook"],
  [".ods", "workbook"],
  [".xml", "xml"],
  [".mdb", "access"],
  [".accdb", "access"],
  [".zip", "zip"],
]);

export const formOf = (path: string): Form | undefined =>
  FORMS.get(posix.extname(path).toLowerCase());

/** Why a file or a folder of this name is never looked into, if that is so. */
export function whyPassedOver(name: string): string | undefined {
  // The lock files of Office, and the folder that macOS adds to a zip, count as hidden.
  if (/^(\.|~\$|__MACOSX$)/.test(name)) return "it is hidden";
  if (/^([#@]recycle|\$recycle\.bin|recycler)$/i.test(name)) return "it is a recycle bin";
  return /^(#snapshot|@eaDir|System Volume Information|lost\+found)$/.test(name)
    ? "it is the disk's own folder"
    : undefined;
}

function whyUnread(path: string): string {
  const extension = posix.extname(path).toLowerCase();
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

/** The tabular forms. Where one table was exported in several, the first of these is read. */
const TABULAR: readonly (Form | undefined)[] = ["csv", "text", "workbook"];

function planFolder(folder: string, paths: readonly string[], skipped: Skipped[]): SourcePlan[] {
  const tabular = TABULAR.flatMap((form) => paths.filter((path) => formOf(path) === form));
  const stemOf = (path: string): string => posix.parse(path).name;
  // notice.csv and grp.csv are a database that lacks tables. notice.txt and geo.xlsx need not be.
  const csvStems = paths.filter((path) => formOf(path) === "csv").map(stemOf);
  const matches = tablesAmong(tabular.map(stemOf), tablesAmong(csvStems).some(Boolean) ? 2 : 3);
  const isBesideTables = matches.some((match) => match !== undefined);
  const plans = new Map<string, { source: string; form: Form; paths: string[] }>();
  const add = (key: string, source: string, form: Form, path: string): void => {
    const plan = plans.get(key) ?? { source, form, paths: [] };
    plan.paths.push(path);
    plans.set(key, plan);
  };

  const tablePaths = new Map<string, string>();
  tabular.forEach((path, i) => {
    const [match, form = "csv"] = [matches[i], formOf(path)];
    if (match === undefined) {
      const beside = form === "workbook" ? "workbook-beside-tables" : "text-beside-tables";
      add(path, path, isBesideTables ? beside : form, path);
      return;
    }
    const { set, table } = match;
    const first = tablePaths.get(`${set}/${table}`);
    if (first === undefined) {
      tablePaths.set(`${set}/${table}`, path);
      add(`${set}/`, set === "*" ? folder : posix.join(folder, set), "tables", path);
    } else {
      skipped.push({ path, why: `the table ${table} is read from ${posix.basename(first)}` });
    }
  });
  for (const path of paths) {
    const form = formOf(path);
    if (form === undefined) skipped.push({ path, why: whyUnread(path) });
    else if (!TABULAR.includes(form)) add(partOf(path)?.whole ?? path, path, form, path);
  }
  return [...plans.values()];
}

/** Sorts the files of a folder or a zip into sources, by their names alone. Paths use "/". */
export function planSources(paths: readonly string[]): { plans: SourcePlan[]; skipped: Skipped[] } {
  const skipped: Skipped[] = [];
  const visible = paths.toSorted(compareText).filter((path) => {
    const names = path.split("/").filter((name) => name !== ".");
    const why = names.map(whyPassedOver).find((one) => one !== undefined);
    if (why !== undefined) skipped.push({ path, why });
    return why === undefined;
  });
  const plans = [...listsBy(visible, (path) => posix.dirname(path))].flatMap(([folder, own]) =>
    planFolder(folder, own, skipped),
  );
  return {
    plans: plans.sort((a, b) => compareText(a.source, b.source)),
    skipped: skipped.sort((a, b) => compareText(a.path, b.path)),
  };
}
