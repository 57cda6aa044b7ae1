import { append } from "../../../support/lists.js";
import { damaged } from "../../files/refusal.js";
import type { Database } from "../table.js";
import { localName, strictXmlParser } from "../xml/stream.js";

interface XmlRow {
  readonly cells: string[];
  readonly line: number;
}

/**
 * Streams Access's XML export: under `dataroot` an element per row, and in it an element per
 * column that is not NULL. Only the wanted columns of the wanted tables are kept.
 */
export async function openAccessXml(
  pieces: AsyncIterable<string>,
  wanted: ReadonlyMap<string, readonly string[]>,
): Promise<Database> {
  const tables = new Map<string, XmlRow[]>();
  const present = new Set<string>();
  let rowDepth = Infinity;
  let row: { columns: readonly string[]; cells: string[] } | undefined;
  let cellIndex = -1;

  const parser = strictXmlParser({
    open(name, depth, attributes) {
      if (name === "dataroot" && depth <= 2) rowDepth = depth + 1;
      if (depth === rowDepth) {
        present.add(name);
        const columns = wanted.get(name);
        if (columns === undefined) return;
        const attribute = Object.keys(attributes).find((one) => columns.includes(localName(one)));
        if (attribute !== undefined) {
          const cause = `${attribute} is an attribute of a row, where Access writes an element`;
          throw damaged("The XML export", cause, `line ${parser.line}`);
        }
        row = { columns, cells: columns.map(() => "") };
        append(tables, name, { cells: row.cells, line: parser.line });
      } else if (depth > rowDepth && row !== undefined && wanted.has(name)) {
        const cause = `a row of ${name} lies inside another row, where each table must stand alone`;
        throw damaged("The XML export", cause, `line ${parser.line}`);
      } else if (depth === rowDepth + 1) {
        cellIndex = row?.columns.indexOf(name) ?? -1;
        if (cellIndex >= 0 && row?.cells[cellIndex] !== "") {
          throw damaged("The XML export", `a row gives ${name} twice`, `line ${parser.line}`);
        }
      } else if (cellIndex >= 0) {
        throw damaged("The XML export", `a value holds the element ${name}`, `line ${parser.line}`);
      }
    },
    text(text) {
      if (row !== undefined && cellIndex >= 0)
        row.cells[cellIndex] = (row.cells[cellIndex] ?? "") + text;
    },
    close(_, depth) {
      if (depth <= rowDepth + 1) cellIndex = -1;
      if (depth <= rowDepth) row = undefined;
      if (depth < rowDepth) rowDepth = Infinity;
    },
  });
  await parser.readAll(pieces);

  return {
    tableNames: [...present],
    withTable(name, use) {
      const columns = wanted.get(name) ?? [];
      use({
        columns,
        place: `table ${name}, line`,
        scan(picked, visit, wants) {
          const indexes = picked.map((column) => columns.indexOf(column));
          for (const { cells, line } of tables.get(name) ?? []) {
            const own = indexes.map((i) => cells[i] ?? "");
            if (wants?.(own[0] ?? "") ?? true) visit(own, line);
          }
        },
      });
      return Promise.resolve();
    },
  };
}

/** Access writes a character that no XML name may hold by its code, as _x0020_ for a space. */
const storedName = (name: string): string =>
  name.replace(/_x([\da-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** Gives every row of every table of such an export, with the columns that are not NULL in it. */
export async function eachAccessXmlRow(
  pieces: AsyncIterable<string>,
  visit: (table: string, cells: Map<string, string>) => void,
): Promise<void> {
  let rowDepth = Infinity;
  let cells = new Map<string, string>();
  let text = "";
  await strictXmlParser({
    open(name, depth) {
      if (name === "dataroot" && depth <= 2) rowDepth = depth + 1;
      if (depth === rowDepth) cells = new Map();
      if (depth <= rowDepth + 1) text = "";
    },
    text(piece) {
      text += piece;
    },
    close(name, depth) {
      if (depth === rowDepth + 1) cells.set(storedName(name), text);
      if (depth === rowDepth) visit(storedName(name), cells);
      if (depth < rowDepth) rowDepth = Infinity;
    },
  }).readAll(pieces);
}
