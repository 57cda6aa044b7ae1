import type MDBReader from "mdb-reader";
import type { Table } from "mdb-reader";
import type { InputFile } from "../files/input-file.js";
import { damaged, placeIn, within } from "../files/refusal.js";
import { openAccessFile, reading, type AccessFile } from "./access-file.js";
import { cleanText, type Cell } from "./cells.js";
import type { Database, StoredTable } from "./table.js";

/** mdb-reader walks a table from its start for every batch, so there must be few of them. */
const MOST_BATCHES = 40;
const LEAST_BATCH_ROWS = 25_000;

function cellOf(value: unknown, isSingle: boolean): Cell {
  // Six digits restore what was filed from single precision: −69.69999694824219 was −69.7.
  if (typeof value === "number") return isSingle ? Number(value.toPrecision(6)) : value;
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return "";
  return typeof value === "boolean" || typeof value === "bigint"
    ? String(value)
    : "(not text or a number)";
}

function storedTable(table: Table, name: string, place: string): StoredTable {
  const location = `table ${name}`;
  const stored = reading(location, () => table.getColumns());
  const scan: StoredTable["scan"] = (wanted, visit, wants) => {
    const found = wanted.flatMap(
      (own) => stored.find((one) => one.name.toLowerCase() === own) ?? [],
    );
    const columns = found.map((column) => column.name);
    const [key = ""] = columns;
    const rowLimit = Math.max(LEAST_BATCH_ROWS, Math.ceil(table.rowCount / MOST_BATCHES));
    let rowOffset = 0;
    for (let isLast = false; !isLast;) {
      const batch = reading(location, () => table.getData({ columns, rowOffset, rowLimit }));
      for (const record of batch) {
        rowOffset++;
        if (wants?.(cleanText(cellOf(record[key], false))) === false) continue;
        visit(
          found.map((column) => cellOf(record[column.name], column.type === "float")),
          rowOffset,
        );
      }
      isLast = batch.length < rowLimit;
    }
    if (rowOffset !== table.rowCount) {
      const cause = `it counts ${table.rowCount} rows in the table ${name}, and ${rowOffset} can be read`;
      throw damaged("The database", cause, location);
    }
  };
  return { columns: stored.map((column) => column.name.toLowerCase()), place, scan };
}

/** The files of one database. A part in a zip can take 2 GB, so only one is open at a time. */
class Parts {
  #current: (AccessFile & { file: InputFile }) | undefined;

  constructor(private readonly isSplit: boolean) {}

  /** `label` is what names the file in a location. */
  use<T>(file: InputFile, read: (database: MDBReader, label: string) => T): Promise<T> {
    const label = this.isSplit ? file.name : "";
    return within(label, async () => {
      if (this.#current?.file !== file) {
        this.close();
        this.#current = { file, ...(await openAccessFile(file)) };
      }
      return read(this.#current.database, label);
    });
  }

  close(): void {
    this.#current?.close();
    this.#current = undefined;
  }
}

/** Calls `use` with an Access database, or one that is split by table over several files. */
export async function withAccess<T>(
  files: readonly InputFile[],
  use: (database: Database) => Promise<T>,
): Promise<T> {
  const parts = new Parts(files.length > 1);
  try {
    const tables: { file: InputFile; storedName: string; name: string }[] = [];
    for (const file of files) {
      const names = await parts.use(file, (database) =>
        reading("", () =>
          database
            .getTableNames()
            .map((storedName) => ({ file, storedName, name: storedName.toLowerCase() })),
        ),
      );
      tables.push(...names);
    }
    return await use({
      tableNames: tables.map(({ name }) => name),
      async withTable(name, read) {
        for (const { file, storedName } of tables.filter((table) => table.name === name)) {
          await parts.use(file, (database, label) => {
            const table = reading(`table ${name}`, () => database.getTable(storedName));
            read(storedTable(table, name, placeIn(label, `table ${name}, row`)));
          });
        }
      },
    });
  } finally {
    parts.close();
  }
}
