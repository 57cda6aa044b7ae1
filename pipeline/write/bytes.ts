/** Takes the next piece of a text. */
export type Write = (text: string) => void;

/**
 * Gathers a long text as UTF-8, piece by piece. A string built of a million pieces would keep
 * them all alive until its end, and the collector would copy each of them several times.
 */
export class Bytes {
  #buffer = Buffer.allocUnsafeSlow(2 ** 16);
  #length = 0;

  readonly write: Write = (text) => {
    const mostBytes = this.#length + 3 * text.length;
    if (mostBytes > this.#buffer.length) {
      const larger = Buffer.allocUnsafeSlow(2 * mostBytes);
      this.#buffer.copy(larger, 0, 0, this.#length);
      this.#buffer = larger;
    }
    this.#length += this.#buffer.write(text, this.#length);
  };

  /** Forgets the text, and keeps the memory for the next. */
  clear(): this {
    this.#length = 0;
    return this;
  }

  /** What was written. It is valid until the next `clear`. */
  get content(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }
}
