import type { Confirmation, Group, Notice } from "../../schemas/filing.js";
import type { Parameters } from "../../schemas/parameters.js";
import { problemIn } from "../../schemas/problem.js";
import type { LimitTable, NetworkResult } from "../../schemas/result.js";
import { confirmationsFor, networkOf } from "../support/identity.js";
import { listsBy } from "../support/lists.js";
import { farLobeWarnings, type StationLobe } from "./far-lobes.js";
import { Examiner } from "./group.js";
import { addSensitivity, otherReadings } from "./sensitivity.js";
import { elevationWarnings, parameterProblems, groupWarnings, idWarnings } from "./warnings.js";

/** What the examination of a notice gives: result.json, less the record of the run. */
export type Examination = Pick<
  NetworkResult,
  "source" | "network" | "groups" | "derived_groups" | "tables" | "problems"
>;

export interface ExaminationSettings {
  readonly source: string;
  readonly parameters: Parameters;
  readonly confirmed: readonly Confirmation[];
  readonly sensitivity: boolean;
}

export function examineNotice(notice: Notice, settings: ExaminationSettings): Examination {
  const { source, parameters } = settings;
  const examiner = new Examiner(parameters);
  const readings = settings.sensitivity ? otherReadings(parameters) : [];
  const confirmed = listsBy(
    confirmationsFor(settings.confirmed, source, notice.ntc_id),
    (one) => one.grp_id,
  );

  const remarks = [...notice.remarks];
  const tables = new Map<string, LimitTable>();
  const derived: Examination["derived_groups"] = [];
  const lobed: { filed: Group; lobe: StationLobe }[] = [];
  const groups = notice.groups.map((filed) => {
    const context = {
      longitudeDeg: notice.ntc_type === "N" ? null : notice.long_nom,
      confirmations: [undefined, filed.grp_id].flatMap((id) => confirmed.get(id) ?? []),
    };
    const { group, table, remarks: faults, farLobe } = examiner.examine(filed, context);
    addSensitivity(group, filed, context, readings);
    remarks.push(...faults, ...groupWarnings(filed, group));
    if (farLobe !== null) lobed.push({ filed, lobe: farLobe });
    if (table !== null && !tables.has(table.table_id)) tables.set(table.table_id, table);
    if (group.derived_grp_id !== null) {
      derived.push({
        grp_id: group.derived_grp_id,
        split_from: group.grp_id,
        finding: "favourable",
        seq_nos: group.emissions.filter((one) => one.outcome === "pass").map((one) => one.seq_no),
      });
    }
    return group;
  });

  const own = remarks.concat(
    examiner.antennaRemarks.all,
    farLobeWarnings(lobed),
    elevationWarnings(notice.groups, groups, parameters),
    idWarnings(notice.groups, groups),
  );
  return {
    source,
    network: networkOf(notice),
    groups,
    derived_groups: derived,
    tables: [...tables.values()],
    problems: [
      ...(notice.sourceRemarks ?? []),
      ...own.map((one) => ({ ...one, ntc_id: notice.ntc_id })),
    ]
      .map((one) => problemIn(source, one))
      .concat(parameterProblems(parameters, groups)),
  };
}
