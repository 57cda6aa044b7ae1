import type { Group, Notice } from "../../../schemas/filing.js";
import { remark, type Remark } from "../../../schemas/problem.js";
import { quoted } from "../../support/text.js";
import type { Field } from "../fields/fields.js";
import type { Draft, UnreadColumn } from "../layouts/draft.js";

/** Whether a group is examined without a value that it could have had. */
const LACKS: Partial<Record<Field, (group: Group) => boolean>> = {
  freq_mhz: (group) => group.freq_mhz.length === 0,
  single_emission: (group) => group.single_emission === null,
  aesim_elev_min: (group) => group.aesim_elev_min === undefined,
};

/** Warns of each column that was not read and may hold a value that the examination lacks. */
export function unreadColumnWarnings(
  { unreadColumns, scope }: Draft,
  notices: readonly Notice[],
): Remark[] {
  const isLacking = ({ field, hasColumn }: UnreadColumn): boolean => {
    if (field === "aesim_elev_min" && scope.elevation !== "filed") return false;
    const lacks = LACKS[field];
    // The other fields decide the scope, so they also matter to the groups that were left out.
    return lacks === undefined ? !hasColumn : notices.some(({ groups }) => groups.some(lacks));
  };
  return unreadColumns.filter(isLacking).map(({ field, header, location }) => {
    const message = `${quoted(header)} was not read, but may hold ${field}, which the examination lacks. If it does, call it ${field}.`;
    return remark("suspect-column", message, location, field);
  });
}
