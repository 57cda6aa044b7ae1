import type { RegisterRecord } from "../../../schemas/register.js";
import { FINDINGS, OUT_OF_SCOPE_REASONS } from "../../../schemas/vocabulary.js";
import { currentWarnings } from "../../register/current-warnings.js";
import { countsOfCurrent, statusesIn } from "../../register/status.js";
import { targetKey } from "../../support/identity.js";
import { listsBy } from "../../support/lists.js";
import { counted } from "../../support/text.js";
import { escaped } from "../markup.js";
import { longitude } from "../numbers.js";
import { ruleWords } from "../rule-words.js";
import { inWords, findingCountWords, sourceWords } from "../result-words.js";
import { details, link, nameOf, STATUS_WORDS, type IndexContent, type Links } from "./parts.js";

const FILES = { PDF: "publication.pdf", JSON: "result.json", XML: "result.xml" };
/** The columns that can be sorted, each with its share of the width in percent. */
const COLUMNS = {
  Network: 14,
  "Id. no.": 8.5,
  "Adm.": 5.5,
  Longitude: 8.5,
  "BR IFIC": 7,
  Source: 15,
  "✓ Favour&shy;able": 7,
  "✗ Unfavour&shy;able": 8.5,
  "? Not examined": 8.5,
  Derived: 7,
};

function earlierRecords({ earlier }: RegisterRecord, links: Links): string {
  const lines = earlier.map((record) => {
    const found = record.results ? findingCountWords(record.results.counts.groups) : "no results";
    return `<div>${links.to(record, sourceWords(record.source, record.network))}<small>${found}</small></div>`;
  });
  return details(counted(earlier.length, "earlier record"), lines.join(""));
}

/** The status of each of a record's groups in words, which tell a suppression from a replacement. */
function statusWords(record: RegisterRecord, { ended }: IndexContent): string[] {
  const statusOf = statusesIn(record);
  return record.results?.groups.map((one) => ended.get(one) ?? statusOf(one.grp_id)) ?? [];
}

function networkRow(record: RegisterRecord, content: IndexContent, links: Links): string {
  const [{ network, source, results }, { run }] = [record, content];
  const { long_nom, origin } = network;
  const folder = links.folder(record) ?? "";
  const files = Object.entries(FILES).flatMap(([format, name]) =>
    `${folder}/${name}` in run.files ? link(`${folder}/${name}`, format) : [],
  );
  const { groups, derived_groups } = countsOfCurrent(record);
  const byStatus = listsBy(statusWords(record, content), (status) => status);
  const reasons = OUT_OF_SCOPE_REASONS.filter((why) => record.outOfScope[why] > 0).map(
    (why) => ruleWords(run.parameters).outOfScope[why],
  );
  const note = [
    targetKey(network) !== undefined && `modifies ${network.tgt_ntc_id ?? ""}`,
    ...[...byStatus].map(
      ([status, own]) => status !== "current" && `${counted(own.length, "group")} ${status}`,
    ),
    currentWarnings(record).length > 0 && "* a warning can turn a finding",
    results === undefined && "its examination failed",
    results === null && ["nothing in scope now", ...reasons].join(": "),
  ]
    .filter((words) => words !== false)
    .join("; ");
  const shown = origin === "" ? source : `${source} (from ${origin})`;
  const words = [nameOf(network), network.ntc_id, network.adm, network.wic_no, shown]
    .join(" ")
    .toLowerCase();
  const count = (value: number, emphasis = ""): string =>
    `<td class="right${value > 0 ? emphasis : " none"}">${value}</td>`;
  return [
    `<tr data-findings="${FINDINGS.filter((finding) => groups[finding] > 0).join(" ")}" data-words="${escaped(words)}">`,
    `<td>${links.to(record, nameOf(network))}${note && `<small>${escaped(note)}</small>`}</td>`,
    `<td>${escaped(network.ntc_id)}</td><td>${escaped(network.adm)}</td>`,
    `<td class="right" data-value="${long_nom ?? 999}">${long_nom === null ? "" : longitude(long_nom)}</td>`,
    `<td class="right">${escaped(network.wic_no)}</td><td>${escaped(shown)}${earlierRecords(record, links)}</td>`,
    count(groups.favourable),
    count(groups.unfavourable, " unfavourable"),
    count(groups["not-examined"]),
    count(derived_groups),
    `<td>${files.join(" ")}</td></tr>`,
  ].join("");
}

/** What the search by id reads. To keep it small, a group's finding and status are a digit each. */
function groupData(content: IndexContent, links: Links): string {
  const data = content.records.flatMap((record) => {
    const { network, source, results } = record;
    if (!results) return [];
    const heading = `${nameOf(network)} (${network.ntc_id}, ${sourceWords(source, network)})`;
    const ids = results.groups.map(({ grp_id }) => grp_id);
    const findings = results.groups.map(({ finding }) => FINDINGS.indexOf(finding));
    const statuses = statusWords(record, content).map((one) => STATUS_WORDS.indexOf(one));
    return [[links.folder(record), heading, ids, findings.join(""), statuses.join("")]];
  });
  return JSON.stringify(data).replaceAll("<", "\\u003c");
}

/** The notices that have, or had, a group in scope, each under its latest record. */
export function networkSection(content: IndexContent, links: Links): string {
  const listed = content.records.filter(
    (record) =>
      record.isLatest && [record, ...record.earlier].some(({ results }) => results !== null),
  );
  const head = Object.entries(COLUMNS).map(
    ([title, share]) => `<th scope="col" style="width:${share}%"><button>${title}</button></th>`,
  );
  const options = FINDINGS.map(
    (finding) => `<option value="${finding}">${inWords(finding)}</option>`,
  );
  return `<h2>Networks, notice by notice</h2>
<p><label>Find a group <input id="find" type="search" placeholder="its id, or the start of it"></label></p>
<ul id="found" aria-live="polite"></ul>
<p><label>Filter <input id="filter" type="search" placeholder="name, id, administration, circular, source"></label>
<label>With a group that is <select id="finding"><option value="">anything</option>${options.join("")}</select></label>
<span id="shown" aria-live="polite"></span></p>
<div class="scroll"><table id="networks" class="fixed"><thead><tr>${head.join("")}<th scope="col">Files</th></tr></thead>
<tbody>
${listed.map((record) => networkRow(record, content, links)).join("\n")}
</tbody></table></div>
<p><button id="more" hidden>Show all</button></p>
<script type="application/json" id="groups">${groupData(content, links)}</script>`;
}
