import type { StoredParameters } from "../../schemas/parameters.js";
import { problemIn, type Problem, type Remark, type Subject } from "../../schemas/problem.js";
import type { LimitTable, NetworkResult } from "../../schemas/result.js";
import type { StoredRun, WrittenRun } from "../../schemas/run.js";
import { farLobesIn } from "../examine/far-lobes.js";
import { examinedAntennas } from "../examine/group-stations.js";
import { Table7ByElevation } from "../examine/limits/table7.js";
import { completeParameters } from "../examine/parameters.js";
import { elevationWarnings, SharedRemarks } from "../examine/warnings.js";
import { groupIdsOf, ofGroups } from "../problems/subject.js";
import { byNotice } from "../register/records.js";
import { powerRanges, roundedMarginDb, wasCompared } from "../itu/s2158-power.js";
import { distinct } from "../support/lists.js";

// What an earlier release did not write is worked out when its files are read. They are not changed.

/** What follows the subject in "Group 7: ", "Group 7 and 2 more: " and "Group 7 has no frequency". */
const AFTER_SUBJECT = /( and \d+ more)?: | has no frequency/g;

/** Each group and emission, by the words that named it at the start of a message before 0.3.0. */
function subjectsByWords({ groups }: NetworkResult): Map<string, Subject> {
  const subjects = new Map<string, Subject>();
  for (const { grp_id, emissions } of groups) {
    const group = `Group ${grp_id || "with no id"}`;
    subjects.set(`Group ${grp_id}`, { grp_id }).set(group, { grp_id });
    for (const { seq_no } of emissions)
      subjects.set(`${group}, emission ${seq_no || "with no number"}`, { grp_id, seq_no });
  }
  return subjects;
}

/** The subject that a message starts with, and the rest. The longest counts, as an id may hold ": ". */
function parted(message: string, subjects: ReadonlyMap<string, Subject>): [Subject, string] {
  for (const { index, 0: after, 1: more = "" } of [...message.matchAll(AFTER_SUBJECT)].reverse()) {
    const subject =
      subjects.get(message.slice(0, index + more.length)) ?? subjects.get(message.slice(0, index));
    if (subject) return [subject, message.slice(index + after.length)];
  }
  return [{}, message];
}

/** The warnings on antennas, far lobes and elevations, each with all the groups that share it. */
function sharedIn(result: NetworkResult): Remark[] {
  const { groups, parameters } = result;
  const [shared, lobeOf] = [new SharedRemarks(), farLobesIn(result)];
  const table7 = new Table7ByElevation(parameters);
  for (const group of groups) {
    const lobe = lobeOf(group);
    if (lobe) shared.add(lobe.pattern, group.grp_id, { ...lobe, location: "" });
    for (const { warnings } of examinedAntennas(group, table7.of(group)).values())
      for (const one of warnings) shared.add(one.message, group.grp_id, { ...one, location: "" });
  }
  return [...shared.all, ...elevationWarnings(groups, groups, parameters)];
}

/**
 * Before 0.3.0, only its message said what a problem is about, and a warning that several groups
 * share named one of them. A shared warning that its release did not know, such as a far lobe, is added.
 */
function withSubjects(result: NetworkResult): Problem[] {
  const { source, network, groups } = result;
  const [subjects, shared] = [subjectsByWords(result), sharedIn(result)];
  const untold = new Set(shared);
  const told = result.problems.map((problem) => {
    if (problem.location === "the parameters") return problem;
    const [subject, words] = parted(problem.message, subjects);
    const alike = shared.filter(
      (one) =>
        one.code === problem.code &&
        one.field === problem.field &&
        groupIdsOf(one)?.some((id) => id === subject.grp_id),
    );
    const same = alike.filter(({ message }) => message.endsWith(words));
    // The loader's warning on an odd gain has the code and the field of the warning on a table's peak.
    const meant = same.length > 0 || words.includes("aircraft antennas have") ? same : alike;
    for (const one of meant) untold.delete(one);
    const ids = distinct(meant.flatMap((one) => groupIdsOf(one) ?? []));
    return { ...problem, ntc_id: network.ntc_id, ...(ids.length > 0 ? ofGroups(ids) : subject) };
  });
  const examined = new Set(groups.flatMap((one) => (one.table_id === null ? [] : one.grp_id)));
  const added = [...untold].filter((one) => groupIdsOf(one)?.some((id) => examined.has(id)));
  return [...told, ...added.map((one) => problemIn(source, { ...one, ntc_id: network.ntc_id }))];
}

export function upgradedRun(run: WrittenRun): StoredRun {
  const records = run.networks.map((network) => ({ source: network.source, network }));
  // Whether two records of one circular are equal was not stored, so both count.
  const superseded = new Set(byNotice(records, () => false).flatMap((notice) => notice.earlier));
  return {
    ...run,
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
  const lacksSubjects = /^0\.[12]\./.test(stored.product_version);
  return lacksSubjects ? { ...result, problems: withSubjects(result) } : result;
}
