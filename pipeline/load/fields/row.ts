import { quoted } from "../../support/text.js";
import { type Cell, cleanText } from "../formats/cells.js";
import { factsOf, type Field, type Kind } from "./fields.js";
import { AS_FILED, type Unit } from "./units.js";
import {
  decimalMarkIn,
  needsDecimalMark,
  valueOf,
  type DecimalMark,
  type BadValue,
  type Value,
} from "./values.js";

/** What a cell gives: null if it is empty, undefined if the table has no such column. */
export type Reading = Value | BadValue | null | undefined;

const READINGS_KEPT = 4096;

/** Where a table holds a field, and in which unit. */
export class Column {
  /** Most cells of a column repeat an earlier one, and each is asked for several times. */
  readonly #readings = new Map<Cell, Reading>();

  constructor(
    readonly field: Field,
    readonly index: number,
    readonly unit: Unit = AS_FILED,
    readonly kind: Kind = factsOf(field).kind,
  ) {}

  cellIn(cells: readonly (Cell | undefined)[]): Cell | undefined {
    return cells[this.index];
  }

  read(cell: Cell, layout?: Layout): Reading {
    const { kind, unit } = this;
    let reading = this.#readings.get(cell);
    if (reading !== undefined) return reading;
    // The file's decimal mark may not be known yet, so what depends on it is not kept.
    if (needsDecimalMark(cell, kind)) return valueOf(cell, kind, unit, layout?.decimalMark?.());
    if (this.#readings.size >= READINGS_KEPT) this.#readings.clear();
    this.#readings.set(cell, (reading = valueOf(cell, kind, unit)));
    return reading;
  }
}

/** The frequency of a table that also has it as it was filed, which holds where freq_mhz is empty. */
class FiledFrequencyColumn extends Column {
  constructor(
    derived: Column | undefined,
    private readonly filed: Column,
    private readonly symbol: Column | undefined,
  ) {
    super("freq_mhz", derived?.index ?? -1, derived?.unit);
  }

  override cellIn(cells: readonly (Cell | undefined)[]): Cell | undefined {
    const [derived, filed] = [cells[this.index], this.filed.cellIn(cells) ?? ""];
    if (cleanText(derived ?? "") !== "" || cleanText(filed) === "") return derived;
    const symbol = cleanText(this.symbol?.cellIn(cells) ?? "");
    // The database has no marks between thousands, and a fourth decimal says so.
    const number = cleanText(filed).replace(/^\d+[.,]\d{3}$/, "$&0");
    return /^[KMG]$/i.test(symbol)
      ? `${number} ${symbol}Hz`
      : `${number} with no K, M or G in freq_sym`;
  }
}

export type Columns = ReadonlyMap<Field, Column>;

/** The fields that a layout reads otherwise than as usual. */
export type Kinds = Readonly<Partial<Record<Field, Kind>>>;

export function withFiledFrequency(columns: Map<Field, Column>): Columns {
  const filed = columns.get("freq_assgn");
  if (filed === undefined) return columns;
  const column = new FiledFrequencyColumn(columns.get("freq_mhz"), filed, columns.get("freq_sym"));
  return columns.set("freq_mhz", column);
}

/** Columns for these fields, in this order. */
export function columnsFor(fields: readonly Field[], kinds: Kinds = {}): Columns {
  return withFiledFrequency(
    new Map(fields.map((field, i) => [field, new Column(field, i, AS_FILED, kinds[field])])),
  );
}

/** The shape that the rows of one table share. */
export interface Layout {
  readonly columns: Columns;
  /** What precedes a row's number in a location, such as "line" or "table grp, row". */
  readonly place: string;
  /** The one that the numbers of its file show, if they do. */
  readonly decimalMark?: (() => DecimalMark | undefined) | undefined;
}

/** A record as it stands in the input: a line of a CSV, a row of a table, an XML element. */
export class Row {
  constructor(
    readonly layout: Layout,
    readonly cells: readonly (Cell | undefined)[],
    readonly number: number,
    /** The line of each cell, where a record spans several. */
    readonly cellLines?: readonly (number | undefined)[],
  ) {}

  cell(field: Field): Cell | undefined {
    return this.layout.columns.get(field)?.cellIn(this.cells);
  }

  read(field: Field): Reading {
    const column = this.layout.columns.get(field);
    if (column === undefined) return undefined;
    const cell = column.cellIn(this.cells);
    return cell === undefined ? undefined : column.read(cell, this.layout);
  }

  /** A text field, or "" if it is empty or absent. */
  text(field: Field): string {
    const reading = this.read(field);
    return typeof reading === "string" ? reading : "";
  }

  has(field: Field): boolean {
    const reading = this.read(field);
    return reading !== undefined && reading !== null;
  }

  location(field?: Field): string {
    const line = field && this.cellLines?.[this.layout.columns.get(field)?.index ?? -1];
    return `${this.layout.place} ${line ?? this.number}`;
  }
}

/** The decimal mark that these rows show, unless they show none or both. */
export function decimalMarkOf(rows: Iterable<Row>): DecimalMark | undefined {
  let shown: DecimalMark | undefined;
  for (const { layout, cells } of rows) {
    for (const { index, kind } of layout.columns.values()) {
      const mark = decimalMarkIn(cells[index] ?? "", kind);
      if (mark !== undefined && mark !== (shown ??= mark)) return undefined;
    }
  }
  return shown;
}

/** A cell, fit to stand in a message. */
export const found = (row: Row, field: Field): string => quoted(cleanText(row.cell(field) ?? ""));
