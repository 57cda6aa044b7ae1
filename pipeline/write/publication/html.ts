import { escaped } from "../markup.js";
import { htmlPage } from "../page.js";
import {
  plainText,
  spansOf,
  type Block,
  type Box,
  type Column,
  type Figure,
  type Publication,
  type Table,
  type Text,
} from "./document.js";

const STYLE = `
header { display: flex; flex-wrap: wrap; gap: .2em 2em; padding: .4em 0; font-size: .9em; background: #fff;
  border-bottom: 1px solid; position: sticky; top: 0; z-index: 1 }
h3 { font-size: 1.1em; margin: 1.4em 0 .4em }
h4 { font-size: 1em; margin: 1.5em 0 .3em; scroll-margin-top: 3em }
table { table-layout: fixed; min-width: 50em }
caption { text-align: left; font-size: .93em; padding-bottom: .2em }
small { display: block; font-size: .8em; color: #333 }
.aside { border-left: 3px double #666 }
figure { margin: 1em 0 }
figcaption { font-size: .93em }
svg { width: 100%; height: auto }
.beside { display: flex; flex-wrap: wrap; gap: 0 2em }
.beside > div { flex: 1 1 14em }
.beside > figure { flex: 2.2 1 26em; margin: .5em 0 }
.beside table { min-width: 0 }
@page { size: A4; margin: 14mm }
@media print {
  body { font-size: 8.5pt; padding: 0 }
  header { position: static }
  section, figure, tr { break-inside: avoid }
}`;

/** Lets a browser lay out only what is on the screen, which a page of 1,000 groups needs. */
const LONG_STYLE = `
@media screen { body > section, body > figure { content-visibility: auto; contain-intrinsic-size: auto 24em } }`;
const LONG_BLOCKS = 300;

function inline(text: Text): string {
  return spansOf(text)
    .map(({ text: words, style, link }) => {
      const tag = { strong: "strong", subscript: "sub", plain: "" }[style ?? "plain"];
      const styled = tag === "" ? escaped(words) : `<${tag}>${escaped(words)}</${tag}>`;
      return link === undefined ? styled : `<a href="#${link}">${styled}</a>`;
    })
    .join("");
}

const boxLabel = ({ item, label }: Box): string =>
  `${item === undefined ? "" : `<b>${item}</b> `}${escaped(label)}`;

function classOf(column: Column | undefined): string {
  const names = [column?.align, column?.isAside ? "aside" : undefined].filter(
    (name) => name !== undefined,
  );
  return names.length === 0 ? "" : ` class="${names.join(" ")}"`;
}

function tableHtml({ caption, columns, rows }: Table): string {
  const weight = columns.reduce((sum, column) => sum + column.weight, 0);
  const head = columns.map(
    (one) =>
      `<th scope="col"${classOf(one)} style="width:${((100 * one.weight) / weight).toFixed(1)}%">${inline(one.title)}</th>`,
  );
  const body = rows.map(
    (row) =>
      `<tr>${row.map((cell, i) => `<td${classOf(columns[i])}>${inline(cell)}</td>`).join("")}</tr>\n`,
  );
  const title = caption === undefined ? "" : `<caption>${inline(caption)}</caption>`;
  return `<div class="scroll"><table>${title}<thead><tr>${head.join("")}</tr></thead><tbody>\n${body.join("")}</tbody></table></div>`;
}

function figureHtml({ plot, caption }: Figure): string {
  const name = escaped(plainText(caption));
  const svg = plot.svg.replace(/^<svg xmlns="[^"]*"/, () => `<svg role="img" aria-label="${name}"`);
  return `<figure>${svg}<figcaption>${inline(caption)}</figcaption></figure>`;
}

function blockHtml(block: Block): string {
  switch (block.kind) {
    case "heading": {
      const id = block.anchor === undefined ? "" : ` id="${block.anchor}"`;
      return `<h${block.level + 1}${id}>${escaped(block.text)}</h${block.level + 1}>`;
    }
    case "paragraph":
      return `<p${block.isNote ? ' class="note"' : ""}>${inline(block.text)}</p>`;
    case "boxes": {
      const cell = (box: Box): string =>
        `<td colspan="${box.span ?? 1}"><small>${boxLabel(box)}</small>${inline(box.value)}</td>`;
      const rows = block.rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`);
      return `<div class="scroll"><table>${rows.join("")}</table></div>`;
    }
    case "table":
      return tableHtml(block);
    case "figure":
      return figureHtml(block);
    case "beside":
      return `<div class="beside">${tableHtml(block.table)}${figureHtml(block.figure)}</div>`;
    case "together":
      return `<section>\n${block.blocks.map(blockHtml).join("\n")}\n</section>`;
  }
}

export function publicationHtml(publication: Publication): string {
  const head = publication.runningHead.map(
    (box) => `<span>${boxLabel(box)}: ${inline(box.value)}</span>`,
  );
  const body = [
    `<header>${head.join(" ")}</header>`,
    `<h1>${escaped(publication.title)}</h1>`,
    `<p>${escaped(publication.subtitle)}</p>`,
    ...publication.blocks.map(blockHtml),
    `<footer>${escaped(publication.footer)}</footer>`,
  ];
  return htmlPage({
    title: `${publication.name}: ${publication.title}`,
    style: publication.blocks.length > LONG_BLOCKS ? STYLE + LONG_STYLE : STYLE,
    body: body.join("\n"),
  });
}
