/** Remembers computed values, and starts afresh once it holds `capacity` of them. */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  constructor(private readonly capacity = Infinity) {}

  get(key: Key, compute: (key: Key) => Value): Value {
    let value = this.#values.get(key);
    if (value === undefined) {
      value = compute(key);
      if (this.#values.size >= this.capacity) this.#values.clear();
      this.#values.set(key, value);
    }
    return value;
  }
}
