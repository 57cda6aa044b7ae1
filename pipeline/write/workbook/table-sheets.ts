import { batchOf, type Column, type PackedRows, type RowBatch } from "./packed-rows.js";
import { linesOf, PROSE_WIDTH, rowXml, widthOf } from "./rows.js";
import { EXCEL_ROWS, type Sheet, type SheetColumn } from "./xlsx.js";

// A table under a header, as one sheet or, when it is too long for one, as several.

export interface Table {
  readonly name: string;
  readonly columns: readonly (Pick<Column<never>, "header" | "style"> &
    Pick<SheetColumn, "choices">)[];
  readonly frozenColumns: number;
}

/** Wider text is wrapped if it is prose, and else shown when its cell is chosen. */
const MOST_WIDTH = { prose: PROSE_WIDTH + 2, other: 60 };
const FILTER_BUTTON_WIDTH = 4;
/**
 * A zip without the Zip64 extension cannot hold a file of 4 GiB, and some readers stop at half.
 * This leaves room for the row numbers, which are put in later.
 */
const MOST_SHEET_BYTES = 1.6e9;

/** The rows of each sheet. There is always one. */
function paged(batches: readonly RowBatch[], mostRows: number): RowBatch[][] {
  const pages: RowBatch[][] = [[]];
  let [rows, sizeBytes] = [0, 0];
  for (const batch of batches) {
    for (let start = 0; start < batch.shown.length;) {
      if (rows === mostRows || sizeBytes > MOST_SHEET_BYTES) {
        pages.push([]);
        [rows, sizeBytes] = [0, 0];
      }
      const shown = batch.shown.slice(start, start + mostRows - rows);
      pages.at(-1)?.push({ ...batch, shown });
      start += shown.length;
      rows += shown.length;
      sizeBytes += batch.sizeBytes;
    }
  }
  return pages;
}

/** @param mostRows In one sheet, with its header. The next is called "NAME 2". */
export function tableSheets(
  { name, columns, frozenColumns }: Table,
  sections: readonly PackedRows[],
  mostRows = EXCEL_ROWS,
): Sheet[] {
  const headerRow = rowXml(
    columns.map(({ header }) => ({ value: header, style: "header" })),
    Math.max(...columns.map((column) => linesOf(column.header, Infinity))),
  );
  const sized = columns.map(({ header, style, choices }, i): SheetColumn => {
    const widest = sections.reduce((most, { widths }) => Math.max(most, widths[i] ?? 0), 0);
    const valueWidth = Math.min(widest + 2, MOST_WIDTH[style === "prose" ? style : "other"]);
    return { width: Math.max(widthOf(header) + FILTER_BUTTON_WIDTH, valueWidth), style, choices };
  });
  const batches = sections.flatMap((section) => section.batches);
  return paged(batches, mostRows - 1).map((page, i) => ({
    name: i === 0 ? name : `${name} ${i + 1}`,
    columns: sized,
    batches: [batchOf([headerRow]), ...page],
    frozenColumns,
  }));
}
