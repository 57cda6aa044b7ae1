import type { CircularChange } from "../../../schemas/register.js";
import { RESULT_FILES } from "../../../schemas/vocabulary.js";
import { amendmentOf, hasDetail } from "../../register/compare.js";
import { circular } from "../../register/records.js";
import { recordKey } from "../../support/identity.js";
import { listsBy } from "../../support/lists.js";
import { counted } from "../../support/text.js";
import { escaped } from "../markup.js";
import { amendmentWords } from "../result-words.js";
import {
  details,
  findingMark,
  foldedTable,
  link,
  row,
  type IndexContent,
  type Links,
} from "./parts.js";

// What the circulars changed. The page is the same however they arrived, so it knows of no last run.

const COLUMNS = { Network: 30, Change: 32, Groups: 38 };

const TITLES = { turned: "Turned", amended: "Amended", new: "New", gone: "Gone" };

/** Groups that are unfavourable come first, and then changes are in the order of TITLES. */
const urgency = ({ change, after }: CircularChange): number =>
  (after?.group.finding === "unfavourable" ? 0 : 4) + Object.keys(TITLES).indexOf(change);

function changeWords(one: CircularChange): string {
  const [{ by, change, after, reason = "absent" }, [before]] = [one, one.before];
  const now = after ? findingMark(after.group.finding) : `(${reason.replaceAll("-", " ")})`;
  const title = `<b>${TITLES[change]}</b> ${now}`;
  if (before === undefined) return title;
  const detail = hasDetail(one)
    ? `<small>${escaped(amendmentWords(amendmentOf(one)))}</small>`
    : "";
  if (change === "amended") return title + detail;
  const { ntc_id, wic_no } = before.record.network;
  const notice = ntc_id === by.network.ntc_id ? "" : `notice ${ntc_id}, `;
  return `${title}<small>was ${findingMark(before.group.finding)} in ${escaped(`${notice}BR IFIC ${wic_no}`)}</small>${detail}`;
}

/** A row for the groups of one record that changed alike. */
function changeRows(changes: readonly CircularChange[], links: Links): string[] {
  const alike = listsBy(changes, (one) => {
    const keys = [one.by, one.subject.record].map((record) =>
      recordKey(record.source, record.network),
    );
    return [...keys, changeWords(one)].join("\0");
  });
  return [...alike.values()].map((same) => {
    const first = same[0] as CircularChange;
    const ids = same.map(({ subject }) => subject.group.grp_id);
    return row(
      links.heading(first.by),
      changeWords(first),
      links.groups(first.subject.record, ids),
    );
  });
}

export function changeSection({ run, changes }: IndexContent, links: Links): string {
  const latest = run.current.latest_wic_no;
  const sinceLastRun =
    "For what has changed since the last run, see its summary or the journal (--journal).";
  if (latest === "")
    return `<h2>The latest circular</h2><p>No input has a BR IFIC number (wic_no), so each is taken as a draft, and none is compared with another. ${sinceLastRun}</p>`;

  const own = changes.filter(({ by }) => circular(by) === Number(latest));
  own.sort((a, b) => urgency(a) - urgency(b));
  const count = (kind: CircularChange["change"]): number =>
    own.filter(({ change }) => change === kind).length;
  const found =
    own.length === 0
      ? `BR IFIC ${latest} itself adds, turns, amends and ends no group in scope.`
      : `In BR IFIC ${latest}: ${counted(count("turned"), "group")} turned, ${count("amended")} amended, ${count("new")} new, ${count("gone")} gone.`;
  const earlier = changes
    .filter(({ by, change }) => circular(by) < Number(latest) && change !== "new")
    .sort((a, b) => circular(b.by) - circular(a.by) || urgency(a) - urgency(b));
  return [
    `<h2>Changed in BR IFIC ${latest}, the latest circular</h2>`,
    `<p>${found} ${link(RESULT_FILES.changes, RESULT_FILES.changes)} has what each current record changed.</p>`,
    `<p class="note">This sets BR IFIC ${latest} against the circulars before it, all examined as they are now. So it does not show what a re-issue, a confirmation or a new parameter has turned. ${sinceLastRun}</p>`,
    foldedTable("changes", COLUMNS, changeRows(own, links)),
    details(
      `${counted(earlier.length, "group")} turned, amended or gone in earlier circulars, the latest first`,
      foldedTable("earlier-changes", COLUMNS, changeRows(earlier, links)),
    ),
  ].join("\n");
}
