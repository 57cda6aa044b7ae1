import { isPlot, type Column, type Table } from "../document.js";
import {
  bandOf,
  bandsOf,
  BARE,
  spaced,
  type Band,
  type Cell,
  type Look,
  type Tag,
} from "./bands.js";
import type { TextStyle, Typesetter } from "./text.js";

export const TEXT: TextStyle = { sizePt: 8 };
const HEAD: TextStyle = { sizePt: 6.6, isBold: true };
const LEGEND: TextStyle = { sizePt: 6.6 };
const ROW: Look = { padXPt: 3, padYPt: 1.5, rule: "below" };
const HEAD_FILL = 0.93;
/** A column widens to this share of its table at most, to keep a word whole. */
const WIDEST_SHARE = 0.45;

/** Shares out a width by the columns' weights, but gives each at least what it needs. */
function widthsOf(
  columns: readonly Column[],
  totalPt: number,
  needsPt: readonly number[] = [],
): number[] {
  const squeeze = Math.min(1, (0.9 * totalPt) / needsPt.reduce((a, b) => a + b, 0));
  const fixedPt = new Map<number, number>();
  for (;;) {
    const freePt = [...fixedPt.values()].reduce((a, b) => a - b, totalPt);
    const weight = columns.reduce((sum, one, i) => sum + (fixedPt.has(i) ? 0 : one.weight), 0);
    const widthsPt = columns.map((one, i) => fixedPt.get(i) ?? (freePt * one.weight) / weight);
    const short = widthsPt.findIndex((widthPt, i) => widthPt < squeeze * (needsPt[i] ?? 0));
    if (short < 0) return widthsPt;
    fixedPt.set(short, squeeze * (needsPt[short] ?? 0));
  }
}

function headCells(
  typesetter: Typesetter,
  columns: readonly Column[],
  widthsPt: readonly number[],
): Cell[] {
  let rightPt = 0;
  return columns.map(({ title, align, legend }, i) => {
    const [leftPt, widthPt] = [rightPt, widthsPt[i] ?? 0];
    rightPt += widthPt;
    const roomPt = widthPt - 2 * ROW.padXPt;
    const lines = typesetter.lines(title, roomPt, HEAD);
    if (legend) lines.push(...typesetter.lines(legend.text, roomPt, LEGEND));
    const cell = { type: "TH", leftPt, widthPt, lines, align, fill: HEAD_FILL };
    return legend ? { ...cell, plot: legend.scale, hasRuleBefore: true } : cell;
  });
}

function rowCells(typesetter: Typesetter, rows: Table["rows"], head: readonly Cell[]): Cell[][] {
  return rows.map((row) =>
    head.map(({ leftPt, widthPt, align, hasRuleBefore }, i) => {
      const content = row[i] ?? "";
      const [plot, lines] = isPlot(content)
        ? [content, []]
        : [undefined, typesetter.lines(content, widthPt - 2 * ROW.padXPt, TEXT)];
      return { type: "TD", leftPt, widthPt, lines, align, plot, hasRuleBefore };
    }),
  );
}

/** The head and the rows. Columns widen where an id or another word would be broken. */
function tableCells(typesetter: Typesetter, { columns, rows }: Table, totalPt: number): Cell[][] {
  const needsPt = columns.map(({ legend }) => (legend ? legend.scale.widthPt + 2 * ROW.padXPt : 0));
  let head = headCells(typesetter, columns, widthsOf(columns, totalPt));
  for (;;) {
    const all = [head, ...rowCells(typesetter, rows, head)];
    let needsMore = false;
    for (const cells of all) {
      for (const [i, { lines }] of cells.entries()) {
        for (const { brokenWordPt } of lines) {
          const needPt = Math.min(Math.ceil(brokenWordPt) + 2 * ROW.padXPt, WIDEST_SHARE * totalPt);
          if (brokenWordPt === 0 || needPt <= (needsPt[i] ?? 0)) continue;
          needsPt[i] = needPt;
          needsMore = true;
        }
      }
    }
    if (!needsMore) return all;
    head = headCells(typesetter, columns, widthsOf(columns, totalPt, needsPt));
  }
}

export function tableBands(
  typesetter: Typesetter,
  table: Table,
  totalPt: number,
  parent: Tag,
): Band[] {
  const tag = { type: "Table", parent };
  const rowTag = (): Tag => ({ type: "TR", parent: tag });
  const [head = [], ...rows] = tableCells(typesetter, table, totalPt);

  const opening = [bandOf(head, ROW, rowTag())];
  if (table.caption !== undefined) {
    const lines = typesetter.lines(table.caption, totalPt, TEXT);
    spaced(2, opening).unshift(
      bandOf([{ type: "Caption", leftPt: 0, widthPt: totalPt, lines }], BARE, tag),
    );
  }
  const body = rows.flatMap((cells) => bandsOf(cells, ROW, rowTag));
  for (const band of body) band.repeats = opening;
  // No page ends on a table's head or first row, or starts with its last.
  for (const band of [...opening, ...body.slice(0, -1).slice(0, 1), ...body.slice(-2, -1)])
    band.keepsWithNext = true;
  return spaced(4, [...opening, ...body]);
}
