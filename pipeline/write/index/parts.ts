import type { Network } from "../../../schemas/filing.js";
import type { ProblemCause, Register, RegisterRecord } from "../../../schemas/register.js";
import type { RunRecord } from "../../../schemas/run.js";
import { NETWORKS_FOLDER, type Finding } from "../../../schemas/vocabulary.js";
import { recordKey } from "../../support/identity.js";
import { counted, firstOf } from "../../support/text.js";
import { escaped } from "../markup.js";
import { inWords, sourceWords } from "../result-words.js";

/** All that index.html is made from. */
export interface IndexContent extends Register {
  readonly run: RunRecord;
  readonly causes: readonly ProblemCause[];
}

/** How many groups one cell names. */
const GROUPS_NAMED = 12;
/** How many rows of a table show before the rest are folded away. */
const ROWS_OPEN = 12;

/** A finding has a sign and a word, so that it needs no colour. */
const SIGNS: Record<Finding, string> = {
  favourable: "✓",
  unfavourable: "✗",
  "not-examined": "?",
};

export const STATUS_WORDS = ["current", "superseded", "suppressed", "withdrawn"];

/** A count of none is not marked, so that red always means something. */
export const findingMark = (finding: Finding, before = ""): string =>
  `<span class="${before === "0 " ? "none" : finding}"><span aria-hidden="true">${SIGNS[finding]}</span> ${before}${inWords(finding)}</span>`;

export const link = (href: string, text: string): string =>
  `<a href="${escaped(href)}">${escaped(text)}</a>`;

export const nameOf = ({ sat_name, ntc_id }: Network): string => sat_name || ntc_id || "(no name)";

/** `cells` are markup already. */
export const row = (...cells: string[]): string => `<tr><td>${cells.join("</td><td>")}</td></tr>`;

/** Markup that is folded away under a summary. Nothing, if there is none. */
export const details = (summary: string, markup: string): string =>
  markup && `<details><summary>${summary}</summary>${markup}</details>`;

/** A table whose later rows are folded away, to keep the next section in sight. Empty with no rows. */
export function foldedTable(
  id: string,
  shares: Readonly<Record<string, number>>,
  rows: readonly string[],
): string {
  if (rows.length === 0) return "";
  const head = Object.entries(shares).map(
    ([title, share]) => `<th scope="col" style="width:${share}%">${title}</th>`,
  );
  const table = (own: readonly string[]): string =>
    own.length === 0
      ? ""
      : `<div class="scroll"><table class="fixed"><thead><tr>${head.join("")}</tr></thead><tbody>\n${own.join("\n")}\n</tbody></table></div>`;
  const rest = rows.slice(ROWS_OPEN);
  const more = details(counted(rest.length, "more row"), table(rest));
  return `<div id="${id}">${table(rows.slice(0, ROWS_OPEN))}${more}</div>`;
}

/** Links to the publications. */
export class Links {
  readonly #folders: Map<string, string>;

  constructor({ networks }: RunRecord) {
    this.#folders = new Map(
      networks.map((one) => [recordKey(one.source, one), `${NETWORKS_FOLDER}/${one.folder}`]),
    );
  }

  /** Undefined if the record has no results. */
  folder({ source, network }: RegisterRecord): string | undefined {
    return this.#folders.get(recordKey(source, network));
  }

  to(record: RegisterRecord, text: string, anchor = ""): string {
    const folder = this.folder(record);
    return folder === undefined ? escaped(text) : link(`${folder}/publication.html${anchor}`, text);
  }

  /** The network's name, over its id, its circular and its source. */
  heading(record: RegisterRecord): string {
    const { network, source } = record;
    return `${this.to(record, nameOf(network))}<small>${escaped(`${network.ntc_id}, ${sourceWords(source, network)}`)}</small>`;
  }

  /** A star marks each group whose finding a warning can turn. */
  groups(record: RegisterRecord, ids: readonly string[]): string {
    const all = record.results?.groups.map(({ grp_id }) => grp_id) ?? [];
    const warned = new Set(record.results?.warnings.flatMap(({ grp_ids }) => grp_ids));
    const named = ids.slice(0, GROUPS_NAMED).map((id) => {
      const star = warned.has(id) ? "*" : "";
      return this.to(record, id || "(no id)", `#group-${all.indexOf(id) + 1}`) + star;
    });
    return firstOf(named, ids.length);
  }
}
