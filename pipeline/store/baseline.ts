import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { GroupBrief, NamedRecord } from "../../schemas/register.js";
import type { NetworkResult } from "../../schemas/result.js";
import type { NetworkEntry, StoredRun } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { groupSummary } from "../examine/network-summary.js";
import { completeParameters } from "../examine/parameters.js";
import { baselineOf, type Baseline } from "../register/since-last-run.js";
import { CannotRunError } from "../support/errors.js";
import { listsBy } from "../support/lists.js";
import { ownCsvRecords } from "./csv-records.js";
import type { OutputFolder } from "./output-folder.js";
import { hiddenPaths, resultJsonPath } from "./paths.js";
import { flush, readSealed, renameWhenFree, writeSealed } from "./safe-files.js";
import { groupsInCsv, storedGroups, type GroupsByNetwork } from "./stored-groups.js";

/** Names the layout of the file. Another layout needs another name, and a way to read this one. */
const LAYOUT = "baseline 1";

/** The file has each record once, with its groups. `forebears` is its released name for `replaces`. */
interface Stored extends Omit<Baseline, "current"> {
  readonly records: readonly (NamedRecord & {
    groups: (GroupBrief & { forebears?: readonly string[]; isOutdated?: boolean })[];
  })[];
}

function read(path: string): Baseline | null | undefined {
  const stored = readSealed(path, LAYOUT) as Stored | null | undefined;
  if (!stored) return stored;
  const { records, parameters, ...rest } = stored;
  const current = records.flatMap(({ groups, ...record }) =>
    groups.map(({ forebears, isOutdated, ...group }) => ({
      record,
      group,
      replaces: forebears,
      isOutdated,
    })),
  );
  return { ...rest, parameters: completeParameters(parameters), current };
}

function storedForm({ current, ...rest }: Baseline): Stored {
  const records = [...listsBy(current, ({ record }) => record)].map(
    ([{ source, network, inputKey }, own]) => ({
      source,
      network,
      inputKey,
      groups: own.map(({ group, replaces: forebears, isOutdated }) => {
        const { grp_id, finding, table_id, derived_grp_id, emissions } = group;
        return { grp_id, finding, table_id, derived_grp_id, emissions, forebears, isOutdated };
      }),
    }),
  );
  return { ...rest, records };
}

function write(path: string, baseline: Baseline | null): void {
  writeSealed(path, LAYOUT, baseline && storedForm(baseline));
  flush(path);
}

/**
 * What a run compares with: the findings of the last run that reported its changes.
 *
 * Before a run changes any result, it sets that baseline aside as "unreported", and it removes the
 * file only once it has reported. So whenever a run is stopped, the next finds the same changes.
 */
export class BaselineFiles {
  /** An earlier run may have changed the results, and has not reported that. */
  readonly isUnreported: boolean;
  readonly #hidden: ReturnType<typeof hiddenPaths>;
  /** The baseline that `last` found in a file. */
  #stored: Baseline | null | undefined;

  constructor(private readonly folder: OutputFolder) {
    this.#hidden = hiddenPaths(folder.path);
    this.isUnreported = existsSync(this.#hidden.unreported);
  }

  #unreadable(path: string): CannotRunError {
    return new CannotRunError(
      `${path} cannot be read, so what has changed since the last run cannot be told. Unless you can restore it from a backup, run once with --force, which counts every group as new.`,
    );
  }

  /** The groups in the CSV files or, if someone has saved one from Excel, in each result.json. */
  #groupsOf(run: StoredRun): GroupsByNetwork {
    const [findings, emissions] = [RESULT_FILES.findings, RESULT_FILES.emissions].map((name) =>
      this.folder.lastResult(name),
    );
    if (findings && emissions)
      return groupsInCsv(run.networks, ownCsvRecords(findings), ownCsvRecords(emissions));
    const fromJson = ({ folder }: NetworkEntry): GroupBrief[] => {
      const json = this.folder.lastResult(resultJsonPath(folder, run.formats.includes("json")));
      if (json !== undefined)
        return (JSON.parse(json.toString()) as NetworkResult).groups.map(groupSummary);
      throw this.#unreadable(
        join(this.folder.path, RESULT_FILES[findings ? "emissions" : "findings"]),
      );
    };
    return new Map(run.networks.map((entry) => [entry, fromJson(entry)]));
  }

  /**
   * The last baseline, or null if no run has finished here. For a folder of an early release, or
   * one that has lost its hidden files, it is worked out from the results.
   * @throws CannotRunError naming the file, if it cannot be read.
   */
  last(): Baseline | null {
    const path = this.isUnreported ? this.#hidden.unreported : this.#hidden.baseline;
    this.#stored = read(path);
    if (this.#stored !== undefined) return this.#stored;
    if (this.isUnreported) throw this.#unreadable(path);
    const run = this.folder.lastRun;
    if (run !== undefined) {
      const current = storedGroups(this.#groupsOf(run)).filter((one) => one.status === "current");
      return baselineOf(run, current);
    }
    if (this.folder.hasHeldResults || existsSync(path))
      throw this.#unreadable(join(this.folder.path, RESULT_FILES.run));
    return null;
  }

  /** To be called before any result is changed. `last` holds until `moveOn` is called. */
  prepare(last: Baseline | null, next: Baseline): void {
    const { baseline, unreported } = this.#hidden;
    if (last !== this.#stored) write(unreported, last);
    else if (!this.isUnreported) renameWhenFree(baseline, unreported);
    write(baseline, next);
  }

  /** To be called once the changes have been reported. */
  moveOn(): void {
    rmSync(this.#hidden.unreported, { force: true });
  }
}
