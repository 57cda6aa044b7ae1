import type { RegisterRecord } from "../../../schemas/register.js";
import { FINDINGS, OUT_OF_SCOPE_REASONS } from "../../../schemas/vocabulary.js";
import { currentWarnings } from "../../register/current-warnings.js";
import { currentGroups, statusesIn } from "../../register/status.js";
import { zeroCounts } from "../../support/counts.js";
import { targetKey } from "../../support/identity.js";
import { counted } from "../../support/text.js";
import { escaped } from "../markup.js";
import { longitude } from "../numbers.js";
import { ruleWords } from "../rule-words.js";
import { inWords, findingCountWords, sourceWords } from "../result-words.js";
import { link, nameOf, type IndexContent, type Links } from "./parts.js";

const FILES = { PDF: "publication.pdf", JSON: "result.json", XML: "result.xml" };
const TITLES = [
  "Network",
  "Id. no.",
  "Adm.",
  "Longitude",
  "BR IFIC",
  "Source",
  "✓ Favour&shy;able",
  "✗ Unfavour&shy;able",
  "? Not examined",
  "Derived",
];

function earlierRecords({ earlier }: RegisterRecord, links: Links): string {
  if (earlier.length === 0) return "";
  const lines = earlier.map((record) => {
    const found = record.results ? findingCountWords(record.results.counts.groups) : "no results";
    return `<div>${links.to(record, sourceWords(record.source, record.network))}<small>${found}</small></div>`;
  });
  return `<details><summary>${counted(earlier.length, "earlier record")}</summary>${lines.join("")}</details>`;
}

function networkRow(record: RegisterRecord, { run }: IndexContent, links: Links): string {
  const { network, source, results } = record;
  const { long_nom, origin } = network;
  const folder = links.folder(record) ?? "";
  const files = Object.entries(FILES).flatMap(([format, name]) =>
    `${folder}/${name}` in run.files ? link(`${folder}/${name}`, format) : [],
  );
  const current = currentGroups(record);
  const groups = zeroCounts(FINDINGS);
  for (const { finding } of current) groups[finding]++;
  const superseded = (results?.groups.length ?? 0) - current.length;
  const reasons = OUT_OF_SCOPE_REASONS.filter((why) => record.outOfScope[why] > 0).map(
    (why) => ruleWords(run.parameters).outOfScope[why],
  );
  const note = [
    targetKey(network) !== undefined && `modifies ${network.tgt_ntc_id ?? ""}`,
    superseded > 0 && `${counted(superseded, "group")} superseded`,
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
    count(current.filter(({ derived_grp_id }) => derived_grp_id !== null).length),
    `<td>${files.join(" ")}</td></tr>`,
  ].join("");
}

/** For the search by id: each record's folder and heading, its groups' ids, and for each of those a digit of its finding and the first letter of its status. */
function groupData({ records }: IndexContent, links: Links): string {
  const data = records.flatMap((record) => {
    const { network, source, results } = record;
    if (!results) return [];
    const ids = results.groups.map(({ grp_id }) => grp_id);
    const digits = results.groups.map(({ finding }) => FINDINGS.indexOf(finding)).join("");
    const letters = ids
      .map(statusesIn(record))
      .map((status) => status[0])
      .join("");
    return [
      [
        links.folder(record),
        `${nameOf(network)} (${network.ntc_id}, ${sourceWords(source, network)})`,
        ids,
        digits,
        letters,
      ],
    ];
  });
  return JSON.stringify(data).replaceAll("<", "\\u003c");
}

/** The notices that have, or had, a group in scope, each under its latest record. */
export function networkSection(content: IndexContent, links: Links): string {
  const listed = content.records.filter(
    (record) =>
      record.isLatest && [record, ...record.earlier].some(({ results }) => results !== null),
  );
  const shares = [14, 8.5, 5.5, 8.5, 7, 15, 7, 8.5, 8.5, 7];
  const head = TITLES.map(
    (title, i) => `<th scope="col" style="width:${shares[i] ?? 0}%"><button>${title}</button></th>`,
  );
  const options = FINDINGS.map(
    (finding) => `<option value="${finding}">${inWords(finding)}</option>`,
  );
  return `<h2>Networks</h2>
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
