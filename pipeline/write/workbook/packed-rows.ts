import { deflateRawSync, inflateRawSync } from "node:zlib";
import { chunks } from "../../support/lists.js";
import { linesOf, PROSE_WIDTH, rowXml, widthOf, type CellValue } from "./rows.js";
import type { Style } from "./styles.js";

// Rows that are written once and kept small, to be put into this run's workbook and later ones.

export interface Column<Row> {
  /** A line break sets its unit on a line of its own. */
  readonly header: string;
  readonly of: (row: Row) => CellValue;
  readonly style?: Style;
  /** The style of a cell that has one of its own. */
  readonly markOf?: (value: CellValue, row: Row) => Style | undefined;
}

/** The id of the group that a row speaks of, or the ids of several, or of none. */
export type GroupIds = string | readonly string[];

/** Rows that are unpacked together. */
export interface RowBatch {
  /**
   * A line of XML for each row, deflated, in base64. Bytes that are read back from the store would
   * be a view of their whole file, and keep all of it in memory.
   */
  readonly packedXml: string;
  /** The size of the XML before it was deflated. */
  readonly sizeBytes: number;
  /** The groups that each line speaks of. */
  readonly groupIds: readonly GroupIds[];
  /** The indices of the lines that the sheet shows. */
  readonly shown: readonly number[];
}

/** The rows of a table. It holds only plain data, so it can be stored. */
export interface PackedRows {
  readonly batches: readonly RowBatch[];
  /** The width of the widest value in each column. */
  readonly widths: readonly number[];
}

const BATCH_ROWS = 200;

/** @param rows Each as `rowXml` gives it. */
export function batchOf(rows: readonly string[], groupIds: readonly GroupIds[] = []): RowBatch {
  const xml = Buffer.from(rows.join("\n"));
  return {
    packedXml: deflateRawSync(xml, { level: 1 }).toString("base64"),
    sizeBytes: xml.length,
    groupIds,
    shown: [...rows.keys()],
  };
}

/** The XML of each row that is shown. */
export function unpacked({ packedXml, shown }: RowBatch): string[] {
  const lines = inflateRawSync(Buffer.from(packedXml, "base64")).toString().split("\n");
  return shown.map((index) => lines[index] ?? "");
}

export function packRows<Row>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  groupIdsOf: (row: Row) => GroupIds = () => [],
): PackedRows {
  const widths = columns.map(() => 0);
  const written = (row: Row): string => {
    let lines = 1;
    const cells = columns.map((column, i) => {
      const value = column.of(row);
      const style = column.markOf?.(value, row) ?? column.style;
      widths[i] = Math.max(widths[i] ?? 0, widthOf(value, style));
      if (style === "prose") lines = Math.max(lines, linesOf(String(value ?? ""), PROSE_WIDTH));
      return { value, style };
    });
    return rowXml(cells, lines);
  };
  const batches = chunks(rows, BATCH_ROWS).map((some) =>
    batchOf(some.map(written), some.map(groupIdsOf)),
  );
  return { batches, widths };
}

/** Leaves out each row of which no group is kept. A row that speaks of no group stays. */
export function rowsOfGroups(rows: PackedRows, isKept: (groupId: string) => boolean): PackedRows {
  const stays = (ids: GroupIds = []): boolean =>
    typeof ids === "string" ? isKept(ids) : ids.length === 0 || ids.some(isKept);
  const batches = rows.batches.map((batch) => ({
    ...batch,
    shown: batch.shown.filter((index) => stays(batch.groupIds[index])),
  }));
  return { ...rows, batches };
}
