import { problemIn, type Problem, type Remark } from "../../schemas/problem.js";
import type { InputFileRecord } from "../../schemas/result.js";
import type { NetworkEntry, RunRecord } from "../../schemas/run.js";
import { HIDDEN_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { PROBLEMS_LISTED, type NetworkSummary } from "../examine/network-summary.js";
import { groupChanges } from "../register/status.js";
import type { NetworkRecord } from "../store/network-record.js";
import type { FileHashes } from "../store/output-folder.js";
import { provenanceOf } from "../store/provenance.js";
import { StagedFile } from "../store/staged-file.js";
import { CannotRunError } from "../support/errors.js";
import { recordKey } from "../support/identity.js";
import { compareText } from "../support/text.js";
import { changeRows, CSV_HEADERS, problemRows, type CsvName } from "../write/csv.js";
import { jsonByLines } from "../write/json.js";
import type { WorkbookPart } from "../write/workbook/results.js";
import type { Job } from "./options.js";
import { RunTotals, type FilingOutline, type Totals } from "./run-totals.js";

type TopLevelName = keyof typeof RESULT_FILES;

/** Stages the files at the top of the output folder, from sources and networks given in order. */
export class TopLevelFiles {
  readonly #totals = new RunTotals(PROBLEMS_LISTED);
  readonly #staged = new Map<TopLevelName, StagedFile>();
  readonly #tableIds = new Set<string>();
  /** What must wait until the status of every record is known, by folder in lower case. */
  readonly #networks = new Map<
    string,
    Pick<NetworkRecord, "folder" | "findings" | "workbook"> &
      Pick<NetworkSummary, "source" | "network" | "counts">
  >();
  readonly #sourceProblems: Problem[] = [];
  readonly #inputs: InputFileRecord[] = [];
  readonly #files: Record<string, string> = {};

  constructor(
    private readonly out: string,
    private readonly job: Job,
  ) {}

  #file(name: TopLevelName): StagedFile {
    let file = this.#staged.get(name);
    if (file === undefined) {
      this.#staged.set(name, (file = new StagedFile(this.out, RESULT_FILES[name])));
      if (name in CSV_HEADERS) file.write(`${CSV_HEADERS[name as CsvName]}\n`);
    }
    return file;
  }

  #append(name: CsvName, rows: string): void {
    if (name !== "sensitivity" || this.job.sensitivity) this.#file(name).write(rows);
  }

  #appendProblems(problems: readonly Problem[]): void {
    this.#append("problems", problemRows(problems));
    for (const problem of problems) this.#sourceProblems.push(problem);
  }

  addInputs(inputs: readonly InputFileRecord[]): void {
    this.#inputs.push(...inputs);
  }

  addFiling(filing: FilingOutline, givenFolder: string | undefined): void {
    this.#appendProblems(this.#totals.addFiling(filing, givenFolder));
  }

  addRemark(source: string, remark: Remark): void {
    const problems = [problemIn(source, remark)];
    this.#totals.addProblems(problems);
    this.#appendProblems(problems);
  }

  addNetwork({ summary, folder, files, rows, findings, workbook, tables }: NetworkRecord): void {
    const { source, network, counts } = summary;
    if (this.#networks.has(folder.toLowerCase())) {
      throw new CannotRunError(`Two networks would share the folder ${folder}. Rename ${source}.`);
    }
    this.#networks.set(folder.toLowerCase(), {
      source,
      network,
      counts,
      folder,
      findings,
      workbook,
    });
    this.#totals.addNetwork(summary);
    Object.assign(this.#files, files);

    for (const [name, text] of Object.entries(rows)) this.#append(name as CsvName, text);
    const unseen = tables.filter(([id]) => !this.#tableIds.has(id));
    for (const [id] of unseen) this.#tableIds.add(id);
    this.#append("limits", unseen.map(([, text]) => text).join(""));
  }

  /** Stages the rest, run.json last, and gives every file that the folder is to hold. */
  async finish(): Promise<{ run: RunRecord; files: FileHashes; records: Totals["records"] }> {
    const { job } = this;
    const { counts, current, problems, cautions, causes, records, lastProblems } =
      this.#totals.finish(job.confirmed);
    this.#appendProblems(lastProblems);
    const parts: WorkbookPart[] = [];
    const networks = [...this.#networks.values()].map(
      ({ source, network, counts: own, folder, findings, workbook }): NetworkEntry => {
        const status = records.get(recordKey(source, network))?.status ?? "current";
        this.#append("findings", findings[status]);
        if (status === "current" && workbook !== undefined) parts.push(workbook);
        return {
          source,
          ...network,
          folder,
          groups: own.groups,
          emissions: own.emissions,
          derived_groups: own.derived_groups,
          status,
        };
      },
    );
    const changes = groupChanges([...records.values()]);
    this.#append("changes", changeRows(changes));
    for (const name of Object.keys(CSV_HEADERS) as CsvName[]) this.#append(name, "");

    const record = {
      ...provenanceOf(job.parameters, this.#inputs),
      formats: job.formats,
      sensitivity: job.sensitivity,
      encoding: job.encoding ?? null,
      confirmed: job.confirmed,
      counts,
      current,
      first_errors: problems.filter(({ severity }) => severity === "error"),
      cautions,
      networks,
    };
    if (job.formats.includes("xlsx")) {
      const { resultsWorkbook } = await import("../write/workbook/results.js");
      const content = { run: record, parts, problems: this.#sourceProblems };
      for await (const bytes of resultsWorkbook(content)) this.#file("workbook").write(bytes);
    }
    if (job.formats.includes("html")) {
      const { indexPage } = await import("../write/index/page.js");
      this.#file("index").write(
        indexPage({
          run: { ...record, files: this.#files },
          records: [...records.values()],
          changes,
          causes,
        }),
      );
    }
    for (const [name, file] of this.#staged) this.#files[RESULT_FILES[name]] = file.finish();

    const published = Object.entries(this.#files).filter(
      ([path]) => !path.startsWith(HIDDEN_FOLDER),
    );
    const run = {
      ...record,
      files: Object.fromEntries(published.sort(([a], [b]) => compareText(a, b))),
    };
    this.#file("run").write(jsonByLines(run));
    return {
      run,
      files: { ...this.#files, [RESULT_FILES.run]: this.#file("run").finish() },
      records,
    };
  }

  close(): void {
    for (const file of this.#staged.values()) file.close();
  }
}
