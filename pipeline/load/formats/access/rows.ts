import type { Column, Table } from "mdb-reader";
import { quoted } from "../../../support/text.js";
import { Refusal } from "../../files/refusal.js";
import { findMapPages, readFieldValue, type JetPages } from "./library.js";

// Takes the rows of an Access table apart. mdb-reader does so by the columns that the table has
// now, and misreads a row that was written before one was added. A row counts its own columns:
//
//     count | fixed fields | other fields | their offsets, last first | their count | null mask
//
// The layout is that of the file HACKING in mdbtools.

const DATA_PAGE = 0x01;
const [DELETED, MOVED, OFFSET] = [0x8000, 0x4000, 0x1fff];
const MOST_MOVES = 100;
const DEFINITION_HEADER_BYTES = 8;
/** Where a column's definition marks it as calculated, as Jackcess has it. Access 97 has no such byte. */
const [MORE_FLAGS_OFFSET, CALCULATED] = [16, 0xc0];

export interface PlacedColumn {
  readonly column: Column;
  /** Its bit in the null mask. */
  readonly number: number;
  /** A fixed field's offset, or the rank of another among its like. */
  readonly place: number;
  readonly isCalculated: boolean;
}

/** Its results are wrapped, and are of a type that the definition of the table does not give. */
function calculatedColumn(name: string): Refusal {
  const message =
    `The column ${quoted(name)} is calculated by Access, and its results cannot be read. ` +
    "Copy them into an ordinary column of that name, or export the tables as text or XML.";
  return new Refusal("unrecognised-file", message, "", name.toLowerCase());
}

function definitionOf(pages: JetPages, firstPage: number): Buffer {
  const parts: Buffer[] = [];
  for (let next = firstPage; next > 0;) {
    const page = pages.getPage(next);
    parts.push(parts.length === 0 ? page : page.subarray(DEFINITION_HEADER_BYTES));
    next = page.readUInt32LE(4);
  }
  return Buffer.concat(parts);
}

/** The rows of one table, and the fields of the one that is being visited. */
export class AccessRows {
  readonly columns: readonly PlacedColumn[];
  readonly #dataPages: readonly number[];
  /** 1 in Access 97, and 2 since. */
  readonly #countBytes: number;
  #page: Buffer = Buffer.alloc(0);
  #start = 0;
  #maskStart = 0;
  #columnCount = 0;

  constructor(
    private readonly pages: JetPages,
    table: Table,
    private readonly definitionPage: number,
  ) {
    const at = pages.format.tableDefinitionPage;
    const { entrySize, indexOffset, variableIndexOffset, fixedIndexOffset } = at.columnsDefinition;
    const definition = definitionOf(pages, definitionPage);
    const first =
      at.realIndexStartOffset +
      definition.readInt32LE(at.realIndexCountOffset) * at.realIndexEntrySize;
    const columns = table.getColumns();
    this.#countBytes = pages.format.dataPage.record.columnCountSize;
    // mdb-reader lists the columns by their numbers, but does not tell those.
    const entries = columns
      .map((_, i) => definition.subarray(first + i * entrySize))
      .sort((a, b) => a.readUInt8(indexOffset) - b.readUInt8(indexOffset));
    this.columns = columns.map((column, i) => {
      const entry = entries[i] ?? definition;
      const place = column.fixedLength
        ? entry.readUInt16LE(fixedIndexOffset)
        : entry.readUInt8(variableIndexOffset);
      const isCalculated =
        this.#countBytes === 2 && (entry.readUInt8(MORE_FLAGS_OFFSET) & CALCULATED) !== 0;
      return { column, number: entry.readUInt8(indexOffset), place, isCalculated };
    });
    const map = pages.findPageRow(definition.readUInt32LE(at.usageMapOffset));
    this.#dataPages = findMapPages(map, pages);
  }

  #dataPage(number: number): Buffer {
    const page = this.pages.getPage(number);
    if (page[0] === DATA_PAGE && page.readUInt32LE(4) === this.definitionPage) return page;
    throw new Error(`page ${number} does not belong to the table`);
  }

  /** The offset of a row in its page, with its flags. */
  #slot(page: Buffer, row: number): number {
    return page.readUInt16LE(this.pages.format.dataPage.recordCountOffset + 2 + 2 * row);
  }

  /** A row that has outgrown its page leaves a pointer there. */
  #enter(page: Buffer, row: number, moves = 0): void {
    const slot = this.#slot(page, row);
    const start = slot & OFFSET;
    if ((slot & MOVED) !== 0) {
      if (moves > MOST_MOVES) throw new Error("a moved row is never found");
      this.#enter(this.#dataPage(page.readUIntLE(start + 1, 3)), page.readUInt8(start), moves + 1);
      return;
    }
    const end = row === 0 ? page.length : this.#slot(page, row - 1) & OFFSET;
    this.#page = page;
    this.#start = start;
    this.#columnCount = page.readUIntLE(start, this.#countBytes);
    this.#maskStart = end - Math.ceil(this.#columnCount / 8);
    if (this.#maskStart <= start || end > page.length) throw new Error("a row has no room");
  }

  /** Stops at each row in turn, so that `value` reads from it. */
  *[Symbol.iterator](): Generator<void> {
    for (const number of this.#dataPages) {
      const page = this.#dataPage(number);
      const count = page.readUInt16LE(this.pages.format.dataPage.recordCountOffset);
      for (let row = 0; row < count; row++) {
        if ((this.#slot(page, row) & DELETED) !== 0) continue;
        this.#enter(page, row);
        yield;
      }
    }
  }

  /** Where the field of this rank starts in the row, which is where the one before it ends. */
  #offsetOf(rank: number): number {
    const [page, countAt] = [this.#page, this.#maskStart - this.#countBytes];
    if (this.#countBytes === 2) return page.readUInt16LE(countAt - 2 - 2 * rank);

    // Access 97 has offsets of one byte, and lists the ranks at which they pass each 256.
    const rowBytes = this.#maskStart + Math.ceil(this.#columnCount / 8) - this.#start;
    const listed = Math.floor((rowBytes - 1) / 256);
    const firstAt = countAt - listed - 1;
    const used = Math.floor((firstAt - this.#start - page.readUInt8(countAt)) / 256);
    const passed = page
      .subarray(countAt - Math.min(listed, used), countAt)
      .filter((from) => from <= rank);
    return page.readUInt8(firstAt - rank) + 256 * passed.length;
  }

  /** Null if the field is NULL, or if the row is older than the column. */
  value({ column, number, place, isCalculated }: PlacedColumn): unknown {
    if (isCalculated) throw calculatedColumn(column.name);
    if (number >= this.#columnCount) return null;
    const page = this.#page;
    const isSet = (page.readUInt8(this.#maskStart + (number >> 3)) & (1 << (number & 7))) !== 0;
    if (column.type === "boolean") return isSet;
    if (!isSet) return null;

    const { fixedLength, size } = column;
    const start = this.#start + (fixedLength ? this.#countBytes + place : this.#offsetOf(place));
    const end = fixedLength ? start + size : this.#start + this.#offsetOf(place + 1);
    if (start > end || end > this.#maskStart) throw new Error("a field lies outside its row");
    return readFieldValue(page.subarray(start, end), column, this.pages);
  }
}
