import { listsBy } from "../../../support/lists.js";
import { INK, PAPER, pt, type Box } from "../../plots/shapes.js";
import { PAGE, type Cell, type Placed, type Tag } from "./bands.js";
import { AS_PLACED, colourOf, drawPlot, fillBoxes } from "./drawing.js";
import { LEADING, plainText, widthPtOf, type Run } from "./text.js";

type Element = PDFKit.PDFStructureElement;

const RULE = { grey: 0.6, widthPt: 0.4 };
const FRAME = { grey: INK, widthPt: 1.3 };
/** Of the text's size: from the top of a line to its baseline, and from there to a subscript's. */
const [ASCENT, DROP] = [0.96, 0.2];
const ALARM_PAD_PT = 1.5;

/** A run in its place on the page. */
interface Piece {
  readonly run: Run;
  readonly text: string;
  readonly box: Box;
  readonly baselinePt: number;
}

/** A cell's text by its links. One link takes all from its first piece to its last. */
function stretchesOf(pieces: readonly Piece[]): { anchor?: string; pieces: Piece[] }[] {
  const anchors = pieces.map(({ run }) => run.span.link);
  const stretches = [];
  for (let from = 0, to = 1; from < pieces.length; from = to++) {
    const anchor = anchors[from];
    if (anchor !== undefined) to = anchors.lastIndexOf(anchor) + 1;
    else while (to < pieces.length && anchors[to] === undefined) to++;
    stretches.push({ anchor, pieces: pieces.slice(from, to) });
  }
  return stretches;
}

/** The fills and rules of a band. */
function drawGround(pdf: PDFKit.PDFDocument, { band, topPt: top }: Placed): void {
  const { cells, look, heightPt } = band;
  const [first, last] = [cells[0], cells.at(-1)];
  if (first === undefined || last === undefined) return;
  const [left, right] = [PAGE.leftPt + first.leftPt, PAGE.leftPt + last.leftPt + last.widthPt];
  const bottom = top + heightPt;
  // Fills run to the band's end, so that no seam shows between neighbours of one shade.
  cells.forEach(({ fill, leftPt }, i) => {
    if (fill !== cells[i - 1]?.fill)
      fillBoxes(pdf, fill ?? PAPER, [{ left: PAGE.leftPt + leftPt, top, right, bottom }]);
  });
  if (look.rule === undefined) return;

  const { grey, widthPt: penPt } = look.rule === "frame" ? FRAME : RULE;
  const level = (y: number): Box => ({ left, top: y - penPt, right, bottom: y });
  const upright = (x: number): Box => ({
    left: x - penPt / 2,
    top: top - penPt,
    right: x + penPt / 2,
    bottom,
  });
  const rules = cells
    .filter((cell) => cell.hasRuleBefore || look.rule === "boxes")
    .map((cell) => upright(PAGE.leftPt + cell.leftPt));
  if (look.rule !== "below") rules.push(level(top), upright(left), upright(right));
  fillBoxes(pdf, grey, [...rules, level(bottom)]);
}

/** Draws pages, with their tags and links. */
export class PdfPainter {
  readonly #elements = new Map<Tag, Element>();

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly pageNumberOf: (anchor: string) => number,
  ) {}

  /** A tag enters the document's structure with its first cell. */
  #elementOf(tag: Tag): Element {
    let element = this.#elements.get(tag);
    if (element === undefined) {
      this.#elements.set(tag, (element = this.pdf.struct(tag.type)));
      if (tag.parent === undefined) this.pdf.addStructure(element);
      else this.#elementOf(tag.parent).add(element);
    }
    return element;
  }

  #withPage(run: Run): Run {
    if (!run.span.isPageReference) return run;
    const text = run.text + String(this.pageNumberOf(run.span.link ?? ""));
    return { ...run, text, widthPt: run.sizePt * run.face.widthEm(text) };
  }

  #piecesOf(cell: Cell, { band: { look }, topPt }: Placed): Piece[] {
    const share = cell.align === undefined ? 0 : cell.align === "right" ? 1 : 0.5;
    let bottom = topPt + look.padYPt + (cell.topPt ?? 0);
    return cell.lines.flatMap((line) => {
      const runs = line.runs.map((run) => this.#withPage(run));
      const top = bottom;
      bottom += LEADING * line.sizePt;
      const sparePt = cell.widthPt - 2 * look.padXPt - widthPtOf(runs);
      let right = PAGE.leftPt + cell.leftPt + look.padXPt + share * sparePt;
      // A screen reader joins the lines as they are, so words that end one need their space.
      const ending = line !== cell.lines.at(-1) && line.brokenWordPt === 0 ? " " : "";
      return runs.map((run) => {
        const left = right;
        right += run.widthPt;
        return {
          run,
          text: run === runs.at(-1) ? run.text + ending : run.text,
          box: { left, top, right, bottom },
          baselinePt: top + (run.span.style === "subscript" ? ASCENT + DROP : ASCENT) * line.sizePt,
        };
      });
    });
  }

  #drawText(pieces: readonly Piece[], cell: Cell): void {
    const { pdf } = this;
    for (const { run, text, box, baselinePt } of pieces) {
      const isAlarm = run.span.style === "alarm";
      if (isAlarm) {
        const [left, right] = [box.left - ALARM_PAD_PT, box.right + ALARM_PAD_PT];
        fillBoxes(pdf, INK, [{ ...box, left, right, bottom: box.bottom + 0.5 }]);
      }
      const isWhite = isAlarm || cell.fill === INK;
      if (isWhite) pdf.fillColor(colourOf(PAPER));
      pdf.font(run.face.font, run.sizePt).text(text, pt(box.left), pt(baselinePt), AS_PLACED);
      if (isWhite) pdf.fillColor(colourOf(INK));
    }
  }

  /** A plot stands at the foot of a table's head, and else at the top of its cell. */
  #drawPlot({ plot, lines, leftPt }: Cell, { band: { look, heightPt }, topPt }: Placed): void {
    if (plot === undefined) return;
    const downPt = lines.length === 0 ? look.padYPt : heightPt - look.padYPt - plot.heightPt;
    drawPlot(this.pdf, plot, PAGE.leftPt + leftPt + look.padXPt, topPt + downPt);
  }

  /** The element of a link, with an area to click on for each of its lines. */
  #link(pieces: readonly Piece[], anchor: string, cell: Cell): Element {
    const link = this.pdf.struct("Link");
    this.#markText(link, "Link", pieces, cell);
    // In an annotation, pdfkit writes a String object as text, and a plain string as a name.
    const Contents = new String(plainText(pieces.map(({ text }) => text).join(""))) as string;
    for (const line of listsBy(pieces, ({ box }) => box.top).values()) {
      const { left, top, bottom } = (line[0] as Piece).box;
      const { right } = (line.at(-1) as Piece).box;
      this.pdf.goTo(left, top, right - left, bottom - top, anchor, {
        Contents,
        structParent: link,
      });
    }
    return link;
  }

  #markText(element: Element, type: string, pieces: readonly Piece[], cell: Cell): void {
    element.add(this.pdf.markStructureContent(type));
    this.#drawText(pieces, cell);
    this.pdf.endMarkedContent();
  }

  #cell(cell: Cell, placed: Placed, parent: Element): void {
    const { pdf } = this;
    const element = pdf.struct(cell.type, cell.type === "TH" ? { scope: "Column" } : {});
    parent.add(element);
    for (const { anchor, pieces } of stretchesOf(this.#piecesOf(cell, placed))) {
      if (anchor === undefined) this.#markText(element, cell.type, pieces, cell);
      else element.add(this.#link(pieces, anchor, cell));
    }
    if (cell.plot !== undefined) {
      const drawing = pdf.markStructureContent("Figure");
      this.#drawPlot(cell, placed);
      pdf.endMarkedContent();
      element.add(pdf.struct("Figure", { alt: plainText(cell.plot.alt) }, [drawing]));
    }
    element.end();
  }

  /** Fills the current page. A screen reader skips what is marked as an artifact. */
  paint(bands: readonly Placed[]): void {
    const { pdf } = this;
    pdf.markContent("Artifact", { type: "Layout" }).save();
    for (const placed of bands) drawGround(pdf, placed);
    pdf.restore().endMarkedContent();
    for (const placed of bands) {
      const { cells, tag } = placed.band;
      if (tag !== undefined) {
        for (const cell of cells) this.#cell(cell, placed, this.#elementOf(tag));
        continue;
      }
      pdf.markContent("Artifact", { type: "Pagination" });
      for (const cell of cells) {
        this.#drawText(this.#piecesOf(cell, placed), cell);
        this.#drawPlot(cell, placed);
      }
      pdf.endMarkedContent();
    }
  }
}
