import type { GroupResult, NetworkResult } from "../../schemas/result.js";
import type { StoredRun } from "../../schemas/run.js";
import { RESULT_FILES } from "../../schemas/vocabulary.js";
import { isNarrow } from "../examine/table8.js";
import { TURNING_CODES } from "../problems/turning.js";
import { counted, idWords } from "../support/text.js";
import type { ExportedRecord, ExportIds } from "./ids.js";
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

export function warnOfRun(run: StoredRun, records: readonly ExportedRecord[], warn: Warn): void {
  const errors = run.counts.problems.error;
  if (errors > 0)
    warn(
      RESULT_FILES.problems,
      `The examination had ${counted(errors, "error")}, which this file of the results lists. If a circular or a record could not be read, groups may be missing here, or out of date. Correct the inputs, then examine and export again.`,
    );
  const rivals = run.counts.problems_by_code["records-differ"] ?? 0;
  if (rivals > 0)
    warn(
      RESULT_FILES.problems,
      `The examination had ${counted(rivals, "warning")} of the kind records-differ. Where it is not clear which of two records holds, both are exported, and one may have a new id. Settle that, then examine and export again.`,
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

/** How many notices are named for each kind of warning, and how many groups for each notice. */
const NAMED = 10;

/** Repeats the warnings that can turn the finding of an exported group, the gravest first. */
export function warnOfFindings(
  records: readonly ExportedRecord[],
  ids: ExportIds,
  warn: Warn,
): void {
  for (const code of TURNING_CODES) {
    const all = records.flatMap(({ network, warnings }) =>
      warnings.flatMap((one) => (one.code === code ? { ...one, network } : [])),
    );
    for (const { network, groups, why } of all.slice(0, NAMED)) {
      const written = groups.flatMap((one) => [ids.of(one), ids.ofDerived(one) ?? []].flat());
      warn(
        `grp.csv, ${idWords("group", written, NAMED)}`,
        `A warning can turn the finding in ${network.sat_name}, notice ${network.ntc_id}: ${why}. Before you record it, see ${code} in ${RESULT_FILES.problems}.`,
      );
    }
    const rest = all.slice(NAMED);
    const findings = rest.reduce((sum, { groups }) => sum + groups.length, 0);
    if (rest.length > 0)
      warn(
        RESULT_FILES.problems,
        `The warning ${code} can also turn ${counted(findings, "finding")} in ${counted(rest.length, "more notice")}, which this file of the results lists.`,
      );
  }
}
