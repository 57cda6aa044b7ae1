import { SEVERITIES, type Problem, type Severity } from "../../../schemas/problem.js";
import type { NetworkResult } from "../../../schemas/result.js";
import type { RunRecord } from "../../../schemas/run.js";
import {
  casesOf,
  derivedRows,
  emissionRows,
  findingRows,
  limitsRows,
  scheduleRows,
} from "./result-rows.js";
import { DERIVED, EMISSIONS, GROUPS, LIMITS, PROBLEMS, scheduleTable } from "./result-tables.js";
import { packRows, type PackedRows } from "./rows.js";
import { summarySheet } from "./summary.js";
import { tableSheets, type Table } from "./table-sheets.js";
import { writeXlsx, type Sheet } from "./xlsx.js";

type Section = "groups" | "emissions" | "schedule" | "limits" | "derived" | Severity;

/** What results.xlsx needs of one network. It is stored, so it holds only plain data and bytes. */
export type WorkbookPart = Readonly<Record<Section, PackedRows>>;

function problemSections(
  problems: readonly Problem[],
  sat_name?: string,
): Record<Severity, PackedRows> {
  const of = (severity: Severity): PackedRows =>
    packRows(
      PROBLEMS.columns,
      problems.filter((one) => one.severity === severity).map((one) => ({ ...one, sat_name })),
    );
  return { error: of("error"), warning: of("warning"), info: of("info") };
}

export function workbookPartOf(result: NetworkResult): WorkbookPart {
  const { groups, cases } = casesOf(result);
  return {
    groups: packRows(GROUPS.columns, findingRows(groups)),
    emissions: packRows(EMISSIONS.columns, emissionRows(groups)),
    schedule: packRows(scheduleTable(result.parameters).columns, scheduleRows(cases)),
    limits: packRows(LIMITS.columns, limitsRows(cases)),
    derived: packRows(DERIVED.columns, derivedRows(groups)),
    ...problemSections(result.problems, result.network.sat_name),
  };
}

export interface WorkbookContent {
  readonly run: Omit<RunRecord, "files">;
  /** Those of the networks that are current, in the order of `run.networks`. */
  readonly parts: readonly WorkbookPart[];
  /** The problems that belong to no one network. */
  readonly problems: readonly Problem[];
}

/** @param mostRows In one sheet, if fewer than Excel allows. */
export function writeResultsWorkbook(
  { run, parts, problems }: WorkbookContent,
  write: (bytes: Uint8Array) => void,
  mostRows?: number,
): void {
  const sections = (section: Section): PackedRows[] => parts.map((part) => part[section]);
  const ofSources = problemSections(problems);
  const tables: [Table, PackedRows[]][] = [
    [GROUPS, sections("groups")],
    [EMISSIONS, sections("emissions")],
    [scheduleTable(run.parameters), sections("schedule")],
    [LIMITS, sections("limits")],
    [DERIVED, sections("derived")],
    [PROBLEMS, SEVERITIES.flatMap((severity) => [ofSources[severity], ...sections(severity)])],
  ];
  const sheets: Sheet[] = tables.flatMap(([table, rows]) => tableSheets(table, rows, mostRows));
  const names = sheets.map(({ name }) => name);
  writeXlsx([summarySheet(run, names), ...sheets], write);
}
