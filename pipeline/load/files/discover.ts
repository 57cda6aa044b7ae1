import { existsSync, lstatSync, statSync, type Stats } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { Remark } from "../../../schemas/problem.js";
import { HIDDEN_FOLDER, NETWORKS_FOLDER, RESULT_FILES } from "../../../schemas/vocabulary.js";
import { onDisk, shownName } from "../../support/disk-names.js";
import { CannotRunError, errorCodeOf, remedyFor } from "../../support/errors.js";
import { append, listsBy } from "../../support/lists.js";
import { realPath } from "../../support/real-path.js";
import { compareText } from "../../support/text.js";
import { formOf, mayBeUnrelated, partOf, planSources, whyPassedOver, type Form } from "./plan.js";
import { notAFiling, Refusal, unreadable } from "./refusal.js";
import { isPattern, namesIn, pathsMatching } from "./wildcards.js";

export interface FoundFile {
  /** As results name it: relative to the folder given. */
  readonly name: string;
  readonly diskPath: string;
}

interface Named {
  readonly source: string;
  /** The folder, as the user gave it, under which it was found. */
  readonly givenFolder?: string;
}

/** A source to read. */
export interface FoundSource extends Named {
  readonly form: Form;
  readonly files: readonly FoundFile[];
  /** The user named this very file, so it is an error if it is no filing. */
  readonly isNamed: boolean;
}

/** A file or folder that is skipped or cannot be opened, with the remark that says why. */
export interface Unread extends Named {
  readonly remark: Remark;
  /** Where the file or folder lies. */
  readonly diskPath?: string;
}

export type Found = FoundSource | Unread;

const LISTED_SKIPS = 10;

/** @param skipped Why each file in the folder was not read. */
export function noFilingIn(
  folder: string,
  skipped: readonly { source: string; message: string }[],
): CannotRunError {
  const lines = skipped
    .slice(0, LISTED_SKIPS)
    .map((one) => `${shownName(one.source)}: ${one.message}`);
  if (skipped.length > LISTED_SKIPS) lines.push(`and ${skipped.length - LISTED_SKIPS} more`);
  const why = `${folder} holds no filing that can be opened. If it is a share, check that it is mounted.`;
  return new CannotRunError([why, ...lines].join("\n  "), { field: "paths" });
}

/** What was found, and the folder that its names are relative to. */
interface Rooted {
  readonly found: Found;
  readonly root: string;
  /** How many folders of the root go in front of its name. */
  depth: number;
}

const RESULT_NAMES: readonly string[] = [...Object.values(RESULT_FILES), NETWORKS_FOLDER];

function statOrError(path: string): Stats | Error {
  try {
    return statSync(onDisk(path));
  } catch (error) {
    return error as Error;
  }
}

/** Whether it is a link that leads nowhere, under a name that no filing has. */
function isIdleLink(name: string, error: Error): boolean {
  const form = formOf(name);
  const leadsNowhere = ["ENOENT", "ELOOP", "ENOTDIR"].includes(errorCodeOf(error) ?? "");
  return leadsNowhere && (form === undefined || mayBeUnrelated(form));
}

/** Lists the files under a folder, and what is not worth opening. */
function walk(
  root: string,
  isExcluded: (real: string) => boolean,
): { names: string[]; unread: Unread[] } {
  const names: string[] = [];
  const unread: Unread[] = [];
  const skip = (source: string, why: string): number =>
    unread.push({ source, remark: notAFiling(why).remark });

  function visit(folder: string, prefix: string, ancestors: readonly string[]): void {
    const entries = namesIn(folder);
    const holdsResults = [[HIDDEN_FOLDER], [RESULT_FILES.findings, RESULT_FILES.limits]].some(
      (signs) => [RESULT_FILES.run, ...signs].every((name) => entries.includes(name)),
    );
    for (const entry of entries) {
      const [path, name] = [join(folder, entry), prefix + entry];
      const real = realPath(path);
      if (isExcluded(real) || entry === HIDDEN_FOLDER) continue;
      const [stats, why] = [statOrError(path), whyPassedOver(entry)];
      if (holdsResults && RESULT_NAMES.includes(entry))
        skip(name, "it is a result of an earlier run");
      else if (why !== undefined) skip(name, why);
      else if (stats instanceof Error && isIdleLink(entry, stats))
        skip(name, "it is a link that leads nowhere");
      else if (stats instanceof Error) unread.push({ source: name, remark: unreadable(stats) });
      else if (stats.isFile()) names.push(name);
      else if (!stats.isDirectory()) skip(name, "it is neither a file nor a folder");
      else if (ancestors.includes(real)) skip(name, "it links to a folder that holds it");
      else {
        try {
          visit(path, `${name}/`, [...ancestors, real]);
        } catch (error) {
          unread.push({ source: name, remark: unreadable(error) });
        }
      }
    }
  }
  visit(root, "", [root]);
  return { names, unread };
}

function planned(root: string, names: readonly string[], isNamed: boolean): Found[] {
  const { plans, skipped } = planSources(names);
  return [
    ...plans.map(({ source, form, paths }) => ({
      source,
      form,
      files: paths.map((name) => ({ name, diskPath: join(root, name) })),
      isNamed: isNamed && !mayBeUnrelated(form),
    })),
    ...skipped.map(({ path, why }) => {
      const refusal = isNamed
        ? new Refusal("unrecognised-file", `Not read: ${why}.`)
        : notAFiling(why);
      return { source: path, remark: refusal.remark };
    }),
  ];
}

/** One part of a split database stands for all the parts beside it. */
function withOtherParts(folder: string, names: readonly string[]): string[] {
  const wholes = new Set(names.flatMap((name) => partOf(name)?.whole ?? []));
  const beside = wholes.size === 0 ? [] : namesIn(folder);
  const parts = beside.filter((name) => wholes.has(partOf(name)?.whole ?? ""));
  return [...new Set([...names, ...parts])];
}

/** The root of a drive or of a share ends in a separator, after which no folder comes. */
const foldersOf = (root: string): string[] =>
  (root.endsWith(sep) ? root.slice(0, -1) : root).split(sep);

const prefixOf = ({ root, depth }: Rooted): string =>
  depth === 0 ? "" : `${foldersOf(root).slice(-depth).join("/")}/`;
const nameOf = (one: Rooted): string => (prefixOf(one) + one.found.source).replace(/\/\.$/, "");
const diskPathOf = ({ root, found }: Rooted): string => join(root, found.source);

/** Puts folders in front of names that two inputs share, until they differ. */
function withDistinctNames(all: readonly Rooted[]): Found[] {
  for (let clashing = all; clashing.length > 0;) {
    const shared = [...listsBy(all, nameOf).values()].filter((alike) => alike.length > 1);
    clashing = shared.flat().filter(({ root, depth }) => depth < foldersOf(root).length);
    for (const one of clashing) one.depth++;
  }
  return all.map((one) => {
    const [found, source] = [one.found, shownName(nameOf(one))];
    if ("remark" in found) return { ...found, source, diskPath: diskPathOf(one) };
    const files = found.files.map((file) => ({
      ...file,
      name: shownName(prefixOf(one) + file.name),
    }));
    return { ...found, source, files };
  });
}

function checkNotOutput(path: string, real: string, out: string): void {
  const [first = ""] = relative(out, real).split(sep);
  const isResult = RESULT_NAMES.includes(first) && existsSync(join(out, HIDDEN_FOLDER));
  if (first === "" || first === HIDDEN_FOLDER || isResult) {
    throw new CannotRunError(
      `${path} is the output folder or a result in it, which is never read. Give another --out.`,
    );
  }
}

function unusable(path: string, error: unknown): CannotRunError {
  if (error instanceof CannotRunError) return error;
  const code = errorCodeOf(error) ?? "";
  const cause = code === "ENOENT" ? "does not exist" : `cannot be read (${code})`;
  return new CannotRunError(
    `The input ${path} ${cause}. ${remedyFor(error, "Check the path, and that its share is mounted.")}`,
    { cause: error, code: "unreadable-file" },
  );
}

/** The path itself or, if it has wildcards, all that it matches. */
function expanded(path: string, isExcluded: (real: string) => boolean): string[] {
  try {
    if (!isPattern(path)) return [path];
    const matches = pathsMatching(path).filter((one) => !isExcluded(realPath(one)));
    if (matches.length > 0) return matches;
    throw new CannotRunError(
      `Nothing matches the input ${path}. Check the path, and that its share is mounted.`,
    );
  } catch (error) {
    throw unusable(path, error);
  }
}

/** A file's name as its folder lists it. Windows also opens it in another case, or by a short name. */
const listedName = (path: string, real: string): string =>
  basename(lstatSync(onDisk(path)).isSymbolicLink() ? path : real);

/**
 * Finds the sources under files and folders, in an order that depends on their names alone.
 * @param own What the run itself writes, which is never read: its output folder, then the rest.
 * @throws CannotRunError if a path is missing, or is a folder with nothing to read.
 */
export function discover(
  given: string | readonly string[],
  own: { out?: string; others?: readonly string[] } = {},
): Found[] {
  const paths = [given].flat().filter((path: unknown) => path !== undefined);
  if (paths.length === 0) throw new CannotRunError("No input was given. Name a file or a folder.");
  const out = own.out === undefined ? undefined : realPath(own.out);
  const excluded = new Set([out, ...(own.others ?? []).map(realPath)]);
  const isExcluded = (real: string): boolean => excluded.has(real);
  const all: Rooted[] = [];
  const namedFiles = new Map<string, string[]>();

  for (const path of paths.flatMap((one) => expanded(one, isExcluded))) {
    try {
      const real = realPath(path);
      const stats = statSync(onDisk(path));
      if (out !== undefined) checkNotOutput(path, real, out);
      if (stats.isFile()) {
        append(namedFiles, realPath(dirname(path)), listedName(path, real));
        continue;
      }
      if (!stats.isDirectory())
        throw new CannotRunError(
          `The input ${path} is a pipe or a device. Save it as a file first.`,
        );
      const { names, unread } = walk(real, isExcluded);
      const found = [...unread, ...planned(real, names, false)];
      if (found.every((one) => "remark" in one)) {
        const skipped = found.map(({ source, remark }) => ({ source, ...remark }));
        throw noFilingIn(path, skipped);
      }
      for (const one of found)
        all.push({ found: { ...one, givenFolder: path }, root: real, depth: 0 });
    } catch (error) {
      throw unusable(path, error);
    }
  }
  for (const [root, names] of namedFiles)
    for (const found of planned(root, withOtherParts(root, names), true))
      all.push({ found, root, depth: 0 });

  // What two of the paths both lead to is read once, under the name from the outer folder.
  all.sort(
    (a, b) =>
      compareText(b.root, a.root) || Number("files" in a.found) - Number("files" in b.found),
  );
  const once = new Map(all.map((one) => [diskPathOf(one), one]));
  return withDistinctNames([...once.values()]).sort((a, b) => compareText(a.source, b.source));
}
