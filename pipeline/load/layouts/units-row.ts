import { quoted } from "../../support/text.js";
import type { Row } from "../fields/row.js";
import { isQuantity, unitsOf } from "../fields/units.js";
import { spreadsheetAdvice } from "../fields/values.js";
import { Refusal } from "../files/refusal.js";
import { cleanText, isSpreadsheetError } from "../formats/cells.js";

const LIKE_A_UNIT = /^[([].*[)\]]$|hz|hertz|db|decibel|watt|deg|°|гц|дб/i;

/** Whether a row has no id, though perhaps dashes in their place. */
export const hasNoIds = (row: Row): boolean =>
  (["ntc_id", "sat_name", "grp_id", "pattern_id"] as const).every((field) =>
    /^[\p{P}\s]*$/u.test(row.text(field)),
  );

/** Refuses a table whose first row gives units that are not understood, as no number is then safe. */
export function refuseUnitsRow(row: Row, location: string): void {
  const cells = [...row.layout.columns.values()].flatMap(({ field, kind }) => {
    const text = cleanText(row.cell(field) ?? "");
    return isQuantity(kind) && !/^[\p{P}\s]*$/u.test(text) ? { field, kind, text } : [];
  });
  if (cells.some(({ field }) => typeof row.read(field) === "number")) return;
  const failed = cells.find(({ text }) => isSpreadsheetError(text));
  if (failed !== undefined) {
    // With ids it is data, and validation reports each of its cells.
    if (!hasNoIds(row) && !row.cells.some((cell) => /^units?:?$/i.test(cleanText(cell ?? ""))))
      return;
    const message = `This looks like a row of units, but it has ${quoted(failed.text)} under ${failed.field}: ${spreadsheetAdvice(failed.text)}.`;
    throw new Refusal("unknown-unit", message, location, failed.field);
  }
  const unit =
    cells.find(({ text }) => !/^\W*\d/.test(text) && LIKE_A_UNIT.test(text)) ??
    (hasNoIds(row) ? cells[0] : undefined);
  if (unit === undefined) return;
  const message =
    `This looks like a row of units, and is not understood: it has ${quoted(unit.text)} under ${unit.field}. ` +
    `Delete the row, and give each unit in its column's header: for ${unit.field}, ${unitsOf(unit.kind)}.`;
  throw new Refusal("unknown-unit", message, location, unit.field);
}
