import type { ProblemCode } from "../../../schemas/problem.js";
import type { GroupChange, RegisterRecord } from "../../../schemas/register.js";
import { RESULT_FILES } from "../../../schemas/vocabulary.js";
import { circularOf, recordKey } from "../../support/identity.js";
import { append, listsBy } from "../../support/lists.js";
import { counted } from "../../support/text.js";
import { escaped } from "../markup.js";
import { HOW_TO_CONFIRM } from "../result-words.js";
import {
  findingMark,
  foldedTable,
  link,
  nameOf,
  row,
  type IndexContent,
  type Links,
} from "./parts.js";

// The examiner's first three questions.

const isCurrent = ({ status }: RegisterRecord): boolean => status === "current";

/** Turns come first, and among them those to unfavourable. */
const urgency = ({ change, finding }: GroupChange): number =>
  (finding === "unfavourable" ? 0 : 3) + ["turned", "new", "gone"].indexOf(change);

function changeWords({ finding, previous_finding, previous, record }: GroupChange): string {
  const was =
    previous_finding &&
    `${findingMark(previous_finding)} in BR IFIC ${escaped(previous?.network.wic_no ?? "")}`;
  if (finding !== undefined)
    return was
      ? `<b>Turned</b> ${findingMark(finding)}<small>was ${was}</small>`
      : `<b>New</b> ${findingMark(finding)}`;
  const why =
    record.results === null
      ? (["suppressed", "withdrawn"] as const).find((one) => record.outOfScope[one] > 0)
      : undefined;
  return `<b>Gone</b>${why ? ` (${why})` : ""}<small>was ${was ?? ""}</small>`;
}

export function latestChanges({ run, changes }: IndexContent, links: Links): string {
  const latest = run.current.latest_wic_no;
  if (latest === "")
    return "<h2>The latest circular</h2><p>No input has a BR IFIC number (wic_no), so each is taken as a draft, and none is compared with another.</p>";
  const title = `<h2>New or turned in BR IFIC ${latest}, the latest circular</h2>`;
  const own = changes.filter(({ record }) => circularOf(record.network) === Number(latest));
  const all = `${link(RESULT_FILES.changes, RESULT_FILES.changes)} sets every current notice against its previous record.`;
  if (own.length === 0)
    return `${title}<p>No group in scope is new, has turned or is gone. ${all}</p>`;

  const count = (kind: GroupChange["change"]): number =>
    own.filter(({ change }) => change === kind).length;
  const alike = listsBy(
    own.sort((a, b) => urgency(a) - urgency(b)),
    ({ record, finding, previous_finding }) =>
      [recordKey(record.source, record.network), finding, previous_finding].join("\0"),
  );
  const rows = [...alike.values()].flatMap((same) => {
    const [first] = same;
    if (first === undefined) return [];
    const holder = first.change === "gone" ? (first.previous ?? first.record) : first.record;
    return row(
      links.heading(first.record),
      changeWords(first),
      links.groups(
        holder,
        same.map(({ grp_id }) => grp_id),
      ),
    );
  });
  return `${title}<p>${counted(count("turned"), "group")} turned, ${count("new")} new, ${count("gone")} gone. ${all}</p>
${foldedTable("changes", { Network: 30, Change: 32, Groups: 38 }, rows)}`;
}

export function unfavourableNow({ run, records }: IndexContent, links: Links): string {
  const { groups, groups_if_confirmed } = run.current;
  const waiting = groups_if_confirmed.unfavourable - groups.unfavourable;
  const [now, ifConfirmed]: [string[], string[]] = [[], []];
  for (const record of records.filter(isCurrent)) {
    const { ids = [], findings = [], unexamined = [] } = record.results?.groups ?? {};
    const add = (rows: string[], own: readonly string[], words: string): void => {
      if (own.length > 0) rows.push(row(links.heading(record), words, links.groups(record, own)));
    };
    const failed = ids.filter((_, i) => findings[i] === "unfavourable");
    const hopeless = unexamined
      .filter((one) => one.ifConfirmed === "unfavourable")
      .map(({ index }) => ids[index] ?? "");
    add(now, failed, `${findingMark("unfavourable", `${failed.length} `)} of ${ids.length}`);
    add(
      ifConfirmed,
      hopeless,
      `${findingMark("not-examined", `${hopeless.length} `)}<small>unfavourable if Note 2 is confirmed</small>`,
    );
  }
  const count =
    groups.unfavourable === 0
      ? "No group is"
      : `${counted(groups.unfavourable, "group")} ${groups.unfavourable === 1 ? "is" : "are"}`;
  const more =
    waiting === 0
      ? ""
      : ` <strong>${groups_if_confirmed.unfavourable} would be if Note 2 were confirmed.</strong>`;
  const rows = [...now, ...ifConfirmed];
  return `<h2>Unfavourable now</h2><p>${count} unfavourable.${more}</p>
${rows.length === 0 ? "" : foldedTable("unfavourable", { Network: 30, Finding: 32, Groups: 38 }, rows)}`;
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
const NETWORKS_NAMED = 5;

export function notExamined({ run, records, causes }: IndexContent, links: Links): string {
  const byReason = new Map<ProblemCode, [RegisterRecord, string[]][]>();
  for (const record of records.filter(isCurrent)) {
    const { ids = [], unexamined = [] } = record.results?.groups ?? {};
    for (const [reason, own] of listsBy(unexamined, (one) => one.reason))
      append(byReason, reason, [record, own.map(({ index }) => ids[index] ?? "")]);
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
    const rest = lines.splice(NETWORKS_NAMED);
    const more =
      rest.length === 0
        ? ""
        : `<details><summary>${counted(rest.length, "more network")}</summary>${rest.join("")}</details>`;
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
    const more = count > examples.length ? ` and ${count - examples.length} more` : "";
    return row(
      `${counted(count, "input")}<small>${first.code}</small>`,
      escaped(first.message),
      escaped(examples.map(({ source }) => source).join(", ")) + more,
    );
  });
  const rows = [...sourceRows, ...groupRows];
  const unexamined = run.current.groups["not-examined"];
  return `<h2>What could not be examined, and why</h2>
<p>${rows.length === 0 ? "Every group in scope has a finding." : `${counted(unexamined, "group")} in scope ${unexamined === 1 ? "has" : "have"} no finding${sourceRows.length > 0 ? ", and some inputs could not be read" : ""}.`}</p>
${rows.length === 0 ? "" : foldedTable("unexamined", { What: 20, Why: 42, Which: 38 }, rows)}`;
}
