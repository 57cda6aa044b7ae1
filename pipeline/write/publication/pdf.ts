import pdfmake from "pdfmake";
import type {
  Content,
  ContentText,
  CustomTableLayout,
  TableCell,
  TDocumentDefinitions,
} from "pdfmake/interfaces.js";
import {
  plainText,
  spansOf,
  type Block,
  type Box,
  type Figure,
  type Publication,
  type Table,
  type Text,
} from "./document.js";
import { FONT_FILES, printable } from "./pdf-font.js";

const MARGIN_PT = 40;
const TEXT_WIDTH_PT = 515;
const PADDING_PT = 3;
const RULE_PT = 0.4;
/** pdfmake sets a subscript at 58 % of this. */
const SUBSCRIPT_PT = 10;
const HEADINGS = {
  1: { fontSize: 11.5, abovePt: 14 },
  2: { fontSize: 10, abovePt: 10 },
  3: { fontSize: 9, abovePt: 10 },
};
/** The running head has room for one line, and the cover has each value in full. */
const RUNNING_HEAD = [
  { widthPt: 270, characters: 36 },
  { widthPt: 110, characters: 8 },
  { widthPt: 135, characters: 14 },
];

pdfmake.setFonts({
  DejaVu: { ...FONT_FILES, italics: FONT_FILES.normal, bolditalics: FONT_FILES.bold },
});
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => Object.values(FONT_FILES).includes(path));

function rules(hasRuleBefore: (column: number) => boolean): CustomTableLayout {
  return {
    hLineWidth: () => RULE_PT,
    vLineWidth: (column) => (hasRuleBefore(column) ? RULE_PT : 0),
    hLineColor: "#777",
    vLineColor: "#777",
    paddingLeft: () => PADDING_PT,
    paddingRight: () => PADDING_PT,
    paddingTop: () => 1.6,
    paddingBottom: () => 1.6,
  };
}

/** Fixed widths, inside which pdfmake breaks even a long word, so that nothing leaves the page. */
function widthsPt(weights: readonly number[], totalPt: number): number[] {
  const sum = weights.reduce((a, b) => a + b, 0);
  return weights.map((weight) => (totalPt * weight) / sum - 2 * PADDING_PT - RULE_PT / 2);
}

/**
 * Our own titles and labels, which break only where they say. pdfmake keeps an object for every
 * word that it may break after, and these words are most of those in a large publication.
 */
function unwrapped(spans: readonly ContentText[]): ContentText[] {
  return spans.flatMap((span) =>
    (span.text as string)
      .split(/(\n)/)
      .flatMap((text) => (text === "" ? [] : { ...span, text, noWrap: text !== "\n" })),
  );
}

class PdfLayout {
  readonly missing = new Set<string>();
  /** The bookmark of the section that the next heading falls under. */
  #section = "";

  text(text: Text): ContentText[] {
    return spansOf(text).map(({ text: words, style, link }) => ({
      text: printable(words, this.missing),
      ...(style === "strong" ? { bold: true } : {}),
      ...(style === "subscript" ? { sub: true, fontSize: SUBSCRIPT_PT } : {}),
      ...(link === undefined ? {} : { linkToDestination: link }),
    }));
  }

  #table({ caption, columns, rows }: Table, totalPt = TEXT_WIDTH_PT): Content {
    const cell = (text: Text, i: number): ContentText => ({
      text: this.text(text),
      alignment: columns[i]?.align ?? "left",
    });
    const head = columns.map((column): TableCell => ({
      text: unwrapped(this.text(column.title)),
      alignment: column.align ?? "left",
      fillColor: "#eee",
      fontSize: 7.2,
      bold: true,
    }));
    const table: Content = {
      table: {
        headerRows: 1,
        keepWithHeaderRows: 1,
        dontBreakRows: true,
        widths: widthsPt(
          columns.map(({ weight }) => weight),
          totalPt,
        ),
        body: [head, ...rows.map((row) => row.map(cell))],
      },
      layout: rules((i) => columns[i]?.isAside ?? false),
      margin: [0, 3, 0, 3],
    };
    return caption === undefined
      ? table
      : [{ text: this.text(caption), margin: [0, 3, 0, 0] }, table];
  }

  #boxes(columns: number, rows: readonly (readonly Box[])[]): Content {
    const cells = ({ item, label, value, span = 1 }: Box): TableCell[] => [
      {
        colSpan: span,
        stack: [
          {
            text: unwrapped([
              { text: item === undefined ? "" : `${item} `, bold: true },
              { text: label },
            ]),
            fontSize: 6.5,
          },
          { text: this.text(value), fontSize: 8.5 },
        ],
      },
      ...new Array<TableCell>(span - 1).fill(""),
    ];
    const widths = widthsPt(new Array<number>(columns).fill(1), TEXT_WIDTH_PT);
    return {
      table: { widths, body: rows.map((row) => row.flatMap(cells)) },
      layout: rules(() => true),
      margin: [0, 2, 0, 3],
    };
  }

  #figure({ plot, caption }: Figure): Content[] {
    return [
      {
        svg: printable(plot.svg, this.missing),
        width: plot.widthPt,
        font: "DejaVu",
        margin: [0, 4, 0, 2],
      },
      { text: this.text(caption), fontSize: 7.5, margin: [0, 0, 0, 3] },
    ];
  }

  #heading({ level, text, anchor }: Extract<Block, { kind: "heading" }>): Content {
    const { fontSize, abovePt } = HEADINGS[level];
    if (level === 1) this.#section = `section-${text.charAt(0)}`;
    const bookmark =
      level === 1
        ? { id: this.#section }
        : { outlineParentId: this.#section, ...(anchor && { id: anchor }) };
    return {
      text: this.text(text),
      fontSize,
      bold: true,
      margin: [0, abovePt, 0, 2],
      outline: true,
      ...bookmark,
    };
  }

  block(block: Block): Content {
    switch (block.kind) {
      case "heading":
        return this.#heading(block);
      case "paragraph":
        return {
          text: this.text(block.text),
          fontSize: block.isNote ? 7.8 : 9,
          margin: [0, 1.5, 0, 1.5],
        };
      case "boxes":
        return this.#boxes(block.columns, block.rows);
      case "table":
        return this.#table(block);
      case "figure":
        return { stack: this.#figure(block), unbreakable: true };
      case "beside": {
        const tablePt = TEXT_WIDTH_PT - block.figure.plot.widthPt - 25;
        const table = { width: tablePt, stack: [this.#table(block.table, tablePt)] };
        return {
          columns: [table, { width: block.figure.plot.widthPt, stack: this.#figure(block.figure) }],
          columnGap: 25,
        };
      }
      case "together":
        return { stack: block.blocks.map((one) => this.block(one)), unbreakable: true };
    }
  }

  runningHead(boxes: readonly Box[]): Content {
    const columns = boxes.map(({ item = "", label, value }, i) => {
      const { widthPt = 0, characters = 0 } = RUNNING_HEAD[i] ?? {};
      const whole = printable(plainText(value), this.missing).replace(/\n/g, " ");
      const shown = whole.length > characters ? `${whole.slice(0, characters - 1)}…` : whole;
      return { width: widthPt, text: [{ text: `${item} `, bold: true }, `${label}: ${shown}`] };
    });
    const rule = {
      type: "line",
      x1: 0,
      y1: 3,
      x2: TEXT_WIDTH_PT,
      y2: 3,
      lineWidth: RULE_PT,
    } as const;
    return {
      stack: [{ columns }, { canvas: [rule] }],
      fontSize: 7.5,
      margin: [MARGIN_PT, 24, MARGIN_PT, 0],
    };
  }
}

/** The PDF, and the characters that it had to show as code points. */
export async function publicationPdf(
  publication: Publication,
): Promise<{ bytes: Buffer; missing: string[] }> {
  const layout = new PdfLayout();
  const definition: TDocumentDefinitions = {
    pageSize: "A4",
    pageMargins: [MARGIN_PT, 48, MARGIN_PT, 44],
    language: "en",
    // With a fixed date, the same result gives the same bytes.
    info: {
      title: `${publication.name}: ${publication.title}`,
      creator: "aesim",
      producer: "aesim",
      creationDate: new Date(0),
    },
    defaultStyle: { font: "DejaVu", fontSize: 8 },
    header: () => layout.runningHead(publication.runningHead),
    footer: (page, pages) => ({
      columns: [
        { text: publication.footer },
        { text: `Page ${page} of ${pages}`, alignment: "right", width: 90 },
      ],
      fontSize: 7,
      margin: [MARGIN_PT, 14, MARGIN_PT, 0],
    }),
    content: [
      { text: publication.title, fontSize: 16, bold: true, margin: [0, 10, 0, 3] },
      { text: publication.subtitle, fontSize: 9.5, margin: [0, 0, 0, 8] },
      ...publication.blocks.map((block) => layout.block(block)),
    ],
  };
  const bytes = await pdfmake.createPdf(definition).getBuffer();
  return { bytes, missing: [...layout.missing] };
}
