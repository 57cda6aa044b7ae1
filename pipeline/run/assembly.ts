import { createHash, type Hash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import type { Filing } from "../../schemas/filing.js";
import { CannotRunError, problemIn, type Remark } from "../../schemas/problem.js";
import type { InputFileRecord } from "../../schemas/result.js";
import type { NetworkEntry, RunRecord } from "../../schemas/run.js";
import { compareText } from "../../schemas/text.js";
import { HIDDEN_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { Bytes } from "../write/bytes.js";
import { CSV_HEADERS, problemRows, type CsvName } from "../write/csv.js";
import { indexPage } from "../write/index-page.js";
import { writeJsonByLines } from "../write/json.js";
import type { Digest } from "./digest.js";
import type { Job } from "./job.js";
import { stagedPath } from "./layout.js";
import type { FileHashes, OutputFolder } from "./output-folder.js";
import { provenanceOf } from "./provenance.js";
import { PROBLEMS_LISTED, Tally } from "./tally.js";

/** How many errors run.json repeats, for the summary and the log. */
const FIRST_ERRORS = 20;

/** Stages the files at the top of the output folder, from sources and networks given in order. */
export class Assembly {
  readonly #tally = new Tally(PROBLEMS_LISTED);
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
    this.#append("problems", problemRows(this.#tally.addFiling(filing, givenFolder)));
  }

  addRemark(source: string, remark: Remark): void {
    const problems = [problemIn(source, remark)];
    this.#tally.addProblems(problems);
    this.#append("problems", problemRows(problems));
  }

  addNetwork({ summary, folder, files, rows, tables }: Digest): void {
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
    this.#tally.addNetwork(summary);
    Object.assign(this.#files, files);

    for (const [name, bytes] of Object.entries(rows)) this.#append(name as CsvName, bytes);
    const unseen = tables.filter(([id]) => !this.#tableIds.has(id));
    for (const [id] of unseen) this.#tableIds.add(id);
    this.#append("limits", unseen.map(([, text]) => text).join(""));
  }

  /** Stages the rest, run.json last, and gives every file that the folder is to hold. */
  finish(): { run: RunRecord; files: FileHashes } {
    const { job } = this;
    this.#tally.checkHasInput();
    this.#append("problems", problemRows(this.#tally.addConfirmations(job.confirmed)));
    for (const name of Object.keys(CSV_HEADERS) as CsvName[]) this.#append(name, "");
    for (const [name, { hash }] of this.#csv) this.#files[RESULT_FILES[name]] = hash.digest("hex");
    this.close();

    const { counts, problems } = this.#tally;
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
