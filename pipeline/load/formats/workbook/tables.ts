import { utils } from "@e965/xlsx";
import { remark, type Remark } from "../../../../schemas/problem.js";
import { idWords, quoted } from "../../../support/text.js";
import type { InputFile } from "../../files/input-file.js";
import { isBlank, type Cell } from "../cells.js";
import { HEADER_ROWS, type HeaderRow, type HeaderSearch, type Table } from "../table.js";
import { cellOf, mayBePlaceholder } from "./cell-meaning.js";
import { readWorkbook } from "./file.js";
import { checkSpan, type Grid, type Range, type SheetCheck } from "./stored.js";

/** The rows that are not blank, by their index, all as wide as the widest. It empties `grid`. */
function rowsOf(grid: Grid, isFrom1904: boolean): Map<number, Cell[]> {
  const rows = new Map<number, Cell[]>();
  let width = 0;
  grid.forEach((stored, index) => {
    const cells: Cell[] = [];
    stored?.forEach((one, column) => {
      const cell = cellOf(one, isFrom1904);
      if (cell === "") return;
      while (cells.length < column) cells.push("");
      cells.push(cell);
    });
    grid[index] = undefined;
    if (isBlank(cells)) return;
    rows.set(index, cells);
    width = Math.max(width, cells.length);
    checkSpan(index + 1, width);
  });
  for (const cells of rows.values()) while (cells.length < width) cells.push("");
  return rows;
}

/** Only its first cell holds the value of a merged range, which applies to each of its rows. */
function fillMerged(
  rows: ReadonlyMap<number, Cell[]>,
  merges: readonly Range[],
  record: readonly number[],
): void {
  if (merges.length === 0) return;
  const all = [...rows];
  const withNoRecord = new Set(
    all.flatMap(([, cells]) => (isBlank(record.map((i) => cells[i] ?? "")) ? [cells] : [])),
  );
  const lastIndex = all.at(-1)?.[0] ?? 0;
  for (const { s: first, e: last } of merges) {
    const value = rows.get(first.r)?.[first.c] ?? "";
    for (let index = first.r + 1; index <= Math.min(last.r, lastIndex); index++) {
      const cells = rows.get(index);
      if (cells === undefined || first.c >= cells.length) continue;
      if (!withNoRecord.has(cells) || !record.includes(first.c)) cells[first.c] = value;
    }
  }
}

const MOST_NAMED = 20;

function placeholderWarnings(grid: Grid, location: string): Remark[] {
  const r = grid.findIndex((row) => row?.some(mayBePlaceholder));
  if (r < 0) return [];
  const first = utils.encode_cell({ r, c: grid[r]?.findIndex(mayBePlaceholder) ?? 0 });
  const message =
    `Formulas, the first in cell ${first}, hold empty text or 0, and were read so. They may never have been calculated. ` +
    "To calculate them and silence this warning, open the workbook in Excel or LibreOffice, recalculate it and save it.";
  return [remark("possibly-uncalculated", message, location)];
}

/** Each sheet of a workbook as a table. */
export async function openWorkbook<Header extends HeaderRow>(
  file: InputFile,
  search: HeaderSearch<Header>,
  check?: SheetCheck,
): Promise<Table<Header>[]> {
  const book = await readWorkbook(file, check);
  return book.sheets.map(({ name, isHidden, grid, merges, hiddenRows }): Table<Header> => {
    const location = `sheet ${quoted(name)}`;
    const warnings = book.isCalculated ? [] : placeholderWarnings(grid, location);
    const rows = rowsOf(grid, book.isFrom1904);
    const header = search.find(Array.from({ length: HEADER_ROWS }, (_, r) => rows.get(r) ?? []));
    const hidden = [...hiddenRows].filter((r) => rows.has(r) && header && r > header.index);
    if (hidden.length > 0) {
      const numbers = idWords(
        "row",
        hidden.map((r) => String(r + 1)),
        MOST_NAMED,
      );
      const message = `Hidden or filtered out, but read with the rest: ${numbers}. Delete what should not count, and show the rest to silence this warning.`;
      warnings.push(remark("hidden-rows", message, location));
    }
    return {
      name,
      location,
      place: `${location}, row`,
      isHidden,
      start: [...rows.values()].slice(0, HEADER_ROWS).join("\n"),
      header,
      headerNumber: (header?.index ?? 0) + 1,
      warnings,
      read(visit, _, record = []) {
        if (header === undefined) return Promise.resolve();
        fillMerged(
          rows,
          merges.filter(({ s }) => s.r > header.index),
          record,
        );
        for (const [index, cells] of rows) if (index > header.index) visit(cells, index + 1);
        return Promise.resolve();
      },
    };
  });
}
