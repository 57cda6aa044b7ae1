import type { Parameters } from "../../../schemas/parameters.js";
import type { EmissionResult, StationResult } from "../../../schemas/result.js";
import type { Finding } from "../../../schemas/vocabulary.js";
import { listed } from "../../support/text.js";
import { patternWords, sensitivityWords } from "../result-words.js";
import { strong, type Span } from "./document.js";

// How the publication's sections all write the same things.

/** Item 13A. */
export const VERDICTS: Readonly<Record<Finding, string>> = {
  favourable: "A- favourable",
  unfavourable: "N- unfavourable",
  "not-examined": "not examined",
};

export const FINDING_TEXT: Readonly<Record<Finding, readonly Span[]>> = {
  favourable: [{ text: VERDICTS.favourable }],
  unfavourable: [{ text: VERDICTS.unfavourable, style: "alarm" }],
  "not-examined": [strong(VERDICTS["not-examined"])],
};

export const SUPERSEDED: Span = { text: "Superseded", style: "alarm" };

/** Marks an outcome that another reading turns. */
export const TURNS = "†";

export const turnMark = (emissions: readonly EmissionResult[]): string =>
  emissions.some((one) => sensitivityWords(one) !== null) ? ` ${TURNS}` : "";

/** "emission 2", "emissions 1, 3 and 5–9". */
export function emissionNumbers(emissions: readonly EmissionResult[]): string {
  const runs: string[][] = [];
  for (const { seq_no } of emissions) {
    const last = runs.at(-1)?.at(-1) ?? "";
    if (/^\d+$/.test(last) && seq_no === String(Number(last) + 1)) runs.at(-1)?.push(seq_no);
    else runs.push([seq_no]);
  }
  const numbers = runs.flatMap((run) =>
    run.length > 3 ? `${run[0] ?? ""}–${run.at(-1) ?? ""}` : run,
  );
  return `emission${emissions.length === 1 ? "" : "s"} ${listed(numbers)}`;
}

/** The name of the gain table that was applied to a station, if one was. */
export function gainTableOf(
  { examined_as: name }: StationResult,
  { patterns, relativePatterns, scanPatterns }: Parameters,
): string | undefined {
  const all = [patterns, relativePatterns, scanPatterns];
  return name !== null && all.some((tables) => Object.hasOwn(tables, name)) ? name : undefined;
}

/** "37.5 dBi, REC-580-6". */
export function antennaWords(station: StationResult, parameters: Parameters): string {
  const table = gainTableOf(station, parameters);
  const pattern = table === undefined ? patternWords(station) : `gain table ${table}`;
  return [station.gain === null ? "" : `${station.gain} dBi`, pattern].filter(Boolean).join(", ");
}

export const testWords = ({ passRule }: Parameters): string =>
  passRule === "literal" ? "P_max > P_j > P_min" : "P_j > P_min";
