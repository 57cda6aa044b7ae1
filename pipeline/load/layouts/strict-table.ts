import type { Remark } from "../../../schemas/problem.js";
import { columnsOf, refuseRenamedTwins, requireColumns } from "../fields/columns.js";
import type { Field } from "../fields/fields.js";
import { Row, type Columns, type Kinds, type Layout } from "../fields/row.js";
import { headerIn, isRagged, type Header } from "../fields/table-header.js";
import { placeIn, Refusal } from "../files/refusal.js";
import type { Table } from "../formats/table.js";
import { proseAbove, proseWarnings } from "./prose.js";
import { refuseUnitsRow } from "./units-row.js";

export interface Wanted {
  readonly required: readonly Field[];
  readonly wanted: readonly Field[];
  readonly kinds?: Kinds;
  readonly decimalMark?: Layout["decimalMark"];
  /** Names the table's file in the location of a row, where a source has several. */
  readonly fileName?: string;
  /** Sees the headers that name no field, and may refuse the table for one. */
  readonly onUnknown?: (header: string, location: string, columns: Columns) => void;
}

/** The ITU's columns for the cross-polar pattern, whose names look like renamed twins. */
const CROSS_POLAR = /^(pattern_id|attch_e)_x$/i;

/** Reads a table in which one ragged row spoils the whole, since other tables refer to its rows. */
export async function scanStrictly(
  table: Table<Header>,
  scan: Wanted,
  visit: (row: Row) => void,
): Promise<Remark[]> {
  const header = table.header ?? headerIn([]);
  const location = `${table.place} ${table.headerNumber}`;
  // A database has many columns, and one may happen to have the plain name of a field that is there.
  const names = header.cells.map((cell) => cell.toLowerCase());
  const headings = header.headings.map((one, i) =>
    one && names[i] !== one.field && names.includes(one.field) ? undefined : one,
  );
  const columns = columnsOf(headings, scan.wanted, location, scan.kinds);
  const unread = header.cells.filter((_, i) => header.headings[i] === undefined);
  const twins = unread.filter((cell) => !CROSS_POLAR.test(cell));
  refuseRenamedTwins(columns, twins, location);
  requireColumns(columns, scan.required, location, unread);
  for (const cell of unread) scan.onUnknown?.(cell, location, columns);

  const place = placeIn(scan.fileName ?? "", table.place);
  const layout = { columns, place, decimalMark: scan.decimalMark };
  const remarks = [
    ...table.warnings,
    ...proseWarnings(proseAbove(table, header), [layout], header),
  ];
  let isFirst = true;
  await table.read((cells, line) => {
    if (isRagged(cells, header)) {
      const message = `The row has ${cells.length} cells, and the header ${header.width}. Add or remove a separator, or export the table again.`;
      throw new Refusal("ragged-row", message, `${table.place} ${line}`);
    }
    const row = new Row(layout, cells, line);
    if (isFirst) refuseUnitsRow(row, `${table.place} ${line}`);
    isFirst = false;
    visit(row);
  }, remarks);
  return remarks;
}
