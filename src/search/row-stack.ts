/** The array itself, or a longer copy that holds `length` integers. */
export function withRoom(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(2 * array.length, length));
  larger.set(array);
  return larger;
}

/** The stack of a depth-first search: the states on the path, and above each its successors that still wait. */
export class RowStack {
  /** An entry is a flag that says whether it is on the path, then `extra` integers of the search's own, then a row. */
  data: Int32Array<ArrayBuffer>;
  /** Where the topmost entry begins, or a negative number if there is none. */
  top: number;
  /** How many entries are on the path. */
  depth = 0;
  readonly #entry: number;

  constructor(
    readonly width: number,
    readonly extra: number,
  ) {
    this.#entry = 1 + extra + width;
    this.data = new Int32Array(256 * this.#entry);
    this.top = -this.#entry;
  }

  clear(): void {
    this.top = -this.#entry;
    this.depth = 0;
  }

  get isTopOnPath(): boolean {
    return this.data[this.top] === 1;
  }

  /** Returns where its extra integers begin. */
  push(row: Int32Array): number {
    this.top += this.#entry;
    if (this.top === this.data.length) this.data = withRoom(this.data, this.top + this.#entry);
    const { data, top, width } = this;
    const at = top + 1 + this.extra;
    data[top] = 0;
    for (let i = 0; i < width; i++) data[at + i] = row[i]!;
    return top + 1;
  }

  pop(): void {
    this.depth -= this.data[this.top]!;
    this.top -= this.#entry;
  }

  /** Puts the topmost entry on the path. */
  enter(): void {
    this.data[this.top] = 1;
    this.depth++;
  }

  copyTop(row: Int32Array): void {
    const { data, width } = this;
    const at = this.top + 1 + this.extra;
    for (let i = 0; i < width; i++) row[i] = data[at + i]!;
  }

  /** The entries on the path, from the first. */
  path(): { extra: Int32Array; row: Int32Array }[] {
    const { data, extra } = this;
    const entries = [];
    for (let at = 0; at <= this.top; at += this.#entry) {
      if (data[at] === 1)
        entries.push({
          extra: data.subarray(at + 1, at + 1 + extra),
          row: data.subarray(at + 1 + extra, at + this.#entry),
        });
    }
    return entries;
  }
}
