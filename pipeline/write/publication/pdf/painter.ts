import { Memo } from "../../../support/memo.js";
import { INK, PAPER, pt } from "../../plots/shapes.js";
import { PAGE, type Band, type Cell, type Placed } from "./bands.js";
import { deflated, ref, refs, textString, type ObjectId, type PdfFile } from "./file.js";
import { REGULAR } from "./font.js";
import { destination, type Page, type Target } from "./navigation.js";
import { filled, type Operators } from "./operators.js";
import type { Structure } from "./structure.js";
import { LEADING, widthPtOf, type Run } from "./text.js";

const RULE = { grey: 0.6, widthPt: 0.4 };
const FRAME = { grey: INK, widthPt: 1.3 };
/** Of the text's size: from the top of a line to its baseline, and from there to a subscript's. */
const [ASCENT, DROP] = [0.96, 0.2];
const ALARM_PAD_PT = 1.5;

interface Link {
  readonly target: Target;
  readonly leftPt: number;
  rightPt: number;
  readonly topPt: number;
  readonly bottomPt: number;
}

/** A cell's text, measured from the top of its band. */
interface Painted {
  readonly operators: string;
  readonly links: readonly Link[];
}

/** A page while it is being painted. */
interface Sheet {
  readonly id: ObjectId;
  content: string;
  /** The element of each piece of marked content. */
  readonly marked: ObjectId[];
  readonly annotations: ObjectId[];
}

/** The fills and rules of a band, which mean nothing to a screen reader. */
function groundOf({ band: { cells, look, heightPt }, topPt }: Placed): string {
  const [first, last] = [cells[0], cells.at(-1)];
  if (first === undefined || last === undefined) return "";
  const [leftPt, rightPt] = [PAGE.leftPt + first.leftPt, PAGE.leftPt + last.leftPt + last.widthPt];
  const { grey, widthPt: penPt } = look.rule === "frame" ? FRAME : RULE;
  const level = (y: number): string => filled(grey, leftPt, y - penPt, rightPt - leftPt, penPt);
  const upright = (x: number): string =>
    filled(grey, x - penPt / 2, topPt - penPt, penPt, heightPt + penPt);

  let ground = "";
  // Fills run to the band's end, so that no seam shows between neighbours of one shade.
  cells.forEach(({ fill, leftPt: x }, i) => {
    if (fill !== cells[i - 1]?.fill)
      ground += filled(fill ?? PAPER, PAGE.leftPt + x, topPt, rightPt - PAGE.leftPt - x, heightPt);
  });
  if (look.rule === undefined) return ground;
  for (const cell of cells)
    if (cell.hasRuleBefore || look.rule === "boxes") ground += upright(PAGE.leftPt + cell.leftPt);
  if (look.rule !== "below") ground += level(topPt) + upright(leftPt) + upright(rightPt);
  return ground + level(topPt + heightPt);
}

/** Draws pages, with their tags and links. */
export class PdfPainter {
  /** Equal cells of equal tables are one object, and are painted once. */
  readonly #painted = new Memo<Cell, Painted>(5000);

  constructor(
    private readonly file: PdfFile,
    private readonly structure: Structure,
    private readonly operators: Operators,
    private readonly targets: ReadonlyMap<string, Target>,
  ) {}

  #target(anchor = ""): Target {
    const target = this.targets.get(anchor);
    if (target === undefined) throw new RangeError(`The publication has no ${anchor}`);
    return target;
  }

  readonly #withPage = (run: Run): Run => {
    if (!run.span.isPageReference) return run;
    const text = run.text + String(this.#target(run.span.link).page.number);
    return { ...run, text, widthPt: run.sizePt * run.face.widthEm(text) };
  };

  #text(cell: Cell, { look }: Band): Painted {
    const ink = cell.fill === INK ? PAPER : INK;
    const links: Link[] = [];
    const parts = [`${ink} g `];
    let y = look.padYPt + (cell.topPt ?? 0);
    for (const line of cell.lines) {
      const runs = line.runs.map(this.#withPage);
      const heightPt = LEADING * line.sizePt;
      const sparePt = cell.widthPt - 2 * look.padXPt - widthPtOf(runs);
      const share = cell.align === undefined ? 0 : cell.align === "right" ? 1 : 0.5;
      let x = PAGE.leftPt + cell.leftPt + look.padXPt + share * sparePt;
      for (const { text, widthPt, span, face, sizePt } of runs) {
        const baseline = y + (span.style === "subscript" ? ASCENT + DROP : ASCENT) * line.sizePt;
        const shown = text && this.operators.text(text, face, sizePt, x, baseline);
        if (span.style === "alarm") {
          const ground = filled(
            INK,
            x - ALARM_PAD_PT,
            y,
            widthPt + 2 * ALARM_PAD_PT,
            heightPt + 0.5,
          );
          parts.push(`${ground}${PAPER} g ${shown}${ink} g `);
        } else parts.push(shown);
        if (span.link !== undefined) {
          const [target, last] = [this.#target(span.link), links.at(-1)];
          if (last?.target === target && last.topPt === y) last.rightPt = x + widthPt;
          else
            links.push({
              target,
              leftPt: x,
              rightPt: x + widthPt,
              topPt: y,
              bottomPt: y + heightPt,
            });
        }
        x += widthPt;
      }
      // A screen reader joins the lines as they are, so words that end one need their space.
      if (line !== cell.lines.at(-1) && line.brokenWordPt === 0)
        parts.push(this.operators.text(" ", REGULAR, line.sizePt, x, y + ASCENT * line.sizePt));
      y += heightPt;
    }
    return { operators: parts.join(""), links };
  }

  /** A plot stands at the foot of a table's head, and else at the top of its cell. */
  #plot({ plot, lines, leftPt }: Cell, { look, heightPt }: Band): string {
    if (plot === undefined) return "";
    const downPt = lines.length === 0 ? look.padYPt : heightPt - look.padYPt - plot.heightPt;
    return this.operators.plot(plot, PAGE.leftPt + leftPt + look.padXPt, downPt);
  }

  /** Draws the content of an element, and returns the number under which it is marked. */
  #marked(sheet: Sheet, element: ObjectId, type: string, operators: string): number {
    const number = sheet.marked.push(element) - 1;
    sheet.content += `/${type}<</MCID ${number}>>BDC ${operators}EMC\n`;
    return number;
  }

  /** ISO 32000-1, 12.5.6.5. Returns what the link's element refers to it by. */
  #annotation(sheet: Sheet, element: ObjectId, link: Link, bandPt: number): string {
    const upPt = PAGE.heightPt - bandPt;
    const area = [link.leftPt, upPt - link.bottomPt, link.rightPt, upPt - link.topPt].map(pt);
    const id = this.file.add(
      `<</Type/Annot/Subtype/Link/Rect[${area.join(" ")}]/Border[0 0 0]/F 4` +
        `${destination(link.target)}/StructParent ${this.structure.keyOf(element)}>>`,
    );
    sheet.annotations.push(id);
    return `<</Type/OBJR/Obj ${ref(id)}>>`;
  }

  #cell(sheet: Sheet, cell: Cell, { band, topPt }: Placed): void {
    const { file, structure } = this;
    const id = file.reserve();
    const parent = structure.place(id, band.tag);
    const onPage = `/Pg ${ref(sheet.id)}`;
    let kids = "";
    if (cell.lines.length > 0) {
      const { operators, links } = this.#painted.get(cell, () => this.#text(cell, band));
      if (links.length === 0) kids = String(this.#marked(sheet, id, cell.type, operators));
      else {
        const link = file.reserve();
        const areas = links.map((one) => this.#annotation(sheet, link, one, topPt)).join("");
        structure.add(
          link,
          "Link",
          id,
          `${onPage}/K[${this.#marked(sheet, link, "Link", operators)}${areas}]`,
        );
        kids = ref(link);
      }
    }
    if (cell.plot !== undefined) {
      const figure = file.reserve();
      const number = this.#marked(sheet, figure, "Figure", this.#plot(cell, band));
      structure.add(figure, "Figure", id, `${onPage}/Alt${textString(cell.plot.alt)}/K ${number}`);
      kids += ` ${ref(figure)}`;
    }
    const scope = cell.type === "TH" ? "/A<</O/Table/Scope/Column>>" : "";
    structure.add(id, cell.type, parent, `${onPage}${scope}/K[${kids}]`);
  }

  /** Draws a page, and returns its entries for what it holds. */
  paint(page: Page, head: Placed, footer: Placed): string {
    const all = [head, ...page.body, footer];
    const sheet: Sheet = { id: page.id, content: "", marked: [], annotations: [] };
    sheet.content = `1 0 0 -1 0 ${PAGE.heightPt} cm\n/Artifact<</Type/Layout>>BDC ${all.map(groundOf).join("")}EMC\n`;
    for (const placed of all) {
      const { band } = placed;
      sheet.content += `q 1 0 0 1 0 ${pt(placed.topPt)} cm\n`;
      if (band.tag !== undefined) for (const cell of band.cells) this.#cell(sheet, cell, placed);
      else {
        const cells = band.cells.map(
          (cell) => this.#text(cell, band).operators + this.#plot(cell, band),
        );
        sheet.content += `/Artifact<</Type/Pagination>>BDC ${cells.join("")}EMC\n`;
      }
      sheet.content += "Q\n";
    }
    return (
      `/Contents ${ref(this.file.addStream(deflated(sheet.content)))}/Annots${refs(sheet.annotations)}` +
      `/Tabs/S/StructParents ${this.structure.keyOf(sheet.marked)}`
    );
  }
}
