import {
  cellXml,
  linesOf,
  pieceOf,
  PROSE_WIDTH,
  rowXml,
  splitPiece,
  widthOf,
  type Column,
  type PackedRows,
  type RowsPiece,
} from "./rows.js";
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
/** A zip without the Zip64 extension cannot hold a file of 4 GiB, and some readers stop at half. */
const MOST_SHEET_BYTES = 2e9;

/** The rows of each sheet. There is always one. */
function paged(pieces: readonly RowsPiece[], mostRows: number): RowsPiece[][] {
  const pages: RowsPiece[][] = [[]];
  let [rows, sizeBytes] = [0, 0];
  for (const piece of pieces) {
    let rest: RowsPiece | undefined = piece;
    while (rest !== undefined) {
      if (rows === mostRows || sizeBytes > MOST_SHEET_BYTES) {
        pages.push([]);
        [rows, sizeBytes] = [0, 0];
      }
      const room = mostRows - rows;
      const [fitting, others]: RowsPiece[] = rest.rows > room ? splitPiece(rest, room) : [rest];
      pages.at(-1)?.push(fitting ?? rest);
      rows += Math.min(rest.rows, room);
      sizeBytes += rest.sizeBytes;
      rest = others;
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
    columns.map((column) => cellXml(column.header, "header")).join(""),
    Math.max(...columns.map((column) => linesOf(column.header, Infinity))),
  );
  const sized = columns.map(({ header, style, choices }, i): SheetColumn => {
    const widest = sections.reduce((most, { widths }) => Math.max(most, widths[i] ?? 0), 0);
    const valueWidth = Math.min(widest + 2, MOST_WIDTH[style === "prose" ? style : "other"]);
    return { width: Math.max(widthOf(header) + FILTER_BUTTON_WIDTH, valueWidth), style, choices };
  });
  const pieces = sections.flatMap((section) => section.pieces);
  return paged(pieces, mostRows - 1).map((page, i) => ({
    name: i === 0 ? name : `${name} ${i + 1}`,
    columns: sized,
    pieces: [pieceOf([headerRow]), ...page],
    frozenColumns,
  }));
}
