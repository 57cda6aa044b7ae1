import { remark, type Remark } from "../../../schemas/problem.js";
import { found, type Row } from "../fields/row.js";
import { cleanText } from "../formats/cells.js";

/** What R, pandas and databases write for no value, and what people write for "as above". */
const MARK =
  /^[<([]?(n\/?a|n\.a\.|nan|null|none|nil|blank|\\N|ditto|do\.|idem|same|(same )?as above|同上|[\p{Pd}\p{QMark}−″〃↑.?]+)[>)\]]?$/iu;

/** The fields that place or pick a row, and in which a mark would pass for a value. */
const FIELDS = ["ntc_id", "sat_name", "grp_id", "stn_cls", "tgt_ntc_id", "act_code"] as const;

/** Warns of a mark that the row above lacks. It is read as it stands, as NA may be a real name. */
export function markWarning(row: Row, above: Row | undefined): Remark | undefined {
  const field = FIELDS.find(
    (one) => row.cell(one) !== above?.cell(one) && MARK.test(cleanText(row.cell(one) ?? "")),
  );
  // A mark in act_code reads as "live", which can be wrong only as a ditto under S or W.
  if (field === undefined || (field === "act_code" && !/^[SW]$/.test(above?.text(field) ?? "")))
    return undefined;
  const message = `${field} is ${found(row, field)}, and was read as it stands. If that means no value or "as above", empty this cell and the others like it. If it is a name, lengthen it to silence this warning.`;
  return remark("suspect-mark", message, row.location(), field);
}
