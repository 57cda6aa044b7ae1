import { guardFormula } from "../support/text.js";
import { Bytes, asciiIn } from "./bytes.js";

const SPLITS = /[",\n\r\t;]/;

/** A cell of text, which no spreadsheet will split or run. */
function textCell(text: string): string {
  const guarded = guardFormula(text);
  return SPLITS.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export type CsvValue = string | number | null | undefined;

/** Only text is guarded, so a negative number stays a number. */
export function cells(...values: CsvValue[]): string {
  return values
    .map((value) => (typeof value === "string" ? textCell(value) : (value ?? "")))
    .join(",");
}

const [COMMA, LINE_END] = [0x2c, 0x0a];

const NEEDS_QUOTES = asciiIn(SPLITS);
const STARTS_FORMULA = asciiIn(/['=+\-@]/);

/** Writes rows that start alike straight into bytes. */
export class CsvRows extends Bytes {
  #last = { joined: "", start: 0, end: 0 };

  override clear(): this {
    this.#last = { joined: "", start: 0, end: 0 };
    return super.clear();
  }

  /** Starts a row with cells that are joined already. */
  start(joined: string): this {
    if (joined === this.#last.joined) {
      this.repeat(this.#last.start, this.#last.end);
    } else {
      const start = this.length;
      this.text(joined);
      this.#last = { joined, start, end: this.length };
    }
    return this;
  }

  cell(value: CsvValue): this {
    this.byte(COMMA);
    if (typeof value === "number") this.number(value);
    else if (value && (STARTS_FORMULA[value.charCodeAt(0)] || !this.plain(value, NEEDS_QUOTES)))
      this.text(textCell(value));
    return this;
  }

  end(): void {
    this.byte(LINE_END);
  }
}
