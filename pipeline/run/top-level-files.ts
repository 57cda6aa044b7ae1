import { problemIn, type Problem, type Remark } from "../../schemas/problem.js";
import type { Register } from "../../schemas/register.js";
import type { InputFileRecord } from "../../schemas/result.js";
import type { NetworkEntry, RunRecord } from "../../schemas/run.js";
import { HIDDEN_FOLDER, RESULT_FILES } from "../../schemas/vocabulary.js";
import { PROBLEMS_LISTED, type NetworkSummary } from "../examine/network-summary.js";
import { isSkipped } from "../load/files/refusal.js";
import { isPassing } from "../load/files/source-identity.js";
import { networkKey } from "../register/records.js";
import { countsOfCurrent, statusesIn } from "../register/status.js";
import { lostRecord, readNetworkRecord, readNetworkRows } from "../store/network-record.js";
import type { FileHashes } from "../store/output-folder.js";
import { provenanceOf } from "../store/provenance.js";
import { StagedFile } from "../store/staged-file.js";
import { CannotRunError } from "../support/errors.js";
import { keyOf } from "../support/hash.js";
import { recordKey } from "../support/identity.js";
import { inOrderOfKeys } from "../support/text.js";
import {
  changeRows,
  CSV_HEADERS,
  problemRows,
  rowsWithStatus,
  type CsvName,
} from "../write/csv.js";
import { jsonByLines } from "../write/json.js";
import type { CurrentPart } from "../write/workbook/results.js";
import type { Job } from "./options.js";
import { RunTotals, type FilingOutline, type Totals } from "./run-totals.js";
import type { DoneSource } from "./scheduler.js";

type TopLevelName = keyof typeof RESULT_FILES;

/** Stages the files at the top of the output folder, from sources given in order. */
export class TopLevelFiles {
  readonly #totals = new RunTotals(PROBLEMS_LISTED);
  readonly #staged = new Map<TopLevelName, StagedFile>();
  readonly #tableIds = new Set<string>();
  /** What must wait until the status of every record is known, by folder in lower case. */
  readonly #networks = new Map<
    string,
    { key: string; folder: string } & Pick<NetworkSummary, "source" | "network" | "counts">
  >();
  readonly #sourceProblems: Problem[] = [];
  readonly #inputs: InputFileRecord[] = [];
  readonly #files: Record<string, string> = {};

  constructor(
    private readonly out: string,
    private readonly job: Job,
  ) {}

  /** Whether a fault was met that may pass, such as a locked file. The next run must try again. */
  get hasPassingFault(): boolean {
    return this.#sourceProblems.some(isPassing);
  }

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

  addSource({ source, fault, filings }: DoneSource): void {
    if (fault !== undefined) {
      const message = `${fault.message} Its results are kept from the last run that read it.`;
      this.#addRemark(source.source, { ...fault, message });
    }
    if (!filings.every(isSkipped)) this.#inputs.push(...source.inputs);
    const inputKey = keyOf(source.inputs.map(({ sha256 }) => sha256));
    for (const filing of filings) {
      this.addFiling(filing, source.givenFolder, inputKey);
      for (const done of filing.networks) {
        if (typeof done === "string") this.#addNetwork(done);
        else this.#addRemark(filing.source, done);
      }
    }
  }

  addFiling(filing: FilingOutline, givenFolder: string | undefined, inputKey?: string): void {
    this.#appendProblems(this.#totals.addFiling(filing, givenFolder, inputKey));
  }

  #addRemark(source: string, remark: Remark): void {
    const problems = [problemIn(source, remark)];
    this.#totals.addProblems(problems);
    this.#appendProblems(problems);
  }

  #addNetwork(key: string): void {
    const record = readNetworkRecord(this.out, key) ?? lostRecord(this.out);
    const { summary, folder, files, tables } = record;
    const { source, network, counts } = summary;
    if (this.#networks.has(folder.toLowerCase()))
      throw new CannotRunError(`Two networks would share the folder ${folder}. Rename ${source}.`);
    this.#networks.set(folder.toLowerCase(), { source, network, counts, folder, key });
    this.#totals.addNetwork(summary);
    Object.assign(this.#files, files);

    this.#append("problems", record.problemRows);
    this.#append("sensitivity", record.sensitivityRows);
    const unseen = tables.filter(([id]) => !this.#tableIds.has(id));
    for (const [id] of unseen) this.#tableIds.add(id);
    this.#append("limits", unseen.map(([, text]) => text).join(""));
  }

  /** Writes the rows that give each group's status, and gives what else follows from that. */
  #withStatuses(records: Totals["records"]): { networks: NetworkEntry[]; parts: CurrentPart[] } {
    const parts: CurrentPart[] = [];
    const networks: NetworkEntry[] = [];
    for (const { source, network, counts, folder, key } of this.#networks.values()) {
      const record = records.get(recordKey(source, network)) ?? lostRecord(this.out);
      const { groups, workbook } = readNetworkRows(this.out, key) ?? lostRecord(this.out);
      const { status, superseded_groups } = record;
      const statusOf = statusesIn(record);
      for (const [name, text] of Object.entries(rowsWithStatus(groups, statusOf)))
        this.#append(name as CsvName, text);
      if (status === "current" && workbook !== undefined) {
        const findings = countsOfCurrent(record).groups;
        const ofNetwork = { source, network, networkKey: networkKey(record) };
        parts.push({ ...ofNetwork, findings, rows: workbook, statusOf });
      }
      networks.push({
        source,
        ...network,
        folder,
        groups: counts.groups,
        emissions: counts.emissions,
        derived_groups: counts.derived_groups,
        status,
        ...(superseded_groups && { superseded_groups }),
      });
    }
    return { networks, parts };
  }

  /** Stages the rest, run.json last, and gives every file that the folder is to hold. */
  async finish(): Promise<{ run: RunRecord; files: FileHashes; register: Register }> {
    const { job } = this;
    const totals = this.#totals.finish(job);
    const { register, causes } = totals;
    this.#appendProblems(totals.lastProblems);
    const { networks, parts } = this.#withStatuses(totals.records);
    const changes = register.changes.filter(({ by }) => by.status === "current");
    this.#append("changes", changeRows(changes));
    for (const name of Object.keys(CSV_HEADERS) as CsvName[]) this.#append(name, "");

    const record = {
      ...provenanceOf(job.parameters, this.#inputs),
      formats: job.formats,
      sensitivity: job.sensitivity,
      encoding: job.encoding ?? null,
      confirmed: job.confirmed,
      counts: totals.counts,
      current: totals.current,
      first_errors: totals.problems.filter(({ severity }) => severity === "error"),
      cautions: totals.cautions,
      turning_warnings: totals.turning_warnings,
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
        indexPage({ run: { ...record, files: this.#files }, ...register, causes }),
      );
    }
    for (const [name, file] of this.#staged) this.#files[RESULT_FILES[name]] = file.finish();

    const published = Object.entries(this.#files).filter(
      ([path]) => !path.startsWith(HIDDEN_FOLDER),
    );
    const run = { ...record, files: inOrderOfKeys(Object.fromEntries(published)) };
    this.#file("run").write(jsonByLines(run));
    const files = { ...this.#files, [RESULT_FILES.run]: this.#file("run").finish() };
    return { run, files, register };
  }

  close(): void {
    for (const file of this.#staged.values()) file.close();
  }
}
