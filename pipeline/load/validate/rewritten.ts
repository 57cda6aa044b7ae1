import type { Remark } from "../../../schemas/problem.js";
import { isDate } from "../fields/date-forms.js";
import type { Field } from "../fields/fields.js";
import { found, type Row } from "../fields/row.js";
import { FORMULA_ZERO } from "../formats/cells.js";
import type { DraftGroup, DraftNotice } from "../layouts/draft.js";
import { Checker } from "./checker.js";

// Ids and names may be any text, so nothing else notices when a spreadsheet has changed one.

const AS_DATE =
  "as if a spreadsheet had taken it for a date. Format the column as text, and type it again.";
const AS_ZERO =
  "from a formula that refers to an empty cell or was never calculated. Calculate the workbook, or type the value.";

/** The fields in which 0 means that there is no target. */
const TARGETS: readonly Field[] = ["tgt_ntc_id", "tgt_grp_id"];

function check(rows: readonly Row[], fields: readonly Field[], checker: Checker): void {
  for (const field of fields) {
    const row =
      rows.find((one) => one.cell(field) === FORMULA_ZERO) ?? rows.find((one) => one.has(field));
    if (row === undefined) continue;
    const isZero = row.cell(field) === FORMULA_ZERO && !TARGETS.includes(field);
    if (!isZero && !isDate(row.text(field))) continue;
    const message = `${field} is ${found(row, field)}, ${isZero ? AS_ZERO : AS_DATE}`;
    checker.report("implausible-value", row, field, message);
  }
}

/** Warns of the ids and names of a notice, and of these groups, that a spreadsheet has changed. */
export function rewrittenInNotice(notice: DraftNotice, groups: readonly DraftGroup[]): Remark[] {
  const remarks: Remark[] = [];
  const fields = ["ntc_id", "sat_name", "wic_no", "tgt_ntc_id"] as const;
  check(notice.rows, fields, new Checker({ ntc_id: notice.id }, remarks));
  for (const { id, rows, stations, emissions } of groups) {
    const checker = new Checker({ ntc_id: notice.id, grp_id: id }, remarks);
    check(rows, ["grp_id", "beam_name", "tgt_grp_id"], checker);
    for (const { row, patternRows } of stations) {
      check([row], ["stn_name"], checker);
      // Of the numbers that decide a finding, only coefa could be 0 without causing another problem.
      check(patternRows, ["coefa"], checker);
    }
    for (const row of emissions) check([row], ["seq_no"], checker);
  }
  return remarks;
}

/** Warns of changed ids in the groups that are out of scope, but supersede others by their ids. */
export function rewrittenInSuperseding({ id: ntc_id, superseding }: DraftNotice): Remark[] {
  return superseding.flatMap(({ id, rows }) => {
    const checker = new Checker({ ntc_id, grp_id: id });
    // Reading tgt_grp_id reports a spreadsheet's error in it. Rows with no grp_id may differ in it.
    for (const same of id === "" ? rows.map((row) => [row]) : [rows])
      checker.optional(same, "tgt_grp_id");
    check(rows, ["grp_id", "tgt_grp_id"], checker);
    return checker.remarks;
  });
}
