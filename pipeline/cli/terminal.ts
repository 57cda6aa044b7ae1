import type { Parameters } from "../../schemas/parameters.js";
import { PROBLEM_CODES, type Remark } from "../../schemas/problem.js";
import type { Problem } from "../index.js";
import { CannotRunError, errorCodeOf } from "../support/errors.js";
import { ruleWords, changedWords } from "../write/rule-words.js";

/** A file name or a value from a filing may hold control characters, which a terminal would obey. */
export const harmless = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, "\ufffd");

export function print(lines: readonly string[]): void {
  process.stdout.write(`${harmless(lines.join("\n"))}\n`);
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/**
 * Waits until standard output has taken all that was printed. A reader such as `head` may close
 * the pipe before that, which is no fault.
 * @throws CannotRunError if it has not.
 */
export function allPrinted(): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write("", (failure) => {
      const error = process.stdout.errored ?? failure;
      if (!error || errorCodeOf(error) === "EPIPE") resolve();
      else reject(new CannotRunError(`Cannot print: ${String(error)}`));
    });
  });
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
  const place = location === "" || location === `the ${source}` ? source : `${source}, ${location}`;
  return `${severity} ${code}: ${place}: ${message}`;
}

/** The limits, unless they are the usual ones, and the parameters that are not default. */
export function basisLines(parameters: Parameters, changed: readonly string[]): string[] {
  if (changed.length === 0) return [];
  const { subtitle, caveats } = ruleWords(parameters);
  const hasOtherRules = changed.includes("rules") || changed.includes("masks");
  return [
    ...(hasOtherRules
      ? [`  Rules:        ${subtitle}`, ...caveats.map((one) => `                ${one}`)]
      : []),
    `  Not default:  ${changedWords(parameters, changed).join(", ")}`,
  ];
}

export const remarkLine = ({ code, message }: Remark): string =>
  `${PROBLEM_CODES[code]} ${code}: ${message}`;
