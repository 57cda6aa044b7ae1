import { batchOf } from "./packed-rows.js";
import { LEAST_SCALE, PAPER_PT, widthPtOf } from "./paper.js";
import { columnLetters, LINE_PT, linesOf, rowXml, type Cell, type CellValue } from "./rows.js";
import type { Style } from "./styles.js";
import type { Print, Sheet } from "./xlsx.js";

export const cell = (value: CellValue, style?: Style): Cell => ({ value, style });

/** Programs differ in the height of a row, so a page is not filled to the end. */
const FILLED = 0.93;

/** A sheet that is read like a page, and is laid out from the top down. */
export class Page {
  readonly #rows: string[] = [];
  readonly #merges: string[] = [];
  /** The parts that are kept whole in print, each with its last row and its height in lines. */
  readonly #parts = [{ lastRow: 0, lines: 0 }];
  #headerRow: number | undefined;

  /** @param widths The width of each column, in digits. */
  constructor(private readonly widths: readonly number[]) {}

  row(cells: readonly Cell[], lines = 1): void {
    this.#rows.push(rowXml(cells, lines));
    const part = this.#parts.pop();
    this.#parts.push({ lastRow: this.#rows.length, lines: (part?.lines ?? 0) + lines });
  }

  /** A row of headers. All must be alike, as print repeats the first if a part fills a page. */
  header(cells: readonly Cell[]): void {
    this.row(cells);
    this.#headerRow ??= this.#rows.length;
  }

  /** A printed page may end here. */
  startPart(): void {
    this.#parts.push({ lastRow: this.#rows.length, lines: 0 });
  }

  line(text = "", style?: Style): void {
    this.row([cell(text, style)], style === "title" ? 1.5 : 1);
  }

  /** A label, and its text across the other columns. Nothing, if there is no text. */
  fact(label: string, text: string | false | null): void {
    if (!text) return;
    const width = this.widths.slice(1).reduce((a, b) => a + b);
    this.row([cell(label, "label"), cell(text, "prose")], linesOf(text, width));
    const number = this.#rows.length;
    this.#merges.push(`B${number}:${columnLetters(this.widths.length - 1)}${number}`);
  }

  #print(): Print {
    const widthPt = widthPtOf(this.widths);
    const isPortrait = widthPt * LEAST_SCALE <= PAPER_PT.short;
    const [acrossPt, downPt] = isPortrait
      ? [PAPER_PT.short, PAPER_PT.long]
      : [PAPER_PT.long, PAPER_PT.short];
    const lines = this.#parts.reduce((sum, part) => sum + part.lines, 0);
    if (lines * LINE_PT * LEAST_SCALE <= downPt) return { isPortrait, isOnePage: true };

    const pageLines = (FILLED * downPt) / Math.min(1, acrossPt / widthPt) / LINE_PT;
    const pageEnds: number[] = [];
    let used = 0;
    this.#parts.forEach((part, i) => {
      const before = this.#parts[i - 1];
      used += part.lines;
      if (before === undefined || used <= pageLines) return;
      pageEnds.push(before.lastRow);
      used = part.lines;
    });
    const isLong = this.#parts.some((part) => part.lines > pageLines);
    return { isPortrait, pageEnds, repeatedRow: isLong ? this.#headerRow : undefined };
  }

  sheet(name: string): Sheet {
    const columns = this.widths.map((width) => ({ width }));
    const batches = [batchOf(this.#rows)];
    return { name, columns, batches, merges: this.#merges, print: this.#print() };
  }
}
