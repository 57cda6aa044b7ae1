import { createHash, type Hash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import type { Filing } from "../../schemas/filing.js";
import { problemIn, type Remark } from "../../schemas/problem.js";
import type { InputFileRecord } from "../../schemas/result.js";
import type { NetworkEntry, RunRecord } from "../../schemas/run.js";
import { HIDDEN_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { PROBLEMS_LISTED } from "../examine/network-summary.js";
import type { NetworkRecord } from "../store/network-record.js";
import type { FileHashes, OutputFolder } from "../store/output-folder.js";
import { stagedPath } from "../store/paths.js";
import { provenanceOf } from "../store/provenance.js";
import { CannotRunError } from "../support/errors.js";
import { compareText } from "../support/text.js";
import { Bytes } from "../write/bytes.js";
import { CSV_HEADERS, problemRows, type CsvName } from "../write/csv.js";
import { indexPage } from "../write/index-page.js";
import { writeJsonByLines } from "../write/json.js";
import type { Job } from "./options.js";
import { RunTotals } from "./run-totals.js";

/** How many errors run.json repeats, for the summary and the log. */
const FIRST_ERRORS = 20;

/** Stages the files at the top of the output folder, from sources and networks given in order. */
export class TopLevelFiles {
  readonly #totals = new RunTotals(PROBLEMS_LISTED);
  readonly #csv = new Map<CsvName, { descriptor: number; hash: Hash }>();
  readonly #tableIds = new Set<string>();
  readonly #networks = new Map<string, NetworkEntry>();
  readonly #inputs: InputFileRecord[] = [];
  readonly #files: Record<string, string> = {};

  constructor(
    private readonly folder: OutputFolder,
    private readonly job: Job,
  ) {}

  #append(name: CsvName, rows: string | Uint8Array): void {
    if (name === "sensitivity" && !this.job.sensitivity) return;
    let file = this.#csv.get(name);
    if (file === undefined) {
      const descriptor = openSync(stagedPath(this.folder.path, RESULT_FILES[name]), "w");
      this.#csv.set(name, (file = { descriptor, hash: createHash("sha256") }));
      this.#append(name, `${CSV_HEADERS[name]}\n`);
    }
    writeFileSync(file.descriptor, rows);
    file.hash.update(rows);
  }

  addInputs(inputs: readonly InputFileRecord[]): void {
    this.#inputs.push(...inputs);
  }

  addFiling(filing: Omit<Filing, "notices">, givenFolder: string | undefined): void {
    this.#append("problems", problemRows(this.#totals.addFiling(filing, givenFolder)));
  }

  addRemark(source: string, remark: Remark): void {
    const problems = [problemIn(source, remark)];
    this.#totals.addProblems(problems);
    this.#append("problems", problemRows(problems));
  }

  addNetwork({ summary, folder, files, rows, tables }: NetworkRecord): void {
    const { source, network, counts } = summary;
    if (this.#networks.has(folder.toLowerCase())) {
      throw new CannotRunError(`Two networks would share the folder ${folder}. Rename ${source}.`);
    }
    const entry = {
      source,
      ...network,
      folder,
      groups: counts.groups,
      emissions: counts.emissions,
      derived_groups: counts.derived_groups,
    };
    this.#networks.set(folder.toLowerCase(), entry);
    this.#totals.addNetwork(summary);
    Object.assign(this.#files, files);

    for (const [name, bytes] of Object.entries(rows)) this.#append(name as CsvName, bytes);
    const unseen = tables.filter(([id]) => !this.#tableIds.has(id));
    for (const [id] of unseen) this.#tableIds.add(id);
    this.#append("limits", unseen.map(([, text]) => text).join(""));
  }

  /** Stages the rest, run.json last, and gives every file that the folder is to hold. */
  finish(): { run: RunRecord; files: FileHashes } {
    const { job } = this;
    this.#totals.checkHasInput();
    this.#append("problems", problemRows(this.#totals.addConfirmations(job.confirmed)));
    for (const name of Object.keys(CSV_HEADERS) as CsvName[]) this.#append(name, "");
    for (const [name, { hash }] of this.#csv) this.#files[RESULT_FILES[name]] = hash.digest("hex");
    this.close();

    const { counts, problems } = this.#totals;
    const record = {
      ...provenanceOf(job.parameters, this.#inputs),
      formats: job.formats,
      sensitivity: job.sensitivity,
      encoding: job.encoding ?? null,
      confirmed: job.confirmed,
      counts,
      first_errors: problems.slice(0, Math.min(FIRST_ERRORS, counts.problems.error)),
      networks: [...this.#networks.values()],
    };
    if (job.formats.includes("html")) {
      this.#files[RESULT_FILES.index] = this.folder.stage(
        RESULT_FILES.index,
        indexPage({ ...record, files: this.#files }, problems),
      );
    }
    const published = Object.entries(this.#files).filter(
      ([path]) => !path.startsWith(HIDDEN_FOLDER),
    );
    const run = {
      ...record,
      files: Object.fromEntries(published.sort(([a], [b]) => compareText(a, b))),
    };
    const json = new Bytes();
    writeJsonByLines(run, json.write);
    return {
      run,
      files: {
        ...this.#files,
        [RESULT_FILES.run]: this.folder.stage(RESULT_FILES.run, json.content),
      },
    };
  }

  close(): void {
    const open = [...this.#csv.values()];
    this.#csv.clear();
    for (const { descriptor } of open) closeSync(descriptor);
  }
}
