const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** Up to this length a loop copies faster than a call into the runtime does. */
const SHORT = 24;

/**
 * Gathers a long text as UTF-8, piece by piece. Results are mostly short words and numbers, and
 * joining millions of those as strings would take as long as the rest of a run.
 */
export class Bytes {
  #buffer = Buffer.allocUnsafeSlow(2 ** 16);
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
    }
    return this.#buffer;
  }

  byte(code: number): void {
    this.#withRoom(1)[this.#length++] = code;
  }

  bytes(bytes: Uint8Array): void {
    this.#withRoom(bytes.length).set(bytes, this.#length);
    this.#length += bytes.length;
  }

  /** Writes again what stands between two earlier lengths. */
  repeat(start: number, end: number): void {
    this.#withRoom(end - start).copyWithin(this.#length, start, end);
    this.#length += end - start;
  }

  text(text: string): void {
    const buffer = this.#withRoom(3 * text.length);
    let [at, codes] = [this.#length, text.length > SHORT ? 0x80 : 0];
    for (let i = 0; i < text.length && codes < 0x80; i++)
      codes |= buffer[at++] = text.charCodeAt(i);
    this.#length = codes < 0x80 ? at : this.#length + buffer.write(text, this.#length);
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
