import type { Grey, Plot } from "../../plots/shapes.js";
import { heightPtOf, type Line } from "./text.js";

// A page is a stack of bands, each a row of cells that no page break divides.

/** A4. */
export const PAGE = { widthPt: 595.28, heightPt: 841.89, leftPt: 40, topPt: 50 };
export const BODY = { widthPt: 515, heightPt: 746 };

/** An element of the document's structure that holds others, such as a table or its row. */
export interface Tag {
  readonly type: string;
  readonly parent: Tag | undefined;
}

export interface Cell {
  /** Its type in the document's structure. */
  readonly type: string;
  readonly leftPt: number;
  readonly widthPt: number;
  /** How far below the top of the band it starts. */
  readonly topPt?: number;
  readonly lines: readonly Line[];
  readonly align?: "right" | "center" | undefined;
  /** It stands under the lines. */
  readonly plot?: Plot | undefined;
  /** On black, the text is white. */
  readonly fill?: Grey | undefined;
  readonly hasRuleBefore?: boolean;
}

export interface Look {
  readonly padXPt: number;
  readonly padYPt: number;
  readonly rule?: "below" | "boxes" | "frame";
}

export const BARE: Look = { padXPt: 0, padYPt: 0 };

export interface Band {
  readonly cells: readonly Cell[];
  readonly look: Look;
  heightPt: number;
  /** What its cells belong to. With none it is an artifact, which a screen reader skips. */
  readonly tag: Tag | undefined;
  /** The space before it, except at the top of a page. */
  abovePt: number;
  keepsWithNext: boolean;
  /** What stands before it if it opens a page, such as its table's head. */
  repeats: readonly Band[];
  bookmark?: { readonly level: 1 | 2; readonly title: string };
}

/** A cell with more lines than this goes on in a further band, so that any text can cross pages. */
const LINES_PER_BAND = 16;

export function bandOf(cells: readonly Cell[], look: Look, tag: Tag | undefined): Band {
  let contentPt = 0;
  for (const { lines, plot, topPt = 0 } of cells)
    contentPt = Math.max(contentPt, topPt + heightPtOf(lines) + (plot?.heightPt ?? 0));
  const heightPt = contentPt + 2 * look.padYPt;
  return { cells, look, heightPt, tag, abovePt: 0, keepsWithNext: false, repeats: [] };
}

/** One band for a row of cells or, if they are tall, several. `tagOf` gives the tag of each. */
export function bandsOf(cells: readonly Cell[], look: Look, tagOf: () => Tag): Band[] {
  const lineCount = cells.reduce((most, { lines }) => Math.max(most, lines.length), 0);
  if (lineCount <= LINES_PER_BAND) return [bandOf(cells, look, tagOf())];
  const bands: Band[] = [];
  for (let first = 0; first < lineCount; first += LINES_PER_BAND) {
    const parts = cells.map((cell) => ({
      ...cell,
      lines: cell.lines.slice(first, first + LINES_PER_BAND),
      plot: first === 0 ? cell.plot : undefined,
    }));
    const goesOn = first + LINES_PER_BAND < lineCount && look.rule === "below";
    const band = bandOf(parts, goesOn ? { ...look, rule: undefined } : look, tagOf());
    if (goesOn) band.heightPt -= 2 * look.padYPt;
    bands.push(band);
  }
  return bands;
}

export const stackPt = (bands: readonly Band[]): number =>
  bands.reduce((sum, band) => sum + band.abovePt + band.heightPt, 0);

export function spaced(abovePt: number, bands: Band[]): Band[] {
  if (bands[0] !== undefined) bands[0].abovePt = abovePt;
  return bands;
}

/** Keeps these bands on one page, unless that could leave more than this share of a page empty. */
export function kept(bands: Band[], share: number): Band[] {
  if (stackPt(bands) <= share * BODY.heightPt)
    for (const band of bands.slice(0, -1)) band.keepsWithNext = true;
  return bands;
}

export interface Placed {
  readonly band: Band;
  /** From the top of the page. */
  readonly topPt: number;
}

export function paginated(bands: readonly Band[]): Placed[][] {
  // The height of each band with all that is kept with it.
  const chainsPt = new Float64Array(bands.length);
  for (let i = bands.length - 1; i >= 0; i--) {
    const { abovePt, heightPt, keepsWithNext } = bands[i] as Band;
    chainsPt[i] = abovePt + heightPt + (keepsWithNext ? (chainsPt[i + 1] ?? 0) : 0);
  }

  let page: Placed[] = [];
  const pages = [page];
  let usedPt = 0;
  const place = (band: Band): void => {
    if (page.length > 0) usedPt += band.abovePt;
    page.push({ band, topPt: PAGE.topPt + usedPt });
    usedPt += band.heightPt;
  };
  bands.forEach((band, i) => {
    const chainPt = chainsPt[i] ?? 0;
    const opensChain = !bands[i - 1]?.keepsWithNext && chainPt <= BODY.heightPt;
    const neededPt = opensChain ? chainPt : band.abovePt + band.heightPt;
    if (page.length > 0 && usedPt + neededPt > BODY.heightPt) {
      pages.push((page = []));
      usedPt = 0;
      for (const repeated of band.repeats) place({ ...repeated, tag: undefined });
    }
    place(band);
  });
  return pages;
}
