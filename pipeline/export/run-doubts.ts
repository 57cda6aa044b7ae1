import type { GroupResult, NetworkResult } from "../../schemas/result.js";
import type { StoredRun } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { isNarrow } from "../examine/table8.js";
import { counted } from "../support/text.js";
import type { Warn } from "./tables.js";

// What the exported rows cannot show about the run that they come from.

/** Whether the group would be written otherwise if Note 2 were not assumed. */
function restsOnAssumption(group: GroupResult, tables: NetworkResult["tables"]): boolean {
  const table = tables.find(({ table_id }) => table_id === group.table_id);
  if (group.note_2 !== "assumed" || table === undefined) return false;
  // Beside an emission that was not examined, one that fails gives no finding either way.
  const isWhole = group.emissions.every(({ outcome }) => outcome !== "not-examined");
  return group.emissions.some(
    ({ outcome, bandwidth_mhz }) =>
      (isWhole || outcome === "pass") && bandwidth_mhz !== null && isNarrow(table, bandwidth_mhz),
  );
}

export function warnOfRun(
  run: StoredRun,
  records: readonly { groups: readonly GroupResult[]; tables: NetworkResult["tables"] }[],
  warn: Warn,
): void {
  const errors = run.counts.problems.error;
  if (errors > 0)
    warn(
      RESULT_FILES.problems,
      `The examination had ${counted(errors, "error")}, which this file of the results lists. If a circular or a record could not be read, groups may be missing here, or out of date. Correct the inputs, then examine and export again.`,
    );
  const disputes = run.counts.problems_by_code["records-differ"] ?? 0;
  if (disputes > 0)
    warn(
      RESULT_FILES.problems,
      `The examination had ${counted(disputes, "warning")} of the kind records-differ. Where it is not clear which of two records holds, both are exported, and one may have a new id. Settle that, then examine and export again.`,
    );
  const assumed = records.flatMap(({ groups, tables }) =>
    groups.filter((group) => restsOnAssumption(group, tables)),
  );
  if (assumed.length > 0)
    warn(
      "grp.csv",
      `The finding or split of ${counted(assumed.length, "group")} rests on singleEmission=assume: Note 2 is assumed, and not confirmed. Before you record them, examine without that setting, give the confirmations with --confirmed, and export again.`,
    );
}
