import type { FarLobeOf } from "../../../schemas/far-lobe.js";
import { SEVERITIES, type Problem, type Severity } from "../../../schemas/problem.js";
import type { NetworkResult } from "../../../schemas/result.js";
import type { RunRecord } from "../../../schemas/run.js";
import type { Status } from "../../../schemas/vocabulary.js";
import { ownProblems } from "../../problems/subject.js";
import { packRows, rowsOfGroups, type PackedRows } from "./packed-rows.js";
import { casesOf, derivedRows, emissionRows, limitsRows, scheduleRows } from "./result-rows.js";
import type { GroupRow, SharedRow } from "./result-rows.js";
import { DERIVED, EMISSIONS, GROUPS, LIMITS, PROBLEMS, scheduleTable } from "./result-tables.js";
import { summarySheet, type CurrentNetwork } from "./summary.js";
import { tableSheets, type Table } from "./table-sheets.js";
import { xlsxStream } from "./xlsx.js";

type Section = "groups" | "emissions" | "schedule" | "limits" | "derived" | Severity;

/** What results.xlsx needs of one network. It is stored, so it holds only plain data. */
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

const ownGroup = ({ group }: GroupRow): string => group.grp_id;
const groupsOfCase = ({ groupIds }: SharedRow): readonly string[] => groupIds;

export function workbookPartOf(
  result: NetworkResult,
  farLobeOf: FarLobeOf = () => null,
): WorkbookPart {
  const { groups, cases } = casesOf(result, farLobeOf);
  const schedule = scheduleTable(result.parameters);
  return {
    groups: packRows(GROUPS.columns, groups, ownGroup),
    emissions: packRows(EMISSIONS.columns, groups.flatMap(emissionRows), ownGroup),
    schedule: packRows(schedule.columns, cases.flatMap(scheduleRows), groupsOfCase),
    limits: packRows(LIMITS.columns, cases.flatMap(limitsRows), groupsOfCase),
    derived: packRows(DERIVED.columns, groups.flatMap(derivedRows), ownGroup),
    ...problemSections(ownProblems(result.problems), result.network.sat_name),
  };
}

/** A record that is current, though some of its groups may not be. */
export interface CurrentPart extends CurrentNetwork {
  readonly rows: WorkbookPart;
  readonly statusOf: (grp_id: string) => Status;
}

interface WorkbookContent {
  readonly run: Omit<RunRecord, "files">;
  readonly parts: readonly CurrentPart[];
  /** The problems that belong to no one network. */
  readonly problems: readonly Problem[];
}

/**
 * The bytes of results.xlsx, as a stream.
 * @param mostRows In one sheet, if fewer than Excel allows.
 */
export function resultsWorkbook(
  { run, parts, problems }: WorkbookContent,
  mostRows?: number,
): AsyncIterable<Uint8Array> {
  const sections = (section: Section): PackedRows[] =>
    parts.map(({ rows, statusOf }) =>
      rowsOfGroups(rows[section], (id) => statusOf(id) === "current"),
    );
  const ofSources = problemSections(problems);
  const tables: [Table, PackedRows[]][] = [
    [GROUPS, sections("groups")],
    [EMISSIONS, sections("emissions")],
    [scheduleTable(run.parameters), sections("schedule")],
    [LIMITS, sections("limits")],
    [DERIVED, sections("derived")],
    [PROBLEMS, SEVERITIES.flatMap((severity) => [ofSources[severity], ...sections(severity)])],
  ];
  const sheets = tables.flatMap(([table, rows]) => tableSheets(table, rows, mostRows));
  const names = sheets.map(({ name }) => name);
  return xlsxStream([summarySheet(run, parts, names), ...sheets]);
}
