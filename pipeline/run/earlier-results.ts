import { sep } from "node:path";
import type { Remark } from "../../schemas/problem.js";
import type { Unread } from "../load/files/discover.js";
import { placeIn } from "../load/files/refusal.js";
import { isPassing, type HashedSource } from "../load/files/source-identity.js";
import type { StoredSource } from "../store/cache.js";
import type { OutputFolder } from "../store/output-folder.js";
import { CannotRunError } from "../support/errors.js";
import { compareText } from "../support/text.js";

/** A source of the last run that cannot be read tonight, with the error that says so. */
export interface KeptSource extends StoredSource {
  readonly fault: Remark;
}

const isUnder = (path: string, outer: string, separator = "/"): boolean =>
  path === outer || path.startsWith(outer + separator);

const diskPathsOf = (one: HashedSource | Unread): string[] =>
  "remark" in one ? [] : one.files.map(({ diskPath }) => diskPath);

export function cannotKeep(
  source: string,
  { message, location, code }: Remark,
  why = "aesim, its cache, the encoding or the rules have changed",
): CannotRunError {
  return new CannotRunError(
    `${placeIn(source, location)}: ${message} Its earlier results cannot be carried into this run, since ${why}, ` +
      `so the result folder is left as it was. To run without that input, move it away.`,
    { code },
  );
}

/** Lets an input that is locked or out of reach keep the results that the last run gave it. */
export class EarlierResults {
  readonly #present: ReadonlySet<string>;

  constructor(
    private readonly folder: OutputFolder,
    private readonly readingKey: string,
    private readonly sources: readonly (HashedSource | Unread)[],
  ) {
    this.#present = new Set(sources.flatMap(diskPathsOf));
  }

  /**
   * The last run's sources at this path on the disk or, failing that, under this name. The path
   * comes first because a source's name changes with the other inputs that can be seen.
   */
  #storedAt({ source: name, diskPath: path }: Unread): StoredSource[] {
    const stored = (this.folder.memory.sources ?? []).filter(({ filings }) =>
      filings.some(({ noticesRead }) => noticesRead > 0),
    );
    const there = stored.filter((one) =>
      diskPathsOf(one).some((own) => path !== undefined && isUnder(own, path, sep)),
    );
    if (there.length > 0) return there;
    return stored.filter(
      (one) =>
        (isUnder(one.source, name) || one.inputs.some(({ file }) => file === name)) &&
        !diskPathsOf(one).some((own) => this.#present.has(own)),
    );
  }

  /**
   * What the last run read at this place, which may be a file, a folder or a part of a source.
   * @throws CannotRunError if it cannot be opened, and has results that cannot be kept.
   */
  at(unread: Unread): KeptSource[] {
    const { memory, lastRun } = this.folder;
    const { source: name, remark: fault } = unread;
    const stored = this.#storedAt(unread);
    if (memory.readingKey === this.readingKey) return stored.map((one) => ({ ...one, fault }));
    const hasResults =
      stored.length > 0 || lastRun?.networks.some(({ source }) => isUnder(source, name));
    // A worker may fail every night, and must not hold up the other inputs for good.
    if (hasResults && fault.code !== "worker-failed") throw cannotKeep(name, fault);
    return [];
  }

  /** The sources, with those of the last run in place of what cannot be opened. */
  filledIn(): (HashedSource | KeptSource | Unread)[] {
    const kept = new Map<string, KeptSource>();
    const rest = this.sources.filter((one) => {
      const own = "remark" in one && isPassing(one.remark) ? this.at(one) : [];
      for (const source of own)
        kept.set(source.source, { ...source, givenFolder: one.givenFolder });
      return own.length === 0;
    });
    // Where a source of several files is kept, those that can still be opened are not read alone.
    const keptPaths = new Set([...kept.values()].flatMap(diskPathsOf));
    const others = rest.filter((one) =>
      "remark" in one
        ? !kept.has(one.source)
        : !diskPathsOf(one).some((path) => keptPaths.has(path)),
    );
    for (const { source } of others) {
      const namesake = kept.get(source);
      if (namesake) throw cannotKeep(source, namesake.fault, "another input now has its name");
    }
    return [...others, ...kept.values()].sort((a, b) => compareText(a.source, b.source));
  }
}
