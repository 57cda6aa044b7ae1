/** Remembers computed values, and forgets the oldest once it holds `capacity` of them. */
export class Memo<Key, Value> {
  readonly #values = new Map<Key, Value>();

  constructor(private readonly capacity = Infinity) {}

  get(key: Key, compute: () => Value): Value {
    let value = this.#values.get(key);
    if (value === undefined) {
      value = compute();
      if (this.#values.size >= this.capacity) {
        this.#values.delete(this.#values.keys().next().value as Key);
      }
      this.#values.set(key, value);
    }
    return value;
  }
}
