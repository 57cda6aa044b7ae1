import { guardFormula } from "../support/text.js";
import { Bytes } from "./bytes.js";

const NEEDS_CARE = /^['=+\-@]|[",\n\r\t;]/;

/** A cell of text, which no spreadsheet will split or run. */
function textCell(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  const guarded = guardFormula(text);
  return /[",\n\r\t;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export type CsvValue = string | number | null | undefined;

/** Only text is guarded, so a negative number stays a number. */
export function cells(...values: CsvValue[]): string {
  return values
    .map((value) => (typeof value === "string" ? textCell(value) : (value ?? "")))
    .join(",");
}

const [COMMA, LINE_END] = [0x2c, 0x0a];

/** Writes rows that start alike straight into bytes. */
export class CsvRows extends Bytes {
  /** Starts a row with cells that are joined already. */
  start(joined: Uint8Array): this {
    this.bytes(joined);
    return this;
  }

  cell(value: CsvValue): this {
    this.byte(COMMA);
    if (typeof value === "number") this.number(value);
    else if (typeof value === "string") this.text(textCell(value));
    return this;
  }

  end(): void {
    this.byte(LINE_END);
  }
}
