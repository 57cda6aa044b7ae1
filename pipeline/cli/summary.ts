import { join } from "node:path";
import type { FarLobeOf } from "../../schemas/far-lobe.js";
import type { Parameters } from "../../schemas/parameters.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import type { ChangedGroup, Changes, GroupName, RunReport } from "../../schemas/reports.js";
import type { NetworkResult, Problem, RunRecord } from "../index.js";
import { findingIfConfirmed } from "../itu/s2158-power.js";
import { reasonsByGroup } from "../problems/turning.js";
import { counted } from "../support/text.js";
import {
  amendmentWords,
  currentWords,
  farLobeWords,
  findingCountWords,
  HOW_TO_CONFIRM,
  inWords,
  notCurrentWords,
  outOfScopeWords,
  otherWarnings,
  problemCountWords,
  sourceWords,
  turningWords,
  warnedWords,
} from "../write/result-words.js";
import { table7Lines, table8Lines } from "./tables.js";
import { basisLines, problemLine } from "./terminal.js";

type Report = Pick<RunRecord, "counts" | "current"> & Partial<Pick<RunRecord, "turning_warnings">>;

const LISTED = 10;
const WARNINGS_LISTED = 5;

const listedProblem = (problem: Problem): string => `    ${problemLine(problem)}`;

/** The first few warnings that can turn a finding. */
function warningLines({ current, turning_warnings: all = [] }: Report): string[] {
  const words = warnedWords(current);
  return [
    ...(words === null ? [] : [`  ${words}${all.length > 0 ? ":" : "."}`]),
    ...all.slice(0, WARNINGS_LISTED).map(listedProblem),
    ...(all.length > WARNINGS_LISTED ? [`    and more in ${RESULT_FILES.problems}`] : []),
  ];
}

/** What is current: its scope and its findings. */
export function findingLines(report: Report, parameters: Parameters): string[] {
  const { counts, current } = report;
  const { emissions, unconfirmed_emissions: unconfirmed } = current;
  const left = outOfScopeWords(current.out_of_scope, parameters);
  return [
    `${currentWords(current, " in scope")}, from ${counted(counts.sources, "source")}${current.latest_wic_no && `, up to BR IFIC ${current.latest_wic_no}`}.`,
    ...notCurrentWords(report).map(
      ([label, words]) => `  ${`${label}:`.padEnd(14)}${words}, not counted here`,
    ),
    left !== "" && `  Out of scope: ${left}`,
    ...warningLines(report),
    `  Findings:     ${findingCountWords(current.groups)}; ${counted(current.derived_groups, "derived group")}`,
    unconfirmed > 0 && `  If confirmed: ${findingCountWords(current.groups_if_confirmed)}`,
    `  Emissions:    ${emissions.pass} pass, ${emissions.fail} fail, ${emissions["not-examined"]} not examined`,
    unconfirmed > 0 &&
      `  Note 2:       ${counted(unconfirmed, "narrow emission")} not examined for want of a confirmation.`,
    unconfirmed > 0 && `                ${HOW_TO_CONFIRM}`,
    parameters.singleEmission === "assume" && "  Note 2:       assumed where it is not confirmed",
  ].filter((line) => line !== false);
}

export function summaryLines(run: RunRecord): string[] {
  const { counts, current, first_errors } = run;
  const unshown = counts.problems.error - LISTED;
  return [
    ...findingLines(run, run.parameters),
    ...basisLines(run.parameters, run.non_default_parameters),
    run.sensitivity &&
      `  Sensitivity:  ${counted(current.turned_emissions, "outcome")} would turn under another reading`,
    `  Problems:     ${problemCountWords(counts.problems)}`,
    ...first_errors.slice(0, LISTED).map(listedProblem),
    unshown > 0 && `    and ${unshown} more in ${RESULT_FILES.problems}`,
    ...otherWarnings(run, run.turning_warnings.slice(0, WARNINGS_LISTED)).map(listedProblem),
  ].filter((line) => line !== false);
}

const GROUPS_NAMED = 20;

function groupLines<Group extends GroupName>(
  title: string,
  groups: readonly Group[],
  more: (group: Group) => string = () => "",
): string[] {
  if (groups.length === 0) return [];
  const line = (one: Group): string =>
    `    ${one.sat_name || one.ntc_id}, group ${one.grp_id}, in ${one.source}${more(one)}`;
  const unnamed = groups.length - GROUPS_NAMED;
  return [
    `  ${title}: ${counted(groups.length, "group")}`,
    ...groups.slice(0, GROUPS_NAMED).map(line),
    ...(unnamed > 0 ? [`    and ${unnamed} more, which --json lists`] : []),
  ];
}

function changeWords({ change, previous_finding, finding, amendment }: ChangedGroup): string {
  const was = change === "amended" ? "still" : `${inWords(previous_finding ?? "no finding")} ->`;
  return `: ${was} ${inWords(finding ?? "gone")}${amendment ? `; ${amendmentWords(amendment)}` : ""}`;
}

/** Lists start with what is unfavourable or has begun to fail, and end with what is gone. */
function urgency({ finding, amendment }: ChangedGroup): number {
  const hasNewFail = amendment?.emissions.some(
    (one) => one.outcome === "fail" && one.previous_outcome !== "fail",
  );
  return (hasNewFail ?? finding === "unfavourable") ? 0 : finding === null ? 2 : 1;
}

/** The groups that have changed since the last run. New ones are named only if unfavourable. */
export function changedLines(report: RunReport, namesNew: boolean): string[] {
  const changes = report.groupChanges
    .filter(({ change }) => change !== "new")
    .sort((a, b) => urgency(a) - urgency(b));
  const turned = changes.filter(({ change }) => change !== "amended");
  const amended = changes.filter(({ change }) => change === "amended");
  return [
    ...groupLines("Corrected by this version of aesim", report.corrected ?? [], changeWords),
    ...groupLines("Newly unfavourable", namesNew ? report.newlyUnfavourable : []),
    ...groupLines("Turned or gone", turned, changeWords),
    ...groupLines("Amended", amended, changeWords),
    ...groupLines(
      "Note 2 must be confirmed again",
      changes.filter(({ needs_confirmation }) => needs_confirmation),
      ({ ntc_id }) => `: the earlier letter does not pass to it. Its ntc_id is ${ntc_id}`,
    ),
  ];
}

/** Tables 7 and 8 of a network, with each Table 7 once. */
export function networkLines(result: NetworkResult, farLobeOf: FarLobeOf): string[] {
  const { source, network, groups, tables } = result;
  const reasons = reasonsByGroup(result);
  const unshown = new Map(tables.map((table) => [table.table_id, table]));
  const where = ` (${sourceWords(source, network)})`;
  return groups.flatMap((group) => {
    const table = unshown.get(group.table_id ?? "");
    unshown.delete(group.table_id ?? "");
    const ifConfirmed = findingIfConfirmed(group.emissions);
    const lobe = farLobeOf(group);
    const name = `${network.sat_name || network.ntc_id}, group ${group.grp_id}`;
    return [
      ...(table === undefined
        ? []
        : ["", `Table 7 of ${name}, at ${table.frequency_ghz} GHz${where}`, ...table7Lines(table)]),
      ...(lobe === null ? [] : ["", `Warning on Table 7 of ${name}. ${farLobeWords(lobe)}`]),
      "",
      ...(reasons.get(group) ?? []).map(turningWords),
      `Table 8 of ${name}: ${group.finding}${ifConfirmed === group.finding ? "" : `, and ${ifConfirmed} if Note 2 is confirmed`}${where}`,
      ...table8Lines(group.emissions),
    ];
  });
}

export function whereLine(out: string, { formats }: RunRecord): string {
  return `Results are in ${out}: start with ${join(out, formats.includes("html") ? RESULT_FILES.index : RESULT_FILES.findings)}`;
}

export function changesLine(changes: Changes, newlyUnfavourable: number): string {
  const { parameters, errorsAdded } = changes;
  const some = (count: number, noun: string, words: string): string | false =>
    count > 0 && `${counted(count, noun)} ${words}`;
  const parts = [
    parameters.length > 0 && `${parameters.join(", ")} changed`,
    (changes.filesChanged > 0 || changes.findingsTurned > 0) &&
      `${counted(changes.findingsTurned, "finding")} turned`,
    some(newlyUnfavourable, "group", "newly unfavourable"),
    some(changes.limitsMoved, "group", "with another P_j"),
    some(changes.groupsAdded, "group", "added"),
    some(changes.groupsAmended ?? 0, "group", "amended"),
    some(changes.groupsGone, "group", "gone"),
    some(Math.abs(errorsAdded), "error", errorsAdded > 0 ? "more" : "fewer"),
    some(changes.filesRestored, "file", "restored"),
    some(changes.editsSetAside, "edited file", "kept in .aesim/replaced"),
  ].filter((part) => part !== false);
  return `Since the last run: ${parts.join(", ") || "nothing changed"}.`;
}
