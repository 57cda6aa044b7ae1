import type { Finding } from "../../../../schemas/vocabulary.js";
import { chunks } from "../../../support/lists.js";
import { INK } from "../../plots/shapes.js";
import {
  labelOf,
  spansOf,
  strong,
  type Block,
  type Box,
  type Card,
  type Figure,
  type Heading,
  type Listing,
  type Publication,
  type Table,
  type Text,
} from "../document.js";
import {
  bandOf,
  bandsOf,
  BARE,
  BODY,
  kept,
  spaced,
  stackPt,
  type Band,
  type Cell,
  type Look,
  type Tag,
} from "./bands.js";
import { tableBands, TEXT } from "./table.js";
import { widthPtOf, type TextStyle, type Typesetter } from "./text.js";

const SMALL: TextStyle = { sizePt: 7.5 };
const LABEL: TextStyle = { sizePt: 6.3 };
const BAR: TextStyle = { sizePt: 9, isBold: true };
const HEADINGS = {
  1: {
    style: { sizePt: 11.5, isBold: true },
    abovePt: 14,
    look: { ...BARE, padYPt: 2, rule: "below" },
  },
  2: { style: BAR, abovePt: 12, look: BARE },
} as const;
const BOXED: Look = { padXPt: 3, padYPt: 2, rule: "boxes" };
const LINKS: Look = { padXPt: 4, padYPt: 0.7 };
/** What a listing takes besides its rows of links: its bar, and the line that says what is left out. */
const LISTING_PT = 38;
const VERDICT_PT = 90;
const BESIDE_GAP_PT = 10;

/** Black, framed or grey, so that the findings differ on any printer. */
const BARS: Readonly<Record<Finding, { fill?: number; look: Look }>> = {
  unfavourable: { fill: INK, look: { padXPt: 4, padYPt: 2.5 } },
  "not-examined": { look: { padXPt: 4, padYPt: 2.5, rule: "frame" } },
  favourable: { fill: 0.85, look: { padXPt: 4, padYPt: 2.5 } },
};

/** Keeps these bands on the page of what follows them. */
function leading(bands: Band[]): Band[] {
  for (const band of bands) band.keepsWithNext = true;
  return bands;
}

/** The places of boxes side by side, by their weights. */
function across(boxes: readonly Box[]): { box: Box; leftPt: number; widthPt: number }[] {
  const unitPt = BODY.widthPt / boxes.reduce((sum, { weight = 1 }) => sum + weight, 0);
  let rightPt = 0;
  return boxes.map((box) => {
    const [leftPt, widthPt] = [rightPt, unitPt * (box.weight ?? 1)];
    rightPt += widthPt;
    return { box, leftPt, widthPt };
  });
}

/** Turns the blocks of one publication into bands. */
export class PdfLayout {
  constructor(private readonly typesetter: Typesetter) {}

  #text(type: string, text: Text, style: TextStyle, tag: Tag, look = BARE): Band[] {
    const lines = this.typesetter.lines(text, BODY.widthPt - 2 * look.padXPt, style);
    return bandsOf([{ type, leftPt: 0, widthPt: BODY.widthPt, lines }], look, () => tag);
  }

  #heading({ level, text, anchor }: Heading, tag: Tag): Band[] {
    const { style, abovePt, look } = HEADINGS[level];
    const bands = this.#text(`H${level + 1}`, [{ text, anchor }], style, tag, look);
    (bands[0] as Band).bookmark = { level, title: text };
    return spaced(abovePt, leading(bands));
  }

  #boxes(rows: readonly (readonly Box[])[], style: TextStyle, parent: Tag): Band[] {
    const tag = { type: "Div", parent };
    const bands = rows.flatMap((row) => {
      const cells = across(row).map(({ box, leftPt, widthPt }): Cell => {
        const roomPt = widthPt - 2 * BOXED.padXPt;
        const lines = [
          ...this.typesetter.lines(labelOf(box), roomPt, LABEL),
          ...this.typesetter.lines(box.value, roomPt, style),
        ];
        return { type: "P", leftPt, widthPt, lines, fill: box.isAlarm ? INK : undefined };
      });
      return bandsOf(cells, BOXED, () => tag);
    });
    return spaced(5, kept(bands, 0.5));
  }

  #bar(finding: Finding, title: Text, verdict: string, tag: Tag): Band[] {
    const { fill, look } = BARS[finding];
    const cell = (type: string, text: Text, leftPt: number, widthPt: number): Cell => {
      const lines = this.typesetter.lines(text, widthPt - 2 * look.padXPt, BAR);
      return { type, leftPt, widthPt, lines, fill, align: leftPt > 0 ? "right" : undefined };
    };
    const titlePt = BODY.widthPt - (verdict === "" ? 0 : VERDICT_PT);
    const cells = [cell("H3", title, 0, titlePt)];
    if (verdict !== "") cells.push(cell("P", verdict, titlePt, VERDICT_PT));
    return leading(bandsOf(cells, look, () => tag));
  }

  #card({ name, subject, anchor, finding, verdict, blocks }: Card, parent: Tag): Band[] {
    const tag = { type: "Sect", parent };
    const bar = this.#bar(finding, [{ text: `${name}: ${subject}`, anchor }], verdict, tag);
    (bar[0] as Band).bookmark = { level: 2, title: `${name}: ${subject}, ${verdict}` };
    const body = this.#blocks(blocks, tag);
    const continued = this.#bar(finding, `${name}, continued`, verdict, tag);
    for (const band of body) band.repeats = [...continued, ...band.repeats];
    return kept(spaced(12, [...bar, ...body]), 0.9);
  }

  /** How many of these links stand side by side. */
  #columnsFor(entries: readonly Text[]): number {
    const widestPt = entries.reduce(
      (most, entry) => Math.max(most, widthPtOf(this.typesetter.runs(entry, TEXT))),
      1,
    );
    return Math.max(1, Math.floor(BODY.widthPt / (widestPt + 2 * LINKS.padXPt + 0.1)));
  }

  /** Rows of links, each given as its bands. */
  #links(entries: readonly Text[], parent: Tag): Band[][] {
    const tag = { type: "TOC", parent };
    const columns = this.#columnsFor(entries);
    const widthPt = BODY.widthPt / columns;
    return chunks(entries, columns).map((row) => {
      const cells = row.map((entry, i) => ({
        type: "TOCI",
        leftPt: i * widthPt,
        widthPt,
        lines: this.typesetter.lines(entry, widthPt - 2 * LINKS.padXPt, TEXT),
      }));
      return bandsOf(cells, LINKS, () => tag);
    });
  }

  /** Shares the room evenly, and what one listing does not need goes to the others. */
  #listings(listings: readonly Listing[], roomPt: number, tag: Tag): Band[] {
    const all = listings.map((listing) => ({
      listing,
      rows: this.#links(listing.entries, tag),
      shown: 0,
    }));
    let freePt = roomPt - listings.length * LISTING_PT;
    const mostRows = Math.max(0, ...all.map(({ rows }) => rows.length));
    for (let round = 0; round < mostRows; round++) {
      for (const one of all) {
        const row = one.rows[one.shown];
        if (row === undefined || (round > 0 && stackPt(row) > freePt)) continue;
        freePt -= stackPt(row);
        one.shown++;
      }
    }
    return all.flatMap(({ listing: { finding, title, entries, rest }, rows, shown }) => {
      const left = entries.length - shown * this.#columnsFor(entries);
      return [
        ...spaced(7, this.#bar(finding, title, "", tag)),
        ...spaced(2, rows.slice(0, shown).flat()),
        ...(left > 0
          ? this.#text("P", [strong(`And ${left} more`), ...rest], TEXT, tag, LINKS)
          : []),
      ];
    });
  }

  /** The figure takes no height of its own, and the table runs down beside it. */
  #beside(table: Table, { plot, caption }: Figure, tag: Tag): Band[] {
    const place = { leftPt: BODY.widthPt - plot.widthPt, widthPt: plot.widthPt };
    const lines = this.typesetter.lines(caption, plot.widthPt, SMALL).slice(0, 4);
    const cells: Cell[] = [
      { type: "Div", ...place, lines: [], plot },
      { type: "Caption", ...place, lines, topPt: plot.heightPt + 2, align: "center" },
    ];
    const figure = bandOf(cells, BARE, { type: "Div", parent: tag });
    const rows = spaced(0, tableBands(this.typesetter, table, place.leftPt - BESIDE_GAP_PT, tag));
    const gap = bandOf([], BARE, undefined);
    gap.heightPt = Math.max(0, figure.heightPt - stackPt(rows));
    const bands = [figure, ...rows, gap];
    let besidePt = 0;
    for (const band of rows) {
      if (besidePt < figure.heightPt) band.keepsWithNext = true;
      besidePt += band.heightPt;
    }
    figure.heightPt = 0;
    figure.keepsWithNext = true;
    return spaced(5, bands);
  }

  #block(block: Block, tag: Tag, before: readonly Band[]): Band[] {
    switch (block.kind) {
      case "heading":
        return this.#heading(block, tag);
      case "note": {
        const bands = spaced(2.5, this.#text("P", block.text, SMALL, tag));
        // What introduces a section stays with what it introduces.
        return before.at(-1)?.bookmark ? leading(bands) : bands;
      }
      case "boxes":
        return this.#boxes(block.rows, block.isLarge ? { sizePt: 9.5, isBold: true } : TEXT, tag);
      case "table":
        return tableBands(this.typesetter, block, BODY.widthPt, tag);
      case "card":
        return this.#card(block, tag);
      case "listings":
        return this.#listings(block.listings, BODY.heightPt - stackPt(before), tag);
      case "contents":
        return spaced(6, this.#links(block.entries, tag).flat());
      case "filter":
        return [];
      case "beside":
        return this.#beside(block.table, block.figure, tag);
      case "together":
        return kept(this.#blocks(block.blocks, tag), 0.6);
    }
  }

  #blocks(blocks: readonly Block[], tag: Tag, bands: Band[] = []): Band[] {
    for (const block of blocks) for (const band of this.#block(block, tag, bands)) bands.push(band);
    return bands;
  }

  body({ title, subtitle, blocks }: Publication): Band[] {
    const tag = { type: "Document", parent: undefined };
    return this.#blocks(blocks, tag, [
      ...this.#text("H1", title, { sizePt: 16, isBold: true }, tag),
      ...spaced(2, this.#text("P", subtitle, { sizePt: 9.5 }, tag)),
    ]);
  }

  /** The running head has room for one line. The cover has each value in full. */
  runningHead(boxes: readonly Box[]): Band {
    const cells = across(boxes).map(({ box, leftPt, widthPt }, i): Cell => {
      const text = [...labelOf(box), { text: ": " }, ...spansOf(box.value)];
      const lines = [this.typesetter.clipped(text, widthPt - 6, SMALL)];
      const align = i === boxes.length - 1 ? "right" : undefined;
      return { type: "P", leftPt, widthPt, lines, align };
    });
    return bandOf(cells, HEADINGS[1].look, undefined);
  }

  footer(text: string, pageWords: string): Band {
    const cell = (words: string, align?: "right"): Cell => ({
      type: "P",
      leftPt: 0,
      widthPt: BODY.widthPt,
      lines: this.typesetter.lines(words, BODY.widthPt, { sizePt: 7 }),
      align,
    });
    return bandOf([cell(text), cell(pageWords, "right")], BARE, undefined);
  }
}
