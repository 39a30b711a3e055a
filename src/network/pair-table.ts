export const MISSING = -0x8000_0000;

/** A hash table from two small integers to a third, with no allocation on a hit. */
export class PairTable {
  size = 0;
  #slots = new Int32Array(4 << 6);
  #shift = 32 - 6;

  #find(a: number, b: number): number {
    const slots = this.#slots;
    let at = (Math.imul(Math.imul(a, 0x85ebca6b) ^ b, 0x9e3779b1) >>> this.#shift) << 2;
    while (slots[at] !== 0 && (slots[at] !== a + 1 || slots[at + 1] !== b)) at = (at + 4) & (slots.length - 1);
    return at;
  }

  get(a: number, b: number): number {
    const at = this.#find(a, b);
    return this.#slots[at] === 0 ? MISSING : this.#slots[at + 2]!;
  }

  /** Numbers pairs in the order in which they are first seen. Chained, it numbers sequences. */
  number(a: number, b: number): number {
    const at = this.#find(a, b);
    if (this.#slots[at] !== 0) return this.#slots[at + 2]!;
    this.add(a, b, this.size);
    return this.size - 1;
  }

  /** The pair must be new. */
  add(a: number, b: number, value: number): void {
    if (++this.size * 8 > this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Int32Array(old.length * 2);
      this.#shift--;
      for (let at = 0; at < old.length; at += 4)
        if (old[at] !== 0) this.#write(old[at]! - 1, old[at + 1]!, old[at + 2]!);
    }
    this.#write(a, b, value);
  }

  #write(a: number, b: number, value: number): void {
    const at = this.#find(a, b);
    this.#slots[at] = a + 1;
    this.#slots[at + 1] = b;
    this.#slots[at + 2] = value;
  }
}
