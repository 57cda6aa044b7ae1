import { spansOf, type Block, type Text } from "./document.js";

export const TEXT_WIDTH_PT = 515;
export const PADDING_PT = 3;
export const RULE_PT = 0.4;

/** Fixed widths, inside which pdfmake breaks even a long word, so that nothing leaves the page. */
export function widthsPt(weights: readonly number[], totalPt: number): number[] {
  const roomPt = totalPt - weights.length * (2 * PADDING_PT + RULE_PT) - 3 * RULE_PT;
  const sum = weights.reduce((a, b) => a + b, 0);
  return weights.map(
    (weight) => ((roomPt + weights.length * 2 * PADDING_PT) * weight) / sum - 2 * PADDING_PT,
  );
}

/** The characters of a text, where a line break, or a letter that the font may lack, counts for more. */
function lengthOf(text: Text): number {
  return spansOf(text).reduce(
    (sum, span) => sum + span.text.replace(/[\n\u0530-\u1dff\u2e80-\uffff]/g, "12345678").length,
    0,
  );
}

/** A generous estimate of a block's height. */
function heightPt(block: Block): number {
  const textPt = (text: Text, widthPt: number): number =>
    10 * Math.ceil(((lengthOf(text) + 1) * 5.5) / widthPt);
  const rowPt = (cells: readonly Text[], widths: readonly number[]): number =>
    4 + Math.max(...cells.map((cell, i) => textPt(cell, widths[i] ?? TEXT_WIDTH_PT)));
  const sum = (heights: readonly number[]): number => heights.reduce((a, b) => a + b, 0);
  switch (block.kind) {
    case "heading":
    case "paragraph":
      return (block.kind === "heading" ? 20 : 3) + textPt(block.text, TEXT_WIDTH_PT);
    case "boxes":
      return sum(
        block.rows.map(
          (row) =>
            10 +
            rowPt(
              row.map((box) => box.value),
              row.map((box) => ((box.span ?? 1) * TEXT_WIDTH_PT) / block.columns),
            ),
        ),
      );
    case "table": {
      const widths = widthsPt(
        block.columns.map(({ weight }) => weight),
        TEXT_WIDTH_PT,
      );
      return 55 + sum(block.rows.map((row) => rowPt(row, widths)));
    }
    case "figure":
      return 280 + textPt(block.caption, block.plot.widthPt);
    case "beside":
      return Math.max(heightPt(block.table), heightPt(block.figure));
    case "together":
      return sum(block.blocks.map(heightPt));
  }
}

/** pdfmake cuts off, without a word, what an unbreakable block or row has beyond one page. */
export const fitsOnePage = (block: Block): boolean => heightPt(block) < 720;
