import { remark, type Remark } from "../../../schemas/problem.js";
import { about } from "../../problems/subject.js";
import { namesTarget } from "../../support/identity.js";
import { EMISSION_FIELDS, STATION_FIELDS } from "../fields/fields.js";
import type { Row } from "../fields/row.js";
import type { DraftGroup, DraftNotice } from "./draft.js";
import { isFlaggedWithdrawn, isSuppressed, soleText } from "./scope.js";

// A flat table has one act_code for notices and groups alike. This module tells which a row means.

const GROUP_CONTENT = [...EMISSION_FIELDS, ...STATION_FIELDS];

const hasContent = (row: Row): boolean => GROUP_CONTENT.some((field) => row.has(field));

/**
 * Whether a row that has no grp_id suppresses or withdraws its notice, and is part of no group.
 * @param above The group of the row above, if that is of the same notice.
 */
export function actsOnNotice(row: Row, above: DraftGroup | undefined): boolean {
  const action = row.text("act_code");
  if (action !== "S" && action !== "W" && !isFlaggedWithdrawn([row])) return false;
  if (hasContent(row) || namesTarget(row.text("tgt_grp_id"))) return false;
  if (above === undefined) return true;
  // A further frequency of the group above, or its code filled down, is still that group's.
  const isFilledDown =
    !row.has("ntc_id") && !row.has("sat_name") && soleText(above.rows, "act_code") === action;
  return !isFilledDown && !row.has("freq_mhz");
}

/** Whether a row that has no grp_id suppresses a group of the target, and is no part of the one above. */
export function suppressesOtherTarget(row: Row, above: DraftGroup): boolean {
  const target = row.text("tgt_grp_id");
  if (!isSuppressed([row]) || !namesTarget(target) || hasContent(row)) return false;
  return !isSuppressed(above.rows) || soleText(above.rows, "tgt_grp_id") !== target;
}

/** W on every group of a notice is the notice's own, repeated on each row as its name is. */
export function withdrawByGroups({ groups, ownRows }: DraftNotice): void {
  if (ownRows.length > 0) return;
  for (const { rows } of groups.values()) if (soleText(rows, "act_code") !== "W") return;
  for (const { rows } of groups.values())
    ownRows.push(rows.find((row) => row.has("act_code")) ?? rows[0]);
}

/** Warns of a row that suppresses a whole notice, and may have been meant for one group. */
export function suppressionWarnings({ id, rows, ownRows, groups }: DraftNotice): Remark[] {
  const row = ownRows.find((one) => isSuppressed([one]));
  if (row === undefined || !isSuppressed(ownRows)) return [];
  const unmarked = [...groups.values()].find((group) => !isSuppressed(group.rows));
  if (unmarked === undefined || rows.some((one) => one.read("f_partial_sup") === true)) return [];
  const message =
    `act_code is S on a row with no grp_id, which suppresses the whole notice, ` +
    `although the group at ${unmarked.rows[0].location()} is not marked S. ` +
    "If one group is meant, fill in its grp_id. If all are, mark them S or remove them.";
  return [about({ ntc_id: id }, remark("implausible-value", message, row.location(), "act_code"))];
}

/** Warns of a group that is suppressed by a later row than the one that begins it. */
export function lateSuppressionWarnings({ id: ntc_id, groups }: DraftNotice): Remark[] {
  return [...groups.values()].flatMap(({ id: grp_id, rows }) => {
    if (!isSuppressed(rows)) return [];
    // Rows that have no id at all may be of several groups.
    const unmarked = (grp_id === "" ? rows : [rows[0]]).find((one) => !one.has("act_code"));
    const row = rows.find((one) => one.has("act_code"));
    if (unmarked === undefined || row === undefined) return [];
    const message =
      `act_code is S, which suppresses the whole group, although its row at ${unmarked.location()} is not marked S. ` +
      "If the group is meant, mark that row too. If one emission is, remove its row.";
    return { ...remark("implausible-value", message, row.location(), "act_code"), ntc_id, grp_id };
  });
}
