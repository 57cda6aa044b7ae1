import { createRequire } from "node:module";
import type { parse as Parse } from "csv-parse/sync";
import type { NetworkEntry } from "../../schemas/run.js";
import { total } from "../support/counts.js";
import { unguardFormula } from "../support/text.js";

/** A row of one of our own CSV files, by column. */
export type CsvRecord = Readonly<Partial<Record<string, string>>>;

/** A row of a CSV of ours, in which a quoted cell may hold a line end. */
const ROW = /[^"\n]*(?:"[^"]*"[^"\n]*)*\n/g;

/** @param count How many of the first are needed. */
function cellsOf(row: string, count?: number): string[] {
  if (!row.includes('"')) return row.slice(0, -1).split(",", count);
  const { parse } = createRequire(import.meta.url)("csv-parse/sync") as { parse: typeof Parse };
  return parse(row)[0] ?? [];
}

/** One of our own CSV files, whose rows are parsed only when they are asked for. */
export class OwnCsv {
  readonly #columns: string[];
  readonly rows: string[];

  constructor(bytes: Buffer) {
    this.rows = bytes.toString().match(ROW) ?? [];
    this.#columns = cellsOf(this.rows.shift() ?? "");
  }

  /** @param wanted The columns to give, if not all. */
  records(rows: readonly string[] = this.rows, wanted?: readonly string[]): CsvRecord[] {
    const columns = this.#columns
      .map((name, index) => ({ name, index }))
      .filter(({ name }) => wanted?.includes(name) ?? true);
    const count = (columns.at(-1)?.index ?? 0) + 1;
    return rows.map((row) => {
      const record: Record<string, string> = {};
      const cells = cellsOf(row, count);
      for (const { name, index } of columns) record[name] = unguardFormula(cells[index] ?? "");
      return record;
    });
  }

  /** The rows do not give a notice's origin, but they come network by network, as run.json lists them. */
  byNetwork(
    networks: readonly NetworkEntry[],
    rowFor: "groups" | "emissions",
  ): Map<NetworkEntry, string[]> {
    let at = 0;
    return new Map(
      networks.map((entry) => [entry, this.rows.slice(at, (at += total(entry[rowFor])))]),
    );
  }
}
