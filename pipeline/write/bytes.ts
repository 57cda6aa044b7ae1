const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** Up to this length a loop copies faster than a call into the runtime does. */
const SHORT = 32;
const NOTHING = new Uint8Array(128);

/** ASCII text that is written again and again, held so that eight bytes are copied at once. */
export class Phrase {
  readonly length: number;
  /** Eight bytes of ASCII are never a NaN, so they survive as a number. */
  readonly words: Float64Array;

  constructor(text: string) {
    this.length = text.length;
    const padded = Buffer.alloc(8 * Math.ceil(this.length / 8));
    padded.write(text);
    this.words = Float64Array.from({ length: padded.length / 8 }, (_, i) =>
      padded.readDoubleLE(8 * i),
    );
  }
}

/** Marks the ASCII characters that match. */
export const asciiIn = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));

/**
 * Gathers a long text as UTF-8, piece by piece. Results are mostly short words and numbers, and
 * joining millions of those as strings would take as long as the rest of a run.
 */
export class Bytes {
  #buffer = Buffer.allocUnsafeSlow(64);
  #view = new DataView(this.#buffer.buffer);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** What was written. It is valid until the next `clear`. */
  get content(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }

  /** Forgets the text, and keeps the memory for the next. */
  clear(): this {
    this.#length = 0;
    return this;
  }

  /** The buffer, with room for this many more bytes. */
  #withRoom(count: number): Buffer {
    if (this.#length + count > this.#buffer.length) {
      const larger = Buffer.allocUnsafeSlow(2 * (this.#length + count));
      this.#buffer.copy(larger, 0, 0, this.#length);
      this.#buffer = larger;
      this.#view = new DataView(larger.buffer);
    }
    return this.#buffer;
  }

  byte(code: number): void {
    this.#withRoom(1)[this.#length++] = code;
  }

  phrase({ words, length }: Phrase): void {
    this.#withRoom(length + 8);
    for (let i = 0; i < words.length; i++)
      this.#view.setFloat64(this.#length + 8 * i, words[i] ?? 0, true);
    this.#length += length;
  }

  /** Writes again what stands between two earlier lengths. */
  repeat(start: number, end: number): void {
    this.#withRoom(end - start).copyWithin(this.#length, start, end);
    this.#length += end - start;
  }

  text(text: string): void {
    if (this.plain(text, NOTHING)) return;
    const count = this.#withRoom(3 * text.length).write(text, this.#length);
    this.#length += count;
  }

  /** Writes a short text of ASCII that has none of the `special` characters. False if it is not one. */
  plain(text: string, special: Uint8Array): boolean {
    if (text.length > SHORT) return false;
    const buffer = this.#withRoom(SHORT);
    const at = this.#length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127 || special[code] !== 0) return false;
      buffer[at + i] = code;
    }
    this.#length += text.length;
    return true;
  }

  /** As String(value). */
  number(value: number): void {
    const size = Math.abs(value);
    const millionths = Math.round(size * 1e6);
    // With up to 15 digits, a decimal that gives the value back is also its shortest form.
    if (!(size < 1e9 && millionths / 1e6 === size)) {
      this.text(String(value));
      return;
    }
    const buffer = this.#withRoom(18);
    let at = this.#length;
    if (value < 0) buffer[at++] = MINUS;
    const whole = size | 0;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) at++;
    for (let rest = whole, i = at++; i >= this.#length + Number(value < 0); rest = (rest / 10) | 0)
      buffer[i--] = ZERO + (rest % 10);
    let fraction = (millionths - whole * 1e6) | 0;
    if (fraction > 0) buffer[at++] = POINT;
    while (fraction > 0) {
      const digit = (fraction / 100_000) | 0;
      buffer[at++] = ZERO + digit;
      fraction = (fraction - digit * 100_000) * 10;
    }
    this.#length = at;
  }
}
