/** Keeps the values used last, up to a total size, and always the very last. A failure is not kept. */
export class ByteCache<T> {
  readonly #entries = new Map<string, { value: Promise<T>; bytes: number }>();
  readonly #limit: number;
  readonly #sizeOf: (value: T) => number;

  constructor(limit: number, sizeOf: (value: T) => number) {
    this.#limit = limit;
    this.#sizeOf = sizeOf;
  }

  async get(key: string, make: () => Promise<T>): Promise<T> {
    const entry = this.#entries.get(key) ?? { value: make(), bytes: 0 };
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    try {
      entry.bytes = this.#sizeOf(await entry.value);
    } catch (error) {
      if (this.#entries.get(key) === entry) this.#entries.delete(key);
      throw error;
    }
    let total = [...this.#entries.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    for (const [oldKey, { bytes }] of this.#entries) {
      if (total <= this.#limit || oldKey === key) break;
      this.#entries.delete(oldKey);
      total -= bytes;
    }
    return entry.value;
  }
}
