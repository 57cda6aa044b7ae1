import type { ColumnType } from "mdb-reader";
import type { InputFile } from "../../files/input-file.js";
import { damaged, placeIn, Refusal, within } from "../../files/refusal.js";
import { openAccessFile, reading, type AccessDatabase, type AccessFile } from "./file.js";
import type { PlacedColumn } from "./rows.js";
import type { Cell } from "../cells.js";
import type { Database, StoredTable } from "../table.js";

/** A table whose values can also be had as Access stores them, with NULL apart from empty text. */
export interface AccessTable extends StoredTable {
  readonly types: readonly ColumnType[];
  /** Gives every column of each row whose `key` is wanted. */
  scanWhole(key: string, visit: (values: unknown[]) => void, wants: (key: Cell) => boolean): void;
}

function cellOf(value: unknown, isSingle: boolean): Cell {
  // Six digits restore what was filed from single precision: −69.69999694824219 was −69.7.
  if (typeof value === "number") return isSingle ? Number(value.toPrecision(6)) : value;
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  return "(not text or a number)";
}

function miscounted(name: string, counted: number, read: number): Refusal {
  const cause = `it counts ${counted} rows in the table ${name}, and ${read} can be read`;
  if (read < counted) return damaged("The database", cause, `table ${name}`);
  const message = `The database is not in order: ${cause}. Open it in Access, and run Compact and Repair.`;
  return new Refusal("damaged-file", message, `table ${name}`);
}

function storedTable(database: AccessDatabase, storedName: string, label: string): AccessTable {
  const name = storedName.toLowerCase();
  const location = `table ${name}`;
  const { rows, rowCount } = reading(location, () => database.table(storedName));
  const columns = rows.columns.map(({ column }) => column.name.toLowerCase());
  const cellAt = (placed: PlacedColumn): Cell =>
    cellOf(rows.value(placed), placed.column.type === "float");
  function scanRows<Values>(
    key: PlacedColumn | undefined,
    valuesOfRow: () => Values,
    visit: (values: Values, number: number) => void,
    wants?: (key: Cell) => boolean,
  ): void {
    const cursor = rows[Symbol.iterator]();
    let number = 0;
    const nextWanted = (): Values | undefined => {
      while (cursor.next().done !== true) {
        number++;
        if (key === undefined || (wants?.(cellAt(key)) ?? true)) return valuesOfRow();
      }
      return undefined;
    };
    for (let cells; (cells = reading(location, nextWanted)) !== undefined;) visit(cells, number);
    if (number !== rowCount) throw miscounted(name, rowCount, number);
  }
  return {
    columns,
    types: rows.columns.map(({ column }) => column.type),
    place: placeIn(label, `${location}, row`),
    scan(wanted, visit, wants) {
      const found = wanted.flatMap((own) => rows.columns[columns.indexOf(own)] ?? []);
      scanRows(found[0], () => found.map(cellAt), visit, wants);
    },
    scanWhole(key, visit, wants) {
      const values = (): unknown[] => rows.columns.map((placed) => rows.value(placed));
      scanRows(rows.columns[columns.indexOf(key)], values, visit, wants);
    },
  };
}

/** The files of one database. A part in a zip can take 2 GB, so only one is open at a time. */
class Parts {
  #current: (AccessFile & { file: InputFile }) | undefined;

  constructor(private readonly isSplit: boolean) {}

  /** `label` is what names the file in a location. */
  use<T>(file: InputFile, read: (database: AccessDatabase, label: string) => T): Promise<T> {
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
  use: (database: Database<AccessTable>) => Promise<T>,
): Promise<T> {
  const parts = new Parts(files.length > 1);
  try {
    const tables: { file: InputFile; storedName: string; name: string }[] = [];
    for (const file of files) {
      for (const storedName of await parts.use(file, ({ tableNames }) => tableNames))
        tables.push({ file, storedName, name: storedName.toLowerCase() });
    }
    return await use({
      tableNames: tables.map(({ name }) => name),
      async withTable(name, read) {
        for (const { file, storedName } of tables.filter((table) => table.name === name)) {
          await parts.use(file, (database, label) => {
            read(storedTable(database, storedName, label));
          });
        }
      },
    });
  } finally {
    parts.close();
  }
}
