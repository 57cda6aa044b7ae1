import type { GroupResult } from "../../schemas/result.js";
import { isTableName } from "../../schemas/sns-tables.js";
import type { Field } from "../load/fields/fields.js";
import { Column } from "../load/fields/row.js";
import { isQuantity } from "../load/fields/units.js";
import { decimalMarkIn, keyIn, valueOf, type DecimalMark } from "../load/fields/values.js";
import type { Cell } from "../load/formats/cells.js";
import { fieldsOf } from "../load/layouts/sns-tables.js";
import { append } from "../support/lists.js";
import { inferredColumn } from "./column-types.js";
import type { ExportedRecord, IdsInUse } from "./ids.js";
import { REPORT_TABLES } from "./sns-schema.js";
import { idIn, type Cells, type ColumnType, type Columns, type Rows } from "./tables.js";

export interface SourceColumn {
  readonly name: string;
  /** Known only if the format declares it. The values of such a column need no conversion. */
  readonly type?: ColumnType | undefined;
  /** How the examination read it, if it did. */
  readonly reading?: Column | undefined;
}

/** A row of a source, whose cells are still as they were found. */
export type FoundRow = Map<string, Cell>;

export const isExamined = (table: string, column: string): column is Field =>
  isTableName(table) && fieldsOf(table).some((field) => field === column);

/** A column of a format whose columns are read by their exact names. */
export const namedColumn = (table: string, name: string, type?: ColumnType): SourceColumn => ({
  name,
  type,
  reading: isExamined(table, name) ? new Column(name, 0) : undefined,
});

const NOTICE_TABLES = ["notice", "geo", "non_geo", "s_beam"];
type Key = "ntc_id" | "grp_id" | "pattern_id";

/** The column by which the rows of a table are picked. Undefined if the table is not exported. */
export function keyColumnOf(table: string, hasGroupId: boolean): Key | undefined {
  if (NOTICE_TABLES.includes(table)) return "ntc_id";
  if (table === "ant_type") return "pattern_id";
  return hasGroupId && !REPORT_TABLES.includes(table) ? "grp_id" : undefined;
}

interface FoundTable {
  readonly name: string;
  readonly key: Key;
  readonly columns: readonly SourceColumn[];
  readonly rows: readonly FoundRow[];
}

/** The rows that a source has for each notice, group and pattern, by its id. */
export type SourceRows = Readonly<Record<Key, ReadonlyMap<string, Rows>>>;

/** Gathers the rows that are wanted from the ITU's tables of one source, in any format. */
export class KeptRows {
  readonly #notices: ReadonlySet<string>;
  readonly #groups: ReadonlyMap<string, GroupResult>;
  readonly #tables: FoundTable[] = [];

  constructor(
    results: readonly ExportedRecord[],
    private readonly inUse: IdsInUse,
  ) {
    this.#notices = new Set(results.map(({ network }) => network.ntc_id));
    this.#groups = new Map(results.flatMap(({ groups }) => groups.map((one) => [one.grp_id, one])));
  }

  /** Whether the row with this id is wanted. Either way the id is noted as being in use. */
  wants(key: Key, cell: Cell): boolean {
    if (key === "pattern_id") return true;
    const id = keyIn(cell);
    this.inUse[key].add(id);
    return (key === "ntc_id" ? this.#notices : this.#groups).has(id);
  }

  get hasTables(): boolean {
    return this.#tables.length > 0;
  }

  add(table: FoundTable): void {
    this.#tables.push(table);
  }

  #decimalMark(): DecimalMark | undefined {
    const marks = new Set<DecimalMark | undefined>();
    for (const { columns, rows } of this.#tables) {
      for (const { name, reading } of columns)
        if (reading)
          for (const row of rows) marks.add(decimalMarkIn(row.get(name) ?? "", reading.kind));
    }
    marks.delete(undefined);
    return marks.size === 1 ? [...marks][0] : undefined;
  }

  /** A number in the ITU's unit. "250,000" can be read in two ways, so the examined value decides. */
  #quantityIn(row: FoundRow, cell: Cell, { field, kind, unit }: Column): Cell {
    const group = this.#groups.get(keyIn(row.get("grp_id") ?? ""));
    const examined: unknown[] = field === "bdwdth" ? [group?.bdwdth] : (group?.freq_mhz ?? []);
    const [plain, ...marked] = ([undefined, ".", ","] as const).map((mark) =>
      valueOf(cell, kind, unit, mark),
    );
    const value = marked.find((one) => one !== plain && examined.includes(one)) ?? plain;
    return typeof value === "number" ? value : cell;
  }

  /** Puts the cells of a column as they are written, and gives its type. */
  #settle(
    { name, type, reading }: SourceColumn,
    rows: readonly FoundRow[],
    mark: DecimalMark | undefined,
  ): ColumnType | undefined {
    const rewrite = (change: (cell: Cell, row: FoundRow) => Cell | undefined): void => {
      for (const row of rows) {
        const cell = row.get(name);
        const written = cell === undefined ? undefined : change(cell, row);
        if (written === undefined) row.delete(name);
        else row.set(name, String(written));
      }
    };
    const isMeasure = reading !== undefined && isQuantity(reading.kind);
    if (type !== undefined && !(type === "Text" && isMeasure)) return type;
    // freq_assgn never has a mark between thousands, so any comma in it is a decimal one.
    const isMarkSettled = isMeasure || name === "freq_assgn";
    rewrite((cell, row) => {
      if (isMeasure) return this.#quantityIn(row, cell, reading);
      if (isMarkSettled) return String(cell).replace(",", ".");
      return /_id$|^seq_|^wic_/.test(name) ? keyIn(cell) : cell;
    });
    const texts = rows.flatMap((row) => row.get(name)?.toString() ?? []);
    const inferred = inferredColumn(name, texts, isMarkSettled ? "." : mark);
    rewrite((cell) => inferred.written(String(cell)));
    return isMarkSettled && inferred.type === "Long" ? "Double" : inferred.type;
  }

  /** Ends the gathering, and adds the columns that were met to those of the export. */
  finish(allColumns: Columns): SourceRows {
    const mark = this.#decimalMark();
    const none = (): Map<string, Rows> => new Map();
    const byKey = { ntc_id: none(), grp_id: none(), pattern_id: none() };
    for (const { name, key, columns, rows } of this.#tables) {
      for (const column of columns)
        allColumns.add(name, column.name, this.#settle(column, rows, mark));
      for (const row of rows as readonly Cells[]) {
        const own = byKey[key].get(idIn(row, key)) ?? new Map<string, Cells[]>();
        byKey[key].set(idIn(row, key), own);
        append(own, name, row);
      }
    }
    return byKey;
  }
}
