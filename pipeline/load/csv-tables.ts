import { parse } from "node:path";
import type { Remark } from "../../schemas/problem.js";
import { openCsv } from "./csv.js";
import type { Draft } from "./draft.js";
import type { Field } from "./fields.js";
import { columnsOf, requireColumns } from "./headers.js";
import type { InputFile } from "./input-file.js";
import { placeIn, Refusal, within } from "./refusal.js";
import { Row } from "./row.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, requireTables, scanOfAllRows, SNS_TABLES } from "./sns-tables.js";
import { headerIn, isRagged } from "./table-header.js";

export interface CsvScan {
  readonly required: readonly Field[];
  readonly wanted: readonly Field[];
  readonly encoding: string | undefined;
  /** What precedes a line's number in a location. */
  readonly place: string;
  /** Sees the headers that name no field, and may refuse the table for one. */
  readonly onUnknown?: (header: string, location: string) => void;
}

/** Reads a CSV in which one ragged row spoils the whole, since other tables refer to its rows. */
export async function scanCsv(
  file: InputFile,
  scan: CsvScan,
  visit: (row: Row) => void,
): Promise<Remark[]> {
  const csv = await openCsv(file, scan.encoding);
  const header = csv.header ?? headerIn([]);
  const location = `line ${csv.headerLine}`;
  // A database has many columns, and one may happen to have the plain name of a field that is there.
  const names = header.cells.map((cell) => cell.toLowerCase());
  const headings = header.headings.map((one, i) =>
    one && names[i] !== one.field && names.includes(one.field) ? undefined : one,
  );
  const columns = columnsOf(headings, scan.wanted, location);
  requireColumns(columns, scan.required, location);

  header.cells.forEach((cell, i) => {
    if (header.headings[i] === undefined) scan.onUnknown?.(cell, location);
  });

  const layout = { columns, place: scan.place };
  const remarks: Remark[] = [];
  await csv.read((cells, line) => {
    if (isRagged(cells, header)) {
      const message = `The row has ${cells.length} cells, and the header ${header.width}. Add or remove a separator, or export the table again.`;
      throw new Refusal("ragged-row", message, `line ${line}`);
    }
    visit(new Row(layout, cells, line));
  }, remarks);
  return remarks;
}

/** Reads a folder of TABLE.csv, as mdb-export writes them. */
export async function readCsvTables(
  files: readonly InputFile[],
  encoding: string | undefined,
): Promise<Draft> {
  const tableOf = (file: InputFile): string => parse(file.name).name.toLowerCase();
  requireTables(files.map(tableOf));

  const remarks: Remark[] = [];
  const draft = await joinTables(
    scanOfAllRows(async (table, visit) => {
      for (const file of files.filter((one) => tableOf(one) === table)) {
        const scan = {
          required: SNS_TABLES[table].required,
          wanted: fieldsOf(table),
          encoding,
          place: `${file.name}, line`,
        };
        for (const one of await within(file.name, () => scanCsv(file, scan, visit))) {
          remarks.push({ ...one, location: placeIn(file.name, one.location) });
        }
      }
    }),
  );
  draft.remarks.unshift(...remarks);
  return draft;
}
