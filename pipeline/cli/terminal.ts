import type { Parameters } from "../../schemas/parameters.js";
import { OUT_OF_SCOPE_REASONS } from "../../schemas/vocabulary.js";
import type { Counts, Problem } from "../index.js";
import { total } from "../support/counts.js";
import { counted } from "../support/text.js";
import { ruleWords, changedWords } from "../write/rule-words.js";
import { HOW_TO_CONFIRM } from "../write/wording.js";

/** A file name or a value from a filing may hold control characters, which a terminal would obey. */
export const harmless = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, "\ufffd");

export function print(lines: readonly string[]): void {
  process.stdout.write(`${harmless(lines.join("\n"))}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Columns that are aligned right, but for those listed in `left`. */
export function columns(
  rows: readonly (readonly string[])[],
  left: readonly number[] = [],
): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const padded = (cell: string, i: number): string =>
    left.includes(i) ? cell.padEnd(widths[i] ?? 0) : cell.padStart(widths[i] ?? 0);
  return rows.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd());
}

export function problemLine({ severity, code, source, location, message }: Problem): string {
  return `${severity} ${code}: ${source}${location === "" ? "" : `, ${location}`}: ${message}`;
}

export function problemCountWords({ problems }: Counts): string {
  return `${counted(problems.error, "error")}, ${counted(problems.warning, "warning")}, ${problems.info} info`;
}

/** What was read, and what was left out of scope. */
export function scopeLines(counts: Counts, parameters: Parameters): string[] {
  const groups = total(counts.groups);
  const left = OUT_OF_SCOPE_REASONS.filter((why) => counts.out_of_scope[why] > 0).map(
    (why) => `${counts.out_of_scope[why]} ${ruleWords(parameters).outOfScope[why]}`,
  );
  return [
    `${counted(groups, "group")} in scope in ${counted(counts.networks, "network")}, from ${counted(counts.sources, "source")}.`,
    ...(left.length === 0 ? [] : [`  Out of scope: ${left.join(", ")}`]),
  ];
}

export function note2Lines({ unconfirmed_emissions: count }: Counts): string[] {
  if (count === 0) return [];
  return [
    `  Note 2:       ${counted(count, "narrow emission")} not examined for want of a confirmation.`,
    `                ${HOW_TO_CONFIRM}`,
  ];
}

/** The limits, unless they are the usual ones, and the parameters that are not default. */
export function basisLines(parameters: Parameters, changed: readonly string[]): string[] {
  const { subtitle, cautions } = ruleWords(parameters);
  const hasOtherRules = changed.includes("rules") || changed.includes("masks");
  return [
    ...(hasOtherRules
      ? [`  Rules:        ${subtitle}`, ...cautions.map((one) => `                ${one}`)]
      : []),
    ...(changed.length > 0
      ? [`  Not default:  ${changedWords(parameters, changed).join(", ")}`]
      : []),
  ];
}
