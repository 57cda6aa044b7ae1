import type { GroupResult } from "../../schemas/result.js";
import { EIRP_FIELD_OF, POWER_FIELDS } from "../load/fields/fields.js";
import { changed, rowOf, sequenceIn, type Cells, type Rows } from "./tables.js";

// One group as it would be recorded: with its finding, and split if only some emissions pass.

/** Item 13A, as `fdg_reg` holds it. */
const [FAVOURABLE, UNFAVOURABLE] = ["A-", "N-"];

export const mapRows = (
  rows: Rows,
  change: (row: Cells, table: string) => Cells | undefined,
): Rows =>
  new Map([...rows].map(([table, own]) => [table, own.flatMap((row) => change(row, table) ?? [])]));

const recordedAs = (rows: Rows, letter: RegExp): boolean =>
  (rows.get("grp") ?? []).some((row) => letter.test(row.get("fdg_reg") ?? ""));

export const standsAsFavourable = (rows: Rows): boolean => recordedAs(rows, /^\s*A/i);

export const hasFinding = (rows: Rows): boolean => recordedAs(rows, /\S/);

/** The emission that a row belongs to. Undefined if it belongs to the whole group. */
function emissionOf(row: Cells, table: string): string | undefined {
  return table === "emiss" ? sequenceIn(row, "seq_no") : sequenceIn(row, "seq_emiss") || undefined;
}

/** `fdg_reg` covers other examinations too, so a recorded N stays. */
function withFinding(rows: Rows, fdg_reg: string | null): Rows {
  if (recordedAs(rows, /^\s*N/i)) return rows;
  return mapRows(rows, (row, table) => (table === "grp" ? changed(row, { fdg_reg }) : row));
}

function unfavourable(rows: Rows, grp_id: string, fdg_prov: string): Rows {
  const [recorded, references] = [withFinding(rows, UNFAVOURABLE), rows.get("fdg_ref") ?? []];
  if (references.some((row) => row.get("fdg_prov")?.trim() === fdg_prov)) return recorded;
  const seq_no =
    1 + Math.max(0, ...references.map((row) => Number(sequenceIn(row, "seq_no")) || 0));
  return new Map(recorded).set("fdg_ref", [...references, rowOf({ grp_id, seq_no, fdg_prov })]);
}

/**
 * Adds what the examination knew and the rows do not say, so that they give the same outcomes.
 * @param yes How the column single_emission says so.
 */
export function asExamined(rows: Rows, group: GroupResult, yes: string): Rows {
  // Only a fault that the loader found leaves a group without a frequency to examine.
  const fault =
    group.frequency_from === null ? (group.emissions[0]?.reason ?? "no-emission") : null;
  const ofGroup = {
    // An assumption is not a confirmation, and must not come out of a run looking like one.
    ...(group.note_2 === "confirmed" && { single_emission: yes }),
    ...(fault !== null && { aesim_fault: fault }),
  };
  return mapRows(rows, (row, table) => {
    if (table === "grp") return changed(row, ofGroup);
    const converted = POWER_FIELDS.filter(
      (field) => !row.get(field) && row.get(EIRP_FIELD_OF[field]),
    );
    if (table !== "emiss" || converted.length === 0) return row;
    const emission = group.emissions.find(({ seq_no }) => seq_no === emissionOf(row, table));
    return changed(row, Object.fromEntries(converted.map((field) => [field, emission?.[field]])));
  });
}

/**
 * The rows of a group with its finding and, if it splits, those of its passing emissions.
 * @param provision What an unfavourable finding refers to.
 */
export function withFindings(
  rows: Rows,
  { grp_id, finding, derived_grp_id, emissions }: GroupResult,
  provision: string,
): { parent: Rows; derived?: Rows } {
  if (finding === "not-examined") return { parent: rows };
  if (finding === "unfavourable") return { parent: unfavourable(rows, grp_id, provision) };
  if (derived_grp_id === null) return { parent: withFinding(rows, FAVOURABLE) };

  const passing = new Set(
    emissions.flatMap(({ outcome, seq_no }) => (outcome === "pass" ? seq_no : [])),
  );
  const part = (passes: boolean): Rows =>
    mapRows(rows, (row, table) => {
      const emission = emissionOf(row, table);
      return emission === undefined || passing.has(emission) === passes ? row : undefined;
    });
  const isRestFailing = emissions.every(({ outcome }) => outcome !== "not-examined");
  return {
    parent: isRestFailing
      ? unfavourable(part(false), grp_id, provision)
      : withFinding(part(false), null),
    derived: withFinding(part(true), FAVOURABLE),
  };
}
