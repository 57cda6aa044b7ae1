import type { StoredParameters } from "../../schemas/parameters.js";
import {
  problemIn,
  remark,
  type Problem,
  type Remark,
  type Subject,
} from "../../schemas/problem.js";
import type { LimitTable, NetworkResult } from "../../schemas/result.js";
import type { StoredRun, WrittenRun } from "../../schemas/run.js";
import { farLobesIn } from "../examine/far-lobes.js";
import { examinedAntennas } from "../examine/group-stations.js";
import { Table7ByElevation } from "../examine/limits/table7.js";
import { completeParameters } from "../examine/parameters.js";
import { elevationWarnings, SharedRemarks } from "../examine/warnings.js";
import { byNotice } from "../register/records.js";
import { powerRanges, roundedMarginDb, wasCompared } from "../itu/s2158-power.js";
import { distinct } from "../support/lists.js";

// What an earlier release did not write is worked out when its files are read. They are not changed.

/** Before 0.3.0, only its message said what a problem is about. */
const lacksSubjects = ({ product_version }: { product_version: string }): boolean =>
  /^0\.[12]\./.test(product_version);

/** What follows the id in "Group 7: ", "Group 7, emission 2: ", "Group 7 has" and "Group 7 and 2 more: ". */
const AFTER_GROUP_ID = /: |, emission (.*?): | has no frequency|( and \d+ more): /g;

/** The group and emission that a message starts with. `isGroup` settles where an odd id ends. */
function namedIn(message: string, isGroup: (id: string) => boolean): Subject {
  if (!message.startsWith("Group ")) return {};
  const named = [...message.matchAll(AFTER_GROUP_ID)].flatMap(({ index, 1: seqNo, 2: more }) => {
    const grp_id = message.slice("Group ".length, index).replace(/^with no id$/, "");
    if (!isGroup(grp_id)) return [];
    return more ? {} : { grp_id, seq_no: seqNo?.replace(/^with no number$/, "") };
  });
  return named[0] ?? {};
}

/** The groups that share each antenna's warning, far lobe or elevation, which were told once. */
function sharedIn(result: NetworkResult): Remark[] {
  const { groups, parameters } = result;
  const [shared, lobeOf] = [new SharedRemarks(), farLobesIn(result)];
  const table7 = new Table7ByElevation(parameters);
  for (const group of groups) {
    const lobe = lobeOf(group);
    if (lobe) shared.add(lobe.pattern, group.grp_id, remark(lobe.code, "", "", lobe.field));
    for (const { warnings } of examinedAntennas(group, table7.of(group)).values())
      for (const one of warnings) shared.add(one.message, group.grp_id, { ...one, location: "" });
  }
  return [...shared.all, ...elevationWarnings(groups, groups, parameters)];
}

function withSubjects(result: NetworkResult): Problem[] {
  const { source, network, groups } = result;
  const ids = new Set(groups.map(({ grp_id }) => grp_id));
  const shared = sharedIn(result);
  return result.problems.map((problem) => {
    const { code, field, message } = problem;
    if (!/^(Group|Notice) /.test(message)) return problem;
    const { grp_id, seq_no } = namedIn(message.replace(/ and \d+ more: /, ": "), (id) =>
      ids.has(id),
    );
    const sharing = shared
      .filter((one) => one.code === code && one.field === field)
      .flatMap(({ grp_ids = [] }) =>
        grp_id !== undefined && grp_ids.includes(grp_id) ? grp_ids : [],
      );
    const subject = sharing.length > 0 ? { grp_ids: distinct(sharing) } : { grp_id, seq_no };
    return problemIn(source, { ...problem, ntc_id: network.ntc_id, ...subject });
  });
}

/** run.json does not list groups, so an id ends where it first could, and a notice must be certain. */
function withSubjectInRun(problem: Problem, { networks }: WrittenRun): Problem {
  const { source, message } = problem;
  const ids = distinct(networks.flatMap((one) => (one.source === source ? one.ntc_id : [])));
  const isOfGroup = message.startsWith("Group ") && ids.length === 1;
  const ntc_id = isOfGroup ? ids[0] : /^Notice (.+?)(: | is )/.exec(message)?.[1];
  return problemIn(source, { ...problem, ntc_id, ...namedIn(message, () => true) });
}

export function upgradedRun(run: WrittenRun): StoredRun {
  const records = run.networks.map((network) => ({ source: network.source, network }));
  // Whether two records of one circular are equal was not stored, so both count.
  const superseded = new Set(byNotice(records, () => false).flatMap((notice) => notice.earlier));
  return {
    ...run,
    ...(lacksSubjects(run) && {
      first_errors: run.first_errors.map((one) => withSubjectInRun(one, run)),
      ...(run.cautions && { cautions: run.cautions.map((one) => withSubjectInRun(one, run)) }),
    }),
    parameters: completeParameters(run.parameters),
    networks: records.map((record) => ({
      ...record.network,
      status: record.network.status ?? (superseded.has(record) ? "superseded" : "current"),
    })),
  };
}

export function upgradedResult(
  stored: Omit<NetworkResult, "parameters"> & { parameters: StoredParameters },
): NetworkResult {
  const parameters = completeParameters(stored.parameters);
  const tables = new Map<string | null, LimitTable>(
    stored.tables.map((table) => [table.table_id, table]),
  );
  for (const { table_id, emissions } of stored.groups) {
    for (const emission of emissions.filter((one) => one.margin_db === null && wasCompared(one))) {
      const ranges = powerRanges(emission, tables.get(table_id)?.rows ?? [], parameters);
      emission.margin_db = roundedMarginDb(
        Math.max(...ranges.map((one) => one.pj_dbw - one.min_dbw)),
      );
    }
  }
  const result = { ...stored, parameters };
  return lacksSubjects(stored) ? { ...result, problems: withSubjects(result) } : result;
}
