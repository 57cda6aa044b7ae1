import type { Parameters } from "../../../schemas/parameters.js";
import type { EmissionResult, LimitRow } from "../../../schemas/result.js";
import { powerRanges, wasCompared } from "../../itu/s2158-power.js";
import { listsBy } from "../../support/lists.js";
import { filed, typeset } from "../numbers.js";
import {
  altitudeScale,
  altitudeStrip,
  MARKS,
  STRIP_WIDTH_PT,
  type Standing,
} from "../plots/altitude-strip.js";
import { reasonWords, sensitivityWords, table8Words } from "../result-words.js";
import type { Case } from "./cases.js";
import { NONE, note, prose, strong, type Block, type Column, type Span } from "./document.js";
import { emissionNumbers, testWords, turnMark, TURNS } from "./items.js";

export const filedNumber = (value: number | null): string =>
  value === null ? NONE : typeset(filed(value));

/** How an emission stands at each altitude. */
function standingsOf(
  emission: EmissionResult,
  rows: readonly LimitRow[],
  parameters: Parameters,
): Standing[] {
  const passing = emission.if_confirmed === null ? "passing" : "passing-if-confirmed";
  return powerRanges(emission, rows, parameters).map(({ altitude_km: km, ...power }) => {
    // P_j is rounded here. Where that could tip a comparison, the examination's own result holds.
    const holds = (fromKm: number | null, isSo: boolean): boolean =>
      km === fromKm || (km > (fromKm ?? Infinity) && isSo);
    if (holds(emission.full_power_from_km, power.pj_dbw >= power.max_dbw)) return "within";
    return holds(emission.min_power_from_km, power.pj_dbw > power.min_dbw) ? passing : "too-strong";
  });
}

function legendText(hasUnconfirmed: boolean, { passRule }: Parameters): string {
  const key = (standing: Standing): string => `${MARKS[standing].sign} ${MARKS[standing].words}`;
  const legend =
    passRule === "literal"
      ? `${key("too-strong")}   ${key("passing")}   ${key("within")}`
      : `${key("too-strong")}   ${key("passing")} below full power\n${key("within")}, which passes too`;
  return hasUnconfirmed ? `${legend}\n${key("passing-if-confirmed")}` : legend;
}

/** The Annex's six columns and, set off from them, each emission at each altitude. */
function columnsOf(emissions: readonly EmissionResult[], parameters: Parameters): Column[] {
  const hasUnconfirmed = emissions.some(({ if_confirmed }) => if_confirmed === "pass");
  const lowest = `Lowest altitude\nH_j (km) for which\n${testWords(parameters)}`;
  return [
    { title: "Emission\nNo.", weight: 38, align: "center" },
    { title: "C7a\nDesignation\nof emission", weight: 55 },
    { title: "Bandwidth\n(MHz)", weight: 44, align: "right" },
    { title: "C8c3\nMin. density\n(dB(W/Hz))", weight: 49, align: "right" },
    { title: "C8a2/C8b2\nMax. density\n(dB(W/Hz))", weight: 51, align: "right" },
    { title: prose(lowest), weight: 68, align: "center" },
    {
      title: "At each altitude (km)",
      weight: STRIP_WIDTH_PT + 6,
      legend: {
        text: legendText(hasUnconfirmed, parameters),
        scale: altitudeScale(parameters.altitudesKm),
      },
    },
  ];
}

/** Says each thing once, of all the emissions that it holds for. */
function notesOn(
  emissions: readonly EmissionResult[],
  wordsOf: (emission: EmissionResult) => string | null,
  mark = "",
): Block[] {
  return [...listsBy(emissions, wordsOf)].flatMap(([words, own]) => {
    if (words === null) return [];
    const numbers = emissionNumbers(own);
    const subject = own.length === 1 ? `E${numbers.slice(1)}` : `Each of ${numbers}`;
    return note([strong(mark + subject), ...prose(` ${words}`)]);
  });
}

const CAPTION: readonly Span[] = prose("  Comparison of P_j with the power of each emission");

/** Table 8 of a case, and the notes under it. */
export function emissionBlocks(
  { group: { emissions }, limits }: Case,
  parameters: Parameters,
): Block[] {
  if (emissions.length === 0) return [note("No emission is filed.")];
  const table: Block = {
    kind: "table",
    caption: [strong("Table 8"), ...CAPTION],
    columns: columnsOf(emissions, parameters),
    rows: emissions.map((one) => [
      one.seq_no || NONE,
      one.design_emi || NONE,
      filedNumber(one.bandwidth_mhz),
      filedNumber(one.pwr_ds_min),
      filedNumber(one.pwr_ds_max),
      [strong(table8Words(one) + turnMark([one]))],
      limits === undefined || !wasCompared(one)
        ? NONE
        : altitudeStrip(standingsOf(one, limits.table.rows, parameters), parameters.altitudesKm),
    ]),
  };
  return [
    { kind: "together", blocks: [table] },
    ...notesOn(emissions, reasonWords),
    ...notesOn(emissions, sensitivityWords, `${TURNS} `),
  ];
}
