import { batchOf } from "./packed-rows.js";
import { columnLetters, linesOf, rowXml, type Cell, type CellValue } from "./rows.js";
import type { Style } from "./styles.js";
import type { Sheet } from "./xlsx.js";

export const cell = (value: CellValue, style?: Style): Cell => ({ value, style });

/** A sheet that is read like a page, and is laid out from the top down. */
export class Page {
  readonly #rows: string[] = [];
  readonly #merges: string[] = [];
  readonly #pageEnds: number[] = [];
  #repeatedRow: number | undefined;

  /** @param widths Of its columns. */
  constructor(private readonly widths: readonly number[]) {}

  row(cells: readonly Cell[], lines = 1): void {
    this.#rows.push(rowXml(cells, lines));
  }

  /** A row of headers. The first is printed again on each later page, so they must be alike. */
  header(cells: readonly Cell[]): void {
    this.row(cells);
    this.#repeatedRow ??= this.#rows.length;
  }

  /** What follows is printed on a new page. */
  endPage(): void {
    this.#pageEnds.push(this.#rows.length);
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

  sheet(name: string): Sheet {
    const columns = this.widths.map((width) => ({ width }));
    return {
      name,
      columns,
      batches: [batchOf(this.#rows)],
      merges: this.#merges,
      repeatedRow: this.#repeatedRow,
      pageEnds: this.#pageEnds,
    };
  }
}
