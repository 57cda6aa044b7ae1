import type { Draft } from "./draft.js";
import type { Field } from "./fields.js";
import { damaged } from "./refusal.js";
import { columnsFor, Row } from "./row.js";
import { joinTables } from "./sns-join.js";
import { fieldsOf, isTableName, requireTables, scanOfAllRows, TABLE_NAMES } from "./sns-tables.js";
import { strictXmlParser } from "./xml-stream.js";

/**
 * Streams Access's XML export: under `dataroot` an element per row, and in it an element per
 * column that is not NULL. Only the needed columns of the needed tables are kept.
 */
export async function readAccessXml(pieces: AsyncIterable<string>): Promise<Draft> {
  const tables = new Map(
    TABLE_NAMES.map((name) => {
      const layout = { columns: columnsFor(fieldsOf(name)), place: `table ${name}, line` };
      return [name, { layout, rows: [] as Row[] }];
    }),
  );
  const present = new Set<string>();
  let rowDepth = Infinity;
  let row: { record: Row; cells: string[] } | undefined;
  let cellIndex: number | undefined;

  const parser = strictXmlParser({
    open(name, depth) {
      if (name === "dataroot" && depth <= 2) rowDepth = depth + 1;
      if (depth === rowDepth) {
        present.add(name);
        const table = isTableName(name) ? tables.get(name) : undefined;
        if (table === undefined) return;
        const cells = new Array<string>(table.layout.columns.size).fill("");
        row = { record: new Row(table.layout, cells, parser.line), cells };
        table.rows.push(row.record);
      } else if (depth > rowDepth && row !== undefined && isTableName(name)) {
        const cause = `a row of ${name} lies inside another row, where each table must stand alone`;
        throw damaged("The XML export", cause, `line ${parser.line}`);
      } else if (depth === rowDepth + 1) {
        cellIndex = row?.record.layout.columns.get(name as Field)?.index;
        if (cellIndex !== undefined && row?.cells[cellIndex] !== "") {
          throw damaged("The XML export", `a row gives ${name} twice`, `line ${parser.line}`);
        }
      }
    },
    text(text) {
      if (row !== undefined && cellIndex !== undefined)
        row.cells[cellIndex] = (row.cells[cellIndex] ?? "") + text;
    },
    close(_, depth) {
      if (depth <= rowDepth + 1) cellIndex = undefined;
      if (depth <= rowDepth) row = undefined;
      if (depth < rowDepth) rowDepth = Infinity;
    },
  });
  for await (const piece of pieces) parser.write(piece);
  parser.close();

  // An empty table leaves no trace in an export, and these two may be empty. A row that needs one says so.
  requireTables(
    [...present],
    TABLE_NAMES.filter((name) => name !== "geo" && name !== "ant_type"),
  );
  return joinTables(
    scanOfAllRows((name, visit) => {
      tables.get(name)?.rows.forEach(visit);
      return Promise.resolve();
    }),
  );
}
