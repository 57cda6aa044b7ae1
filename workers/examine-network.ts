import { writeFileSync } from "node:fs";
import { farLobesIn } from "../pipeline/examine/far-lobes.js";
import { PROBLEMS_LISTED, summaryOf } from "../pipeline/examine/network-summary.js";
import { examineNotice, type ExaminationSettings } from "../pipeline/examine/network.js";
import { about, ownProblems } from "../pipeline/problems/subject.js";
import { Cache, type StoredNotice } from "../pipeline/store/cache.js";
import { writeNetworkRecord, type NetworkRecord } from "../pipeline/store/network-record.js";
import { folderNameOf, resultJsonPath, stagedPath } from "../pipeline/store/paths.js";
import type { Provenance } from "../pipeline/store/provenance.js";
import { sha256 } from "../pipeline/support/hash.js";
import { groupCsvRows, limitRows, problemRows, sensitivityRows } from "../pipeline/write/csv.js";
import { asStored, jsonByLines } from "../pipeline/write/json.js";
import type { WorkbookPart } from "../pipeline/write/workbook/results.js";
import { problemIn, remark } from "../schemas/problem.js";
import type { NetworkResult } from "../schemas/result.js";
import { NETWORKS_FOLDER, type Format } from "../schemas/vocabulary.js";

interface Task {
  readonly settings: ExaminationSettings;
  readonly cacheFolder: string;
  readonly sourceKey: string;
  readonly stored: StoredNotice;
  readonly provenance: Provenance;
  readonly formats: readonly Format[];
  readonly out: string;
  /** What the network's record is stored under. */
  readonly key: string;
}

type Stage = (name: string, content: string | Buffer) => void;

/** Stages the publications. A warning about the PDF's font is added to the result's problems. */
async function publish(
  result: NetworkResult,
  formats: readonly Format[],
  stage: Stage,
): Promise<void> {
  const { publicationFiles } = await import("../pipeline/review/render-publication.js");
  const { html, pdf, missing } = await publicationFiles(result, formats);
  if (html !== undefined) stage("publication.html", html);
  if (pdf !== undefined) stage("publication.pdf", pdf);
  if (missing.length === 0) return;
  const message =
    `the PDF's font cannot print ${missing.slice(0, 20).join(" ")}, which ` +
    `publication.pdf shows as code points such as [U+4E2D]. Print publication.html, or file a name in Latin letters.`;
  const warning = about({ ntc_id: result.network.ntc_id }, remark("missing-glyph", message));
  result.problems.push(problemIn(result.source, warning));
}

/** Examines a notice, stages its files and stores its record. False if the cache has lost it. */
export async function examine(task: Task): Promise<boolean> {
  const { settings, formats, out } = task;
  const notice = new Cache(task.cacheFolder).notice(task.sourceKey, task.stored);
  if (notice === undefined) return false;
  const result: NetworkResult = { ...task.provenance, ...examineNotice(notice, settings) };
  const folder = folderNameOf(settings.source, notice);
  const files: Record<string, string> = {};
  const stageAt: Stage = (path, content) => {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    writeFileSync(stagedPath(out, path), bytes);
    files[path] = sha256(bytes);
  };
  const stage: Stage = (name, content) => {
    stageAt(`${NETWORKS_FOLDER}/${folder}/${name}`, content);
  };

  if (formats.includes("html") || formats.includes("pdf")) await publish(result, formats, stage);
  if (formats.includes("xml")) {
    const { derivedXml, resultXml } = await import("../pipeline/write/xml.js");
    stage("result.xml", resultXml(result));
    stage("derived.xml", derivedXml(result));
  }
  stageAt(resultJsonPath(folder, formats.includes("json")), jsonByLines(asStored(result)));

  const record: NetworkRecord = {
    summary: summaryOf(result, settings.confirmed, PROBLEMS_LISTED),
    folder,
    files,
    problemRows: problemRows(ownProblems(result.problems)),
    sensitivityRows: sensitivityRows(result),
    tables: result.tables.map((table) => [table.table_id, limitRows(table)]),
  };
  const groups = result.groups.map((group) => groupCsvRows(result, group));
  let workbook: WorkbookPart | undefined;
  if (formats.includes("xlsx")) {
    const { workbookPartOf } = await import("../pipeline/write/workbook/results.js");
    workbook = workbookPartOf(result, farLobesIn(result));
  }
  writeNetworkRecord(out, task.key, record, { groups, workbook });
  return true;
}
