import { SEVERITIES, type Problem } from "../../../schemas/problem.js";
import { FINDINGS, RESULT_FILES } from "../../../schemas/vocabulary.js";
import { total } from "../../support/counts.js";
import { counted } from "../../support/text.js";
import { escaped } from "../markup.js";
import { htmlPage } from "../page.js";
import { changedWords, ruleWords } from "../rule-words.js";
import {
  currentWords,
  findingCountWords,
  notCurrentWords,
  otherWarnings,
  outOfScopeWords,
  problemCountWords,
  warnedWords,
} from "../result-words.js";
import { changeSection } from "./changes.js";
import { networkSection } from "./networks.js";
import { details, findingMark, foldedTable, link, Links, row, type IndexContent } from "./parts.js";
import { notExamined, recordedAsFavourable, unfavourableNow, warnedSection } from "./questions.js";
import { SCRIPT } from "./script.js";

const STYLE = `
body { max-width: 84em }
small { display: block; font-size: .85em; color: #444 }
table.fixed { table-layout: fixed; min-width: 48em }
#networks { min-width: 72em }
td { white-space: normal }
th { box-sizing: border-box }
summary { cursor: pointer; color: #444 }
span.none, span.favourable, span.unfavourable, span.not-examined { white-space: nowrap; padding: 0 .35em; border-radius: 3px }
.unfavourable { font-weight: bold; color: #fff; background: #a11; print-color-adjust: exact }
span.not-examined { border: 1px dashed; font-style: italic }
.none { color: #767676 }
.lead { font-size: 1.1em }
.warning { border-left: 4px solid; padding: .2em .7em; margin: .5em 0; background: #f4f4f4 }
th button { all: unset; cursor: pointer; display: block }
th button:focus-visible { outline: 2px solid }
th button::after { content: "\\a0↕"; color: #777 }
th[aria-sort=ascending] button::after { content: "\\a0↑"; color: #000 }
th[aria-sort=descending] button::after { content: "\\a0↓"; color: #000 }
input, select, #more { font: inherit; padding: .2em .4em; margin-right: 1em }
input { width: 22em; max-width: 70% }
#found:empty { display: none }
#found li { margin: .2em 0 }`;

const WARNINGS_SHOWN = 3;

function overview({ run }: IndexContent): string[] {
  const { current, counts, parameters } = run;
  const { caveats } = ruleWords(parameters);
  const changed = changedWords(parameters, run.non_default_parameters);
  const left = outOfScopeWords(current.out_of_scope, parameters);
  const { emissions } = current;
  const notes = [
    current.unconfirmed_emissions > 0 &&
      `If Note 2 were confirmed: ${findingCountWords(current.groups_if_confirmed)}.`,
    `Emissions: ${emissions.pass} pass, ${emissions.fail} fail, ${emissions["not-examined"]} not examined. ${counted(current.derived_groups, "derived group")}.`,
    run.sensitivity &&
      `${counted(current.turned_emissions, "outcome")} would turn under another reading.`,
    ...notCurrentWords(run).map(([label, words]) => `${label}, and not counted here: ${words}.`),
    left !== "" && `Groups out of scope: ${left}.`,
    `Read: ${counted(counts.sources, "source")}. Parameters: ${changed.join(", ") || "the defaults"}.`,
  ].filter((note) => note !== false);
  const isWritten = (name: string): boolean =>
    name !== RESULT_FILES.index &&
    (run.sensitivity || name !== RESULT_FILES.sensitivity) &&
    (run.formats.includes("xlsx") || name !== RESULT_FILES.workbook);
  const warned = warnedWords(current);
  const turning = run.turning_warnings.slice(0, WARNINGS_SHOWN);
  const warnings = [...turning, ...otherWarnings(run, turning)].map(
    (one) => `${one.source}: ${one.message}`,
  );
  return [
    warned === null ? "" : `<p><a href="#warned"><strong>* ${warned}.</strong></a></p>`,
    ...[...warnings, ...caveats].map((one) => `<p class="warning">${escaped(one)}</p>`),
    `<p class="lead">${currentWords(current)}: ${FINDINGS.map((one) => findingMark(one, `${current.groups[one]} `)).join(" ")}</p>`,
    ...notes.map((note) => `<p class="note">${escaped(note)}</p>`),
    `<p class="note">Files: ${Object.values(RESULT_FILES)
      .filter(isWritten)
      .map((name) => link(name, name))
      .join(", ")}.</p>`,
  ];
}

function problemSection({ run, causes }: IndexContent): string {
  const { problems } = run.counts;
  if (total(problems) === 0) return "<h2>Problems</h2><p>None.</p>";
  const said = ({ source, location, message }: Problem): string =>
    `<div>${escaped(message)}<small>${escaped([source, location].filter(Boolean).join(", "))}</small></div>`;
  const rows = SEVERITIES.flatMap((severity) =>
    causes.flatMap(({ count, examples: [first, ...others] }) => {
      if (first?.severity !== severity) return [];
      const summary =
        others.length + 1 < count
          ? `${others.length} of the ${count - 1} others`
          : counted(others.length, "other");
      return row(
        severity === "error" ? "<b>error</b>" : severity,
        `${first.code}<small>${escaped(first.field)}</small>`,
        String(count),
        said(first) + details(summary, others.map(said).join("")),
      );
    }),
  );
  const superseded = total(problems) - causes.reduce((sum, { count }) => sum + count, 0);
  return `<h2>Problems, by cause</h2>
<p>${problemCountWords(problems)}.${superseded > 0 ? ` Of those, ${superseded} are in records that are no longer current, and are not listed here.` : ""} ${link(RESULT_FILES.problems, RESULT_FILES.problems)} has every one.</p>
${foldedTable("problems", { Severity: 8, Cause: 22, Times: 7, "The first, and its remedy": 63 }, rows)}`;
}

/** The register at a glance. */
export function indexPage(content: IndexContent): string {
  const { title, subtitle } = ruleWords(content.run.parameters);
  const links = new Links(content.run);
  const body = [
    `<h1>${escaped(title)}</h1>`,
    `<p>${escaped(subtitle)}, by the method of Recommendation ITU-R S.2158-0.</p>`,
    ...overview(content),
    changeSection(content, links),
    warnedSection(content, links),
    unfavourableNow(content, links),
    recordedAsFavourable(content, links),
    notExamined(content, links),
    networkSection(content, links),
    problemSection(content),
    `<footer>Prepared with aesim ${escaped(content.run.product_version)}. These are not findings of the Radiocommunication Bureau.</footer>`,
  ];
  return htmlPage({
    title: `${title}: results`,
    style: STYLE,
    body: body.join("\n"),
    script: SCRIPT,
  });
}
