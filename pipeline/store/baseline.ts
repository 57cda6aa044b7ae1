import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { GroupBrief, HeldGroup, NamedRecord } from "../../schemas/register.js";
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

/** Each record stands once, with its groups. */
interface Stored extends Omit<Baseline, "current"> {
  readonly records: readonly (NamedRecord & {
    groups: (GroupBrief & Pick<HeldGroup, "forebears">)[];
  })[];
}

function read(path: string): Baseline | null | undefined {
  const stored = readSealed(path, LAYOUT) as Stored | null | undefined;
  if (!stored) return stored;
  const { records, parameters, ...rest } = stored;
  const current = records.flatMap(({ groups, ...record }) =>
    groups.map((group) => ({ record, group, forebears: group.forebears })),
  );
  return { ...rest, parameters: completeParameters(parameters), current };
}

function storedForm({ current, ...rest }: Baseline): Stored {
  const records = [...listsBy(current, ({ record }) => record)].map(
    ([{ source, network, inputKey }, own]) => ({
      source,
      network,
      inputKey,
      groups: own.map(
        ({ group: { grp_id, finding, table_id, derived_grp_id, emissions }, forebears }) => ({
          grp_id,
          finding,
          table_id,
          derived_grp_id,
          emissions,
          forebears,
        }),
      ),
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
  /** The file that holds what `last` gave. */
  #readFrom: string | undefined;

  constructor(private readonly folder: OutputFolder) {
    this.#hidden = hiddenPaths(folder.path);
    this.isUnreported = existsSync(this.#hidden.unreported);
  }

  #unreadable(path: string): CannotRunError {
    return new CannotRunError(
      `${path} cannot be read, so what has changed since the last run cannot be told. Unless you can restore it from a backup, run once with --force, which counts every group as new.`,
    );
  }

  /** Someone may have saved a CSV file from Excel, and each result.json has the same. */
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
   * Null if no run has finished here. A folder of an earlier release, or one that has lost its
   * hidden files, has it in its results.
   * @throws CannotRunError naming the file, if it cannot be read.
   */
  last(): Baseline | null {
    const path = this.isUnreported ? this.#hidden.unreported : this.#hidden.baseline;
    const stored = read(path);
    if (stored !== undefined) {
      this.#readFrom = path;
      return stored;
    }
    if (this.isUnreported) throw this.#unreadable(path);
    const run = this.folder.lastRun;
    if (run !== undefined) {
      const groups = storedGroups(this.#groupsOf(run));
      return baselineOf(
        run,
        groups.filter(({ status }) => status === "current"),
      );
    }
    if (this.folder.hasHeldResults || existsSync(path))
      throw this.#unreadable(join(this.folder.path, RESULT_FILES.run));
    return null;
  }

  /** To be called before any result is changed. `last` holds until `moveOn` is called. */
  prepare(last: Baseline | null, next: Baseline): void {
    const { baseline, unreported } = this.#hidden;
    if (this.#readFrom === baseline) renameWhenFree(baseline, unreported);
    else if (this.#readFrom === undefined) write(unreported, last);
    write(baseline, next);
  }

  /** To be called once the changes have been reported. */
  moveOn(): void {
    rmSync(this.#hidden.unreported, { force: true });
  }
}
