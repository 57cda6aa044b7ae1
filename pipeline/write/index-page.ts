import type { Problem } from "../../schemas/problem.js";
import type { NetworkEntry, RunRecord } from "../../schemas/run.js";
import {
  FINDINGS,
  NETWORKS_FOLDER,
  OUT_OF_SCOPE_REASONS,
  RESULT_FILES,
} from "../../schemas/vocabulary.js";
import { total } from "../support/counts.js";
import { counted } from "../support/text.js";
import { escaped } from "./markup.js";
import { longitude } from "./numbers.js";
import { htmlPage } from "./page.js";
import { ruleWords } from "./rule-words.js";
import { HOW_TO_CONFIRM } from "./wording.js";

const STYLE = `
body { max-width: 80em }
.tallies { display: flex; flex-wrap: wrap; gap: 0 2em; align-items: flex-start }
.tallies > table { flex: 1 1 16em; width: auto }
th button { all: unset; cursor: pointer; display: block }
th button:focus-visible { outline: 2px solid }
th button::after { content: " ↕"; color: #777 }
th[aria-sort=ascending] button::after { content: " ↑"; color: #000 }
th[aria-sort=descending] button::after { content: " ↓"; color: #000 }
input, select { font: inherit; padding: .2em .4em; margin-right: 1em }
.scroll table { min-width: 56em }
#filter { width: 18em; max-width: 70% }
#networks td:nth-child(-n + 2) { min-width: 6em }
#networks td:nth-child(5) { min-width: 11em }
.tight { white-space: nowrap }`;

const SCRIPT = `
const table = document.getElementById("networks");
const rows = [...table.tBodies[0].rows];
const [filter, finding, shown] = ["filter", "finding", "shown"].map((id) => document.getElementById(id));
function applyFilter() {
  const words = filter.value.toLowerCase().split(/\\s+/);
  for (const row of rows) {
    const text = [...row.cells].slice(0, 5).map((cell) => cell.textContent).join(" ").toLowerCase();
    const hasFinding = finding.value === "" || row.dataset.findings.split(" ").includes(finding.value);
    row.hidden = !hasFinding || !words.every((word) => text.includes(word));
  }
  shown.textContent = rows.filter((row) => !row.hidden).length + " of " + rows.length + " shown";
}
filter.addEventListener("input", applyFilter);
finding.addEventListener("change", applyFilter);
applyFilter();
const order = new Intl.Collator("en", { numeric: true });
for (const header of table.tHead.rows[0].cells) {
  header.querySelector("button")?.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort((a, b) => {
      const [x, y] = [a, b].map((row) => row.cells[header.cellIndex]);
      return sign * ("value" in x.dataset ? x.dataset.value - y.dataset.value : order.compare(x.textContent, y.textContent));
    });
    for (const row of rows) table.tBodies[0].append(row);
  });
}
`;

const cell = (text: string): string => `<td>${escaped(text)}</td>`;
const link = (href: string, text: string): string =>
  `<a href="${escaped(href)}">${escaped(text)}</a>`;
const plain = (code: string): string => code.replace("-", " ");

function tally(title: string, counts: readonly (readonly [string, number])[]): string {
  const rows = counts.map(
    ([name, count]) => `<tr>${cell(name)}<td class="right tight">${count}</td></tr>`,
  );
  return `<table><thead><tr><th colspan="2">${title}</th></tr></thead><tbody>${rows.join("")}</tbody></table>`;
}

function networkRow(network: NetworkEntry, run: RunRecord): string {
  const folder = `${NETWORKS_FOLDER}/${network.folder}`;
  const files = Object.entries({ PDF: "publication.pdf", JSON: "result.json", XML: "result.xml" })
    .filter(([, name]) => `${folder}/${name}` in run.files)
    .map(([format, name]) => link(`${folder}/${name}`, format));
  const counts = [...FINDINGS.map((finding) => network.groups[finding]), network.derived_groups];
  const { long_nom, origin, source } = network;
  return [
    `<tr data-findings="${FINDINGS.filter((finding) => network.groups[finding] > 0).join(" ")}">`,
    `<td>${link(`${folder}/publication.html`, network.sat_name || network.ntc_id || "(no name)")}</td>`,
    cell(network.ntc_id),
    cell(network.adm),
    `<td class="right tight" data-value="${long_nom ?? 999}">${long_nom === null ? "" : longitude(long_nom)}</td>`,
    cell(origin === "" ? source : `${source} (from ${origin})`),
    ...counts.map((count) => `<td class="right">${count}</td>`),
    `<td class="tight">${files.join(" ")}</td></tr>`,
  ].join("");
}

function networkTable(run: RunRecord): string {
  const titles = [
    "Network",
    "Id. no.",
    "Adm.",
    "Longitude",
    "Source",
    "Favourable",
    "Unfavourable",
    "Not examined",
    "Derived",
  ];
  const options = FINDINGS.map(
    (finding) => `<option value="${finding}">${plain(finding)}</option>`,
  );
  return `<p><label>Filter <input id="filter" type="search" placeholder="name, id, administration, source"></label>
<label>With a group that is <select id="finding"><option value="">anything</option>${options.join("")}</select></label>
<span id="shown" aria-live="polite"></span></p>
<div class="scroll"><table id="networks"><thead><tr>${titles.map((title) => `<th scope="col"><button class="tight">${title}</button></th>`).join("")}<th scope="col">Files</th></tr></thead>
<tbody>
${run.networks.map((network) => networkRow(network, run)).join("\n")}
</tbody></table></div>`;
}

function problemTables({ counts }: RunRecord, shown: readonly Problem[]): string {
  if (total(counts.problems) === 0) return "<p>None.</p>";
  const byCode = Object.entries(counts.problems_by_code).map(([code, count]) => `${code} ${count}`);
  const rows = shown.map(
    (one) =>
      `<tr><td class="tight">${one.severity}</td><td class="tight">${one.code}</td>${[one.source, one.location, one.field, one.message].map(cell).join("")}</tr>`,
  );
  const titles = {
    Severity: 7,
    Code: 17,
    Source: 14,
    Place: 10,
    Field: 10,
    "Cause and remedy": 42,
  };
  const head = Object.entries(titles).map(
    ([title, share]) => `<th scope="col" style="width:${share}%">${title}</th>`,
  );
  const more =
    shown.length < total(counts.problems)
      ? `The first ${shown.length} are listed here, errors first; `
      : "";
  return `<p>${counted(counts.problems.error, "error")}, ${counted(counts.problems.warning, "warning")}, ${counts.problems.info} for information.
${more}${link(RESULT_FILES.problems, RESULT_FILES.problems)} has all of them.</p>
<p class="note">By code: ${byCode.join(", ")}.</p>
<div class="scroll"><table id="problems"><thead><tr>${head.join("")}</tr></thead><tbody>\n${rows.join("\n")}\n</tbody></table></div>`;
}

/** The run at a glance. `problems` are the ones to list. */
export function indexPage(run: RunRecord, problems: readonly Problem[]): string {
  const { counts, parameters } = run;
  const changed = run.non_default_parameters.map((key) => {
    const value = parameters[key as keyof typeof parameters];
    return typeof value === "object" ? `${key} replaced` : `${key}=${value}`;
  });
  const files = Object.values(RESULT_FILES).filter(
    (name) => name !== RESULT_FILES.index && (run.sensitivity || name !== RESULT_FILES.sensitivity),
  );
  const unconfirmed = `${counted(counts.unconfirmed_emissions, "emission")} not examined for want of the confirmation of Note 2. ${HOW_TO_CONFIRM}`;
  const body = [
    "<h1>Examination of aeronautical earth stations in motion</h1>",
    `<p>${counted(counts.networks, "network")} with groups in scope, of ${counted(counts.notices, "notice")} in ${counted(counts.sources, "source")}, by the method of Recommendation ITU-R S.2158-0.`,
    `Parameters: ${changed.length === 0 ? "the defaults" : `<strong>${escaped(changed.join(", "))}</strong>`}.</p>`,
    '<div class="tallies">',
    tally("Groups in scope", [
      ...FINDINGS.map((one) => [plain(one), counts.groups[one]] as const),
      ["derived groups", counts.derived_groups],
    ]),
    tally("Emissions", [
      ...Object.entries(counts.emissions).map(
        ([outcome, count]) => [plain(outcome), count] as const,
      ),
      ...(run.sensitivity ? [["turned by another reading", counts.turned_emissions] as const] : []),
    ]),
    tally(
      "Groups out of scope",
      OUT_OF_SCOPE_REASONS.map((why) => [
        ruleWords(parameters).outOfScope[why],
        counts.out_of_scope[why],
      ]),
    ),
    "</div>",
    counts.unconfirmed_emissions === 0 ? "" : `<p class="note">${escaped(unconfirmed)}</p>`,
    `<p class="note">Files: ${files.map((name) => link(name, name)).join(", ")}.</p>`,
    "<h2>Networks</h2>",
    networkTable(run),
    "<h2>Problems</h2>",
    problemTables(run, problems),
    `<footer>Prepared with aesim ${escaped(run.product_version)}. These are not findings of the Radiocommunication Bureau.</footer>`,
  ];
  return htmlPage({
    title: "A-ESIM examination: results",
    style: STYLE,
    body: body.join("\n"),
    script: SCRIPT,
  });
}
