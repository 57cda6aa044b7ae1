import type { Remark } from "../../schemas/problem.js";
import type { Unread } from "../load/files/discover.js";
import { isPassing, type HashedSource } from "../load/files/source-identity.js";
import type { StoredSource } from "../store/cache.js";
import type { OutputFolder } from "../store/output-folder.js";
import { CannotRunError } from "../support/errors.js";
import { compareText } from "../support/text.js";

/** A source of the last run that cannot be read tonight, with the error that says so. */
export interface KeptSource extends StoredSource {
  readonly fault: Remark;
}

const isUnder = (name: string, outer: string): boolean =>
  name === outer || name.startsWith(`${outer}/`);

export function cannotKeep(source: string, { message }: Remark): CannotRunError {
  return new CannotRunError(
    `${source}: ${message} Its earlier results cannot be carried into this run, since aesim, its cache, the encoding or the rules ` +
      `have changed, so the result folder is left as it was. To run without that input, move it away.`,
  );
}

/** Lets an input that is locked or out of reach keep the results that the last run gave it. */
export class EarlierResults {
  constructor(
    private readonly folder: OutputFolder,
    private readonly readingKey: string,
  ) {}

  /**
   * What the last run read at this name, which may be a file, a folder or a part of a source.
   * @throws CannotRunError if it cannot be opened, and has results that cannot be kept.
   */
  at(name: string, fault: Remark): KeptSource[] {
    const { memory, lastRun } = this.folder;
    if (memory.readingKey !== this.readingKey) {
      const hasResults = lastRun?.networks.some(({ source }) => isUnder(source, name));
      // A worker may fail every night, and must not hold up the other inputs for good.
      if (hasResults && fault.code !== "worker-failed") throw cannotKeep(name, fault);
      return [];
    }
    const message = `${fault.message.replace(" is missing from the results:", " was not read:")} Its results are kept from the last run that read it.`;
    return (memory.sources ?? [])
      .filter(
        ({ source, inputs }) => isUnder(source, name) || inputs.some(({ file }) => file === name),
      )
      .filter(({ filings }) => filings.some(({ noticesRead }) => noticesRead > 0))
      .map((source) => ({ ...source, fault: { ...fault, message } }));
  }

  /** The sources, with those of the last run in place of what cannot be opened. */
  filledIn(sources: readonly (HashedSource | Unread)[]): (HashedSource | KeptSource | Unread)[] {
    const kept = new Map<string, KeptSource>();
    const others = sources.filter((one) => {
      const own = "remark" in one && isPassing(one.remark) ? this.at(one.source, one.remark) : [];
      for (const source of own)
        kept.set(source.source, { ...source, givenFolder: one.givenFolder });
      return own.length === 0;
    });
    return [...others.filter(({ source }) => !kept.has(source)), ...kept.values()].sort((a, b) =>
      compareText(a.source, b.source),
    );
  }
}
