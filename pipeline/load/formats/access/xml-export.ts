import { append } from "../../../support/lists.js";
import { damaged, type Refusal } from "../../files/refusal.js";
import type { Database } from "../table.js";
import { localName, strictXmlParser, unescaped } from "../xml/stream.js";

type Wanted = ReadonlyMap<string, readonly string[]>;

/**
 * Streams Access's XML export: under `dataroot` an element per row, and in it an element per
 * column that is not NULL.
 * @param wanted Only these columns of these tables are then read, and their structure is checked.
 */
export async function eachAccessXmlRow(
  pieces: AsyncIterable<string>,
  visit: (table: string, cells: Map<string, string>, line: number) => void,
  wanted?: Wanted,
): Promise<void> {
  const fault = (cause: string): Refusal => damaged("The XML export", cause, `line ${parser.line}`);
  let rowDepth = Infinity;
  let row = { cells: new Map<string, string>(), line: 0 };
  let columns: readonly string[] | undefined;
  /** The text of the open column, if that is read. */
  let text: string | undefined;

  const parser = strictXmlParser({
    open(name, depth, attributes) {
      if (name === "dataroot" && depth <= 2) rowDepth = depth + 1;
      if (depth === rowDepth) {
        [row, columns] = [{ cells: new Map(), line: parser.line }, wanted?.get(name)];
        const attribute = Object.keys(attributes).find((one) => columns?.includes(localName(one)));
        if (attribute !== undefined)
          throw fault(`${attribute} is an attribute of a row, where Access writes an element`);
      } else if (depth > rowDepth && columns && wanted?.has(name)) {
        throw fault(`a row of ${name} lies inside another row, where each table must stand alone`);
      } else if (depth === rowDepth + 1) {
        if (columns && row.cells.get(name)) throw fault(`a row gives ${name} twice`);
        if (!wanted || columns?.includes(name)) text = "";
      } else if (columns && text !== undefined) throw fault(`a value holds the element ${name}`);
    },
    text(piece) {
      if (text !== undefined) text += piece;
    },
    close(name, depth) {
      if (depth === rowDepth + 1 && text !== undefined) row.cells.set(unescaped(name), text);
      if (depth <= rowDepth + 1) text = undefined;
      if (depth === rowDepth) visit(unescaped(name), row.cells, row.line);
      if (depth < rowDepth) rowDepth = Infinity;
    },
  });
  await parser.readAll(pieces);
}

/** Keeps the wanted columns of the wanted tables of Access's XML export. */
export async function openAccessXml(
  pieces: AsyncIterable<string>,
  wanted: Wanted,
): Promise<Database> {
  const tables = new Map<string, { cells: string[]; line: number }[]>();
  const keep = (name: string, given: Map<string, string>, line: number): void => {
    const cells = wanted.get(name)?.map((column) => given.get(column) ?? "");
    if (cells === undefined) tables.set(name, []);
    else append(tables, name, { cells, line });
  };
  await eachAccessXmlRow(pieces, keep, wanted);
  return {
    tableNames: [...tables.keys()],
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
