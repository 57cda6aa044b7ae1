import { join } from "node:path";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import type { Changes, NetworkResult, RunRecord } from "../index.js";
import { counted } from "../support/text.js";
import { table7Lines, table8Lines } from "./tables.js";
import { basisLines, note2Lines, problemCountWords, problemLine, scopeLines } from "./terminal.js";

const ERRORS_SHOWN = 10;

export function summaryLines(run: RunRecord): string[] {
  const { counts, first_errors, non_default_parameters: changed } = run;
  const { groups, emissions } = counts;
  const unshown = counts.problems.error - ERRORS_SHOWN;
  const isAssumed = run.parameters.singleEmission === "assume";
  return [
    ...scopeLines(counts, run.parameters),
    `  Findings:     ${groups.favourable} favourable, ${groups.unfavourable} unfavourable, ${groups["not-examined"]} not examined; ${counted(counts.derived_groups, "derived group")}`,
    `  Emissions:    ${emissions.pass} pass, ${emissions.fail} fail, ${emissions["not-examined"]} not examined`,
    ...note2Lines(counts),
    ...(isAssumed ? ["  Note 2:       assumed where it is not confirmed"] : []),
    ...basisLines(run.parameters, changed),
    ...(run.sensitivity
      ? [
          `  Sensitivity:  ${counted(counts.turned_emissions, "outcome")} would turn under another reading`,
        ]
      : []),
    `  Problems:     ${problemCountWords(counts)}`,
    ...first_errors.slice(0, ERRORS_SHOWN).map((problem) => `    ${problemLine(problem)}`),
    ...(unshown > 0 ? [`    and ${unshown} more in ${RESULT_FILES.problems}`] : []),
  ];
}

/** Tables 7 and 8 of a network, with each Table 7 once. */
export function networkLines({ network, groups, tables }: NetworkResult): string[] {
  const unshown = new Map(tables.map((table) => [table.table_id, table]));
  return groups.flatMap((group) => {
    const table = unshown.get(group.table_id ?? "");
    unshown.delete(group.table_id ?? "");
    const name = `${network.sat_name || network.ntc_id}, group ${group.grp_id}`;
    return [
      ...(table === undefined
        ? []
        : ["", `Table 7 of ${name}, at ${table.frequency_ghz} GHz`, ...table7Lines(table)]),
      "",
      `Table 8 of ${name}: ${group.finding}`,
      ...table8Lines(group.emissions),
    ];
  });
}

export function whereLine(out: string, { formats }: RunRecord): string {
  return `Results are in ${out}: start with ${join(out, formats.includes("html") ? RESULT_FILES.index : RESULT_FILES.findings)}`;
}

export function changesLine(changes: Changes): string {
  const { parameters, errorsAdded } = changes;
  const some = (count: number, noun: string, words: string): string | false =>
    count > 0 && `${counted(count, noun)} ${words}`;
  const turned = changes.isComparable
    ? `${counted(changes.findingsTurned, "finding")} turned`
    : "its results were incomplete or edited";
  const parts = [
    parameters.length > 0 && `${parameters.join(", ")} changed`,
    changes.filesChanged > 0 && turned,
    some(changes.emissionsMoved, "emission", "moved"),
    some(changes.limitsMoved, "group", "with another P_j"),
    some(changes.groupsAdded, "group", "added"),
    some(changes.groupsGone, "group", "gone"),
    some(Math.abs(errorsAdded), "error", errorsAdded > 0 ? "more" : "fewer"),
    some(changes.filesChanged, "file", "changed"),
    some(changes.filesRestored, "file", "restored"),
    some(changes.editsSetAside, "edited file", "kept in .aesim/replaced"),
  ].filter((part) => part !== false);
  return `Since the last run: ${parts.join(", ") || "nothing changed"}.`;
}
