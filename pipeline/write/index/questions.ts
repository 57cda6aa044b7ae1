import type { ProblemCode } from "../../../schemas/problem.js";
import type { GroupSummary, RegisterRecord } from "../../../schemas/register.js";
import { RESOLUTION_169 } from "../../itu/s2158-tables.js";
import { TURNING_CODES } from "../../problems/turning.js";
import { currentWarnings } from "../../register/current-warnings.js";
import { currentGroups } from "../../register/status.js";
import { append, listsBy } from "../../support/lists.js";
import { counted, firstOf } from "../../support/text.js";
import { escaped } from "../markup.js";
import { HOW_TO_CONFIRM } from "../result-words.js";
import {
  details,
  findingMark,
  foldedTable,
  nameOf,
  row,
  type IndexContent,
  type Links,
} from "./parts.js";

// What is unfavourable now, what a warning can turn, and what has no finding.

const idsOf = (groups: readonly GroupSummary[]): string[] => groups.map(({ grp_id }) => grp_id);

/**
 * Rows for the current groups that are unfavourable, and then for those that would be once Note 2
 * is confirmed. Groups of a record share a row if `noteOn` says the same of them, and have none if
 * it gives undefined.
 */
function failingRows(
  records: readonly RegisterRecord[],
  links: Links,
  noteOn: (group: GroupSummary) => string | undefined,
): string[] {
  return (["unfavourable", "not-examined"] as const).flatMap((finding) =>
    records.flatMap((record) => {
      const all = currentGroups(record);
      const failing = all.filter(
        (one) => one.finding === finding && one.ifConfirmed === "unfavourable",
      );
      return [...listsBy(failing, noteOn)].flatMap(([note, own]) => {
        if (note === undefined) return [];
        const share =
          finding === "unfavourable"
            ? ` of ${all.length}`
            : "<small>unfavourable if Note 2 is confirmed</small>";
        return row(
          links.heading(record),
          `${findingMark(finding, `${own.length} `)}${share}${note && `<small>${escaped(note)}</small>`}`,
          links.groups(record, idsOf(own)),
        );
      });
    }),
  );
}

const FAILING_COLUMNS = { Network: 30, Finding: 32, Groups: 38 };

export function unfavourableNow(content: IndexContent, links: Links): string {
  const { groups, groups_if_confirmed } = content.run.current;
  const rows = failingRows(content.records, links, (group) => {
    const since = content.unfavourableSince.get(group);
    return since === undefined ? "" : `since BR IFIC ${since}`;
  });
  const count =
    groups.unfavourable === 0
      ? "No group is"
      : `${counted(groups.unfavourable, "group")} ${groups.unfavourable === 1 ? "is" : "are"}`;
  const more =
    groups_if_confirmed.unfavourable === groups.unfavourable
      ? ""
      : ` <strong>${groups_if_confirmed.unfavourable} would be if Note 2 were confirmed.</strong>`;
  return `<h2>Unfavourable now</h2><p>${count} unfavourable.${more}</p>
${foldedTable("unfavourable", FAILING_COLUMNS, rows)}`;
}

/** Empty if no warning can turn a current finding. */
export function warnedSection({ records }: IndexContent, links: Links): string {
  const warnings = records.flatMap((record) =>
    currentWarnings(record).map((one) => ({ record, ...one })),
  );
  if (warnings.length === 0) return "";
  const gravestFirst = TURNING_CODES.flatMap((code) => warnings.filter((one) => one.code === code));
  const rows = gravestFirst.map(({ record, code, why, grp_ids }) =>
    row(
      links.heading(record),
      `${escaped(why)}<small>${code}</small>`,
      links.groups(record, grp_ids),
    ),
  );
  return `<h2>* Findings that a warning can turn</h2>
${foldedTable("warned", { Network: 30, Why: 42, Groups: 28 }, rows)}`;
}

/** A is favourable. B is read as favourable with a qualification. */
const RECORDED_AS_FAVOURABLE = /^[AB](?![a-z])|^(qualified )?favou?rable/i;

/** Empty if no current group has a favourable finding on record. */
export function recordedAsFavourable(
  { run, records, current }: IndexContent,
  links: Links,
): string {
  const noteOn = ({ fdg_reg = "" }: GroupSummary): string | undefined =>
    RECORDED_AS_FAVOURABLE.test(fdg_reg) ? `recorded as ${fdg_reg}` : undefined;
  if (!current.some(({ group }) => noteOn(group) !== undefined)) return "";
  const rows = failingRows(records, links, noteOn);
  const why =
    run.parameters.rules.name === RESOLUTION_169.name
      ? " Resolution 169 has the Bureau review the qualified favourable findings that it gave before this method existed."
      : "";
  return `<h2>Recorded as favourable, and failing here</h2>
<p>${rows.length === 0 ? "No current group that the Bureau recorded as favourable (fdg_reg) fails this examination." : `The Bureau recorded these groups as favourable (fdg_reg).${why}`}</p>
${foldedTable("recorded", FAILING_COLUMNS, rows)}`;
}

const WHY_NOT: Partial<Record<ProblemCode, string>> = {
  "single-emission-unconfirmed": `Emissions are narrower than the reference bandwidth, and Note 2 is not confirmed. ${HOW_TO_CONFIRM}`,
  "no-minimum-density": "No minimum power density is filed, and the test needs one.",
  "pattern-in-attachment":
    "The antenna pattern is filed as a diagram. Give a gain table under the station's name, with --pattern-file.",
};
const SPOILS_A_SOURCE: readonly ProblemCode[] = [
  "unreadable-file",
  "damaged-file",
  "unrecognised-file",
  "unknown-encoding",
  "limit-exceeded",
  "unsafe-content",
  "missing-part",
  "missing-table",
  "missing-column",
  "duplicate-column",
  "unknown-unit",
  "input-changed",
  "worker-failed",
];
const NOTICES_NAMED = 5;

export function notExamined({ run, records, causes }: IndexContent, links: Links): string {
  const byReason = new Map<ProblemCode, [RegisterRecord, string[]][]>();
  for (const record of records) {
    for (const [reason, own] of listsBy(currentGroups(record), (one) => one.reason))
      if (reason !== undefined) append(byReason, reason, [record, idsOf(own)]);
  }
  const groupRows = [...byReason].map(([reason, networks]) => {
    const example = causes.find(({ examples }) => examples[0]?.code === reason)?.examples[0]
      ?.message;
    const why =
      WHY_NOT[reason] ??
      `The filing has an error. ${example === undefined ? "" : `The first of its kind: ${example}`}`;
    const lines = networks.map(
      ([record, ids]) =>
        `<div>${links.to(record, nameOf(record.network))}: ${links.groups(record, ids)}</div>`,
    );
    const rest = lines.splice(NOTICES_NAMED);
    const more = details(counted(rest.length, "more notice"), rest.join(""));
    const count = networks.reduce((sum, [, ids]) => sum + ids.length, 0);
    return row(
      `${counted(count, "group")}<small>${reason}</small>`,
      escaped(why),
      lines.join("") + more,
    );
  });
  // A file that could not be read has no groups to count, and may hide any finding.
  const sourceRows = causes.flatMap(({ examples, count }) => {
    const [first] = examples;
    if (first === undefined || !SPOILS_A_SOURCE.includes(first.code)) return [];
    const sources = examples.map(({ source }) => source);
    return row(
      `${counted(count, "input")}<small>${first.code}</small>`,
      escaped(first.message),
      escaped(firstOf(sources, count)),
    );
  });
  const rows = [...sourceRows, ...groupRows];
  const unexamined = run.current.groups["not-examined"];
  return `<h2>What could not be examined, and why</h2>
<p>${rows.length === 0 ? "Every group in scope has a finding." : `${counted(unexamined, "group")} in scope ${unexamined === 1 ? "has" : "have"} no finding${sourceRows.length > 0 ? ", and some inputs could not be read" : ""}.`}</p>
${foldedTable("unexamined", { What: 20, Why: 42, Which: 38 }, rows)}`;
}
