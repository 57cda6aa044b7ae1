import { escaped } from "../markup.js";
import { htmlPage } from "../page.js";
import type { Plot } from "../plots/shapes.js";
import { plotSvg, shapesSvg } from "../plots/svg.js";
import {
  isPlot,
  labelOf,
  type Block,
  type Box,
  type Card,
  type Column,
  type Listing,
  type Publication,
  type Span,
  type Table,
  type Text,
} from "./document.js";
import { FILTER_HTML, FILTER_SCRIPT } from "./html-filter.js";

const STYLE = `
* { print-color-adjust: exact }
[hidden] { display: none !important }
[id] { scroll-margin-top: 3.5em }
td [id] { scroll-margin-top: 11em }
tr:has(:target) { outline: 2px solid; outline-offset: -2px; background: #fff6cc }
header { display: flex; flex-wrap: wrap; gap: .2em 2em; padding: .4em 0; font-size: .9em; background: #fff;
  border-bottom: 1px solid; position: sticky; top: 0; z-index: 1 }
h3 { font-size: 1.05em; margin: 1.5em 0 .3em }
table { table-layout: fixed; min-width: 58em; font-size: .93em }
th, td { border-width: 0 0 1px; padding: .2em .35em }
th { font-size: .84em; border-top-width: 1px }
th small { font-size: 1em; white-space: pre-wrap }
caption { text-align: left; padding-bottom: .2em }
small { display: block; font-size: .8em; font-weight: normal }
.plot { border-left-width: 1px }
svg { display: block; width: 100%; height: auto; overflow: visible }
.drawings { height: 0 }
th svg { font-weight: normal }
mark { font-weight: bold; padding: 0 .3em; white-space: nowrap }
mark, .alarm, .unfavourable > .bar { background: #000; color: #fff }
.boxes { margin: .6em 0; padding: 1px 0 0 1px }
.boxes > div { display: flex; flex-wrap: wrap }
.boxes p { min-width: 8em; box-sizing: border-box; border: 1px solid #999; margin: -1px 0 0 -1px; padding: .2em .5em }
.large { font-size: 1.2em; font-weight: bold }
.large small { font-size: .67em }
.bar { display: flex; justify-content: space-between; gap: 1em; margin: 1.6em 0 .4em; padding: .25em .5em;
  background: #ddd; font-weight: bold }
.bar h3 { margin: 0 }
.bar span { white-space: nowrap }
.not-examined > .bar { background: #fff; border: 2px solid }
nav ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(var(--entry), 100%), 1fr)); gap: .1em 1em;
  list-style: none; margin: .5em 0; padding: 0 .5em; max-height: 18em; overflow-y: auto }
form { display: flex; flex-wrap: wrap; gap: .4em 1.5em; align-items: baseline; margin: 1em 0 }
input, select { font: inherit; max-width: 80vw }
.beside { display: flex; flex-wrap: wrap; gap: 0 1.5em }
.beside > div { flex: 1 1 27em }
.beside table { min-width: 28em }
figure { flex: 4 1 24em; margin: .5em 0 }
figcaption { font-size: .93em }
@page { size: A4; margin: 14mm }
@media print {
  body { font-size: 8.5pt; padding: 0 }
  header { position: static }
  form { display: none }
  nav ul { max-height: none }
  .together, figure, tr { break-inside: avoid }
  .bar, h2 { break-after: avoid }
}`;

/** Lets a browser lay out only what is on the screen, which a page of 1,000 cases needs. */
const LONG_STYLE = `
@media screen { .card { content-visibility: auto; contain-intrinsic-size: auto 30em } }`;
const LONG_BLOCKS = 150;

const STYLE_TAGS = { strong: "strong", subscript: "sub", alarm: "mark" };

function spanHtml({ text, style, anchor, link, isPageReference }: Span): string {
  if (isPageReference) return "";
  let html = escaped(text);
  if (style !== undefined) html = `<${STYLE_TAGS[style]}>${html}</${STYLE_TAGS[style]}>`;
  if (link !== undefined) html = `<a href="#${link}">${html}</a>`;
  return anchor === undefined ? html : `<span id="${anchor}">${html}</span>`;
}

const inline = (text: Text): string =>
  typeof text === "string" ? escaped(text) : text.map(spanHtml).join("");

function classOf({ align, legend }: Column): string {
  const name = legend === undefined ? align : "plot";
  return name === undefined ? "" : ` class="${name}"`;
}

function boxHtml(box: Box): string {
  const look = `${box.isAlarm ? ' class="alarm"' : ""} style="flex:${box.weight ?? 1}"`;
  return `<p${look}><small>${inline(labelOf(box))}</small>${inline(box.value)}</p>`;
}

/** Links in as many columns as the longest allows. */
function linksHtml(entries: readonly Text[]): string {
  const items = entries.map(inline);
  const lengths = items.map((item) => item.replace(/<[^>]*>/g, "").length);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  return `<ul style="--entry:${longest + 1}ch">${items.map((item) => `<li>${item}</li>`).join("\n")}</ul>`;
}

const listingHtml = ({ finding, title, entries }: Listing): string =>
  `<nav class="${finding}" aria-label="${escaped(title)}"><div class="bar"><h3>${escaped(title)}</h3></div>${linksHtml(entries)}</nav>`;

class HtmlLayout {
  /** The plots in tables repeat, so the page holds each drawing once, and the cells give its id. */
  readonly idsByDrawing = new Map<string, string>();

  #plot(plot: Plot): string {
    const drawing = shapesSvg(plot);
    const id = this.idsByDrawing.get(drawing) ?? `drawing-${this.idsByDrawing.size + 1}`;
    this.idsByDrawing.set(drawing, id);
    return plotSvg(plot, `<use href="#${id}"/>`);
  }

  #head(columns: readonly Column[]): string {
    const weight = columns.reduce((sum, column) => sum + column.weight, 0);
    const cells = columns.map((column) => {
      const { title, legend } = column;
      const under = legend
        ? `<small>${inline(legend.text)}</small>${this.#plot(legend.scale)}`
        : "";
      const width = ((100 * column.weight) / weight).toFixed(1);
      return `<th scope="col"${classOf(column)} style="width:${width}%">${inline(title)}${under}</th>`;
    });
    return `<thead><tr>${cells.join("")}</tr></thead>`;
  }

  #table({ caption, columns, rows, listsGroups }: Table): string {
    const classes = columns.map(classOf);
    const cellHtml = (cell: Text | Plot, i: number): string =>
      `<td${classes[i] ?? ""}>${isPlot(cell) ? this.#plot(cell) : inline(cell)}</td>`;
    const body = rows.map((row) => `<tr>${row.map(cellHtml).join("")}</tr>\n`).join("");
    const title = caption === undefined ? "" : `<caption>${inline(caption)}</caption>`;
    return `<div class="scroll"><table${listsGroups ? ' class="groups"' : ""}>${title}${this.#head(columns)}<tbody>\n${body}</tbody></table></div>`;
  }

  #card({ name, subject, anchor, finding, verdict, blocks }: Card): string {
    const bar = `<div class="bar"><h3>${escaped(`${name}: ${subject}`)}</h3><span>${escaped(verdict)}</span></div>`;
    return `<section class="card ${finding}" id="${anchor}">${bar}\n${this.blocks(blocks)}\n</section>`;
  }

  #block(block: Block): string {
    switch (block.kind) {
      case "heading":
        return `<h${block.level + 1} id="${block.anchor}">${escaped(block.text)}</h${block.level + 1}>`;
      case "note":
        return `<p class="note">${inline(block.text)}</p>`;
      case "boxes": {
        const rows = block.rows.map((row) => `<div>${row.map(boxHtml).join("")}</div>`);
        return `<div class="boxes${block.isLarge ? " large" : ""}">${rows.join("")}</div>`;
      }
      case "table":
        return this.#table(block);
      case "card":
        return this.#card(block);
      case "listings":
        return block.listings.map(listingHtml).join("\n");
      case "contents":
        return `<nav aria-label="Contents">${linksHtml(block.entries)}</nav>`;
      case "filter":
        return FILTER_HTML;
      case "beside": {
        const { plot, caption } = block.figure;
        const figure = `<figure>${plotSvg(plot)}<figcaption>${inline(caption)}</figcaption></figure>`;
        return `<div class="beside">${this.#table(block.table)}${figure}</div>`;
      }
      case "together":
        return `<div class="together">\n${this.blocks(block.blocks)}\n</div>`;
    }
  }

  blocks(blocks: readonly Block[]): string {
    return blocks.map((block) => this.#block(block)).join("\n");
  }
}

export function publicationHtml(publication: Publication): string {
  const head = publication.runningHead.map(
    (box) => `<span>${inline(labelOf(box))}: ${inline(box.value)}</span>`,
  );
  const layout = new HtmlLayout();
  const blocks = layout.blocks(publication.blocks);
  const drawings = [...layout.idsByDrawing].map(([drawing, id]) => `<g id="${id}">${drawing}</g>`);
  const body = [
    `<svg class="drawings" aria-hidden="true"><defs>${drawings.join("\n")}</defs></svg>`,
    `<header>${head.join(" ")}</header>`,
    `<h1>${escaped(publication.title)}</h1>`,
    `<p>${escaped(publication.subtitle)}</p>`,
    blocks,
    `<footer>${escaped(publication.footer)}</footer>`,
  ];
  return htmlPage({
    title: `${publication.name}: ${publication.title}`,
    style: publication.blocks.length > LONG_BLOCKS ? STYLE + LONG_STYLE : STYLE,
    body: body.join("\n"),
    script: FILTER_SCRIPT,
  });
}
