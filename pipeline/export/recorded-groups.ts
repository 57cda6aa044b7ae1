import type { GroupResult } from "../../schemas/result.js";
import { EIRP_FIELD_OF, POWER_FIELDS } from "../itu/eirp.js";
import { isRecordedN } from "../write/derived.js";
import { changed, rowOf, sequenceIn, type Cells, type Rows } from "./tables.js";

// One group as it would be recorded: with its finding, and split if only some emissions pass.

/** Item 13A, as `fdg_reg` holds it. */
const [FAVOURABLE, UNFAVOURABLE] = ["A-", "N-"];

export const mapRows = (
  rows: Rows,
  change: (row: Cells, table: string) => Cells | undefined,
): Rows =>
  new Map([...rows].map(([table, own]) => [table, own.flatMap((row) => change(row, table) ?? [])]));

/** The `fdg_reg` of a group. Empty if it has no finding. */
export const findingIn = (rows: Rows): string => rows.get("grp")?.[0]?.get("fdg_reg")?.trim() ?? "";

/** The emission that a row belongs to. Undefined if it belongs to the whole group. */
const emissionOf = (row: Cells, table: string): string | undefined =>
  table === "emiss" ? sequenceIn(row, "seq_no") : sequenceIn(row, "seq_emiss") || undefined;

/** Records a finding in grp, and in freq, which repeats it for each frequency. A recorded N stays. */
function withFinding(rows: Rows, finding: string | null): Rows {
  const fdg_reg = isRecordedN(findingIn(rows)) ? findingIn(rows) : finding;
  return mapRows(rows, (row, table) =>
    ["grp", "freq"].includes(table) && !isRecordedN(row.get("fdg_reg"))
      ? changed(row, { fdg_reg })
      : row,
  );
}

/** Whether a row of fdg_ref has only its key, as one has whose provision is too long to be written. */
export const isBlankReference = (row: Cells): boolean => row.size === 2;

function unfavourable(rows: Rows, grp_id: string, fdg_prov: string): Rows {
  const [recorded, references] = [withFinding(rows, UNFAVOURABLE), rows.get("fdg_ref") ?? []];
  const isSame = (row: Cells): boolean =>
    fdg_prov === "" ? isBlankReference(row) : row.get("fdg_prov")?.trim() === fdg_prov;
  if (references.some(isSame)) return recorded;
  const seq_no =
    1 + Math.max(0, ...references.map((row) => Number(sequenceIn(row, "seq_no")) || 0));
  return new Map(recorded).set("fdg_ref", [...references, rowOf({ grp_id, seq_no, fdg_prov })]);
}

/** E.i.r.p. stays as filed in a group that was barred, since its pattern may yet lower the gain. */
export const isConverted = ({ table_id }: GroupResult): boolean => table_id !== null;

/**
 * Adds what the examination knew and the rows do not say, so that they give the same outcomes.
 * @param yes What stands for yes in the column single_emission.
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
    if (table !== "emiss" || converted.length === 0 || !isConverted(group)) return row;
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
