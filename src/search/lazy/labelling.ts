// Symmetry: relays are labelled by what they hold and whom they name, so that states which differ only in the names of
// their relays mostly get one key. A key spells out the whole state, so a poor labelling costs time and never truth.
import { PairTable } from '../../network/pair-table.js';
import { COLOUR, FORM, mix, NAMED, NAMES, type Sketches, WIDTH } from './sketches.js';

const ROUNDS = 2;

export class Labelling {
  /** The label of each node, and the node of each label. */
  readonly labels: Int32Array;
  readonly nodes: Int32Array;

  readonly #longWords = new PairTable();
  readonly #isOn: boolean;
  #colours: Int32Array;
  #next: Int32Array;
  readonly #order: Int32Array;
  #used = 0;

  constructor(
    private readonly size: number,
    private readonly firstRelay: number,
    private readonly sketches: Sketches,
    isOn: boolean,
  ) {
    const array = (): Int32Array => Int32Array.from({ length: size }, (_, node) => node);
    [this.labels, this.nodes, this.#colours, this.#next, this.#order] = [array(), array(), array(), array(), array()];
    this.#isOn = isOn && size > firstRelay + 1;
  }

  /** Labels the nodes of the row that begins at `at`, and writes an integer for each label into `key`. */
  write(rows: Int32Array, at: number, keepsNames: boolean, key: Int32Array): void {
    const { labels, nodes, size } = this;
    if (!this.#isOn) {
      for (let node = 0; node < size; node++) key[node] = rows[at + node]!;
      return;
    }
    this.sketches.update();
    if (keepsNames) for (let node = this.firstRelay; node < size; node++) labels[node] = nodes[node] = node;
    else if (!this.#sort(rows, at)) this.#refine(rows, at);
    const { table, names } = this.sketches;
    for (let label = 0; label < size; label++) {
      const sketch = WIDTH * rows[at + nodes[label]!]!;
      const count = table[sketch + NAMES]! & 31;
      const first = table[sketch + NAMES]! >>> 5;
      let word = table[sketch + FORM]!;
      // A form fixes how many relays it names, so these packings cannot be taken for one another.
      if (count <= 2 && word < 1 << 20) {
        word <<= 10;
        if (count > 0) word |= labels[names[first]!]!;
        if (count > 1) word |= labels[names[first + 1]!]! << 5;
      } else {
        let packed = 0;
        for (let i = 0; i < count; i++) {
          packed = (packed << 5) | labels[names[first + i]!]!;
          if (i % 6 < 5 && i < count - 1) continue;
          word = this.#longWords.number(word, i < 6 ? ~packed : packed);
          packed = 0;
        }
        word = ~(count === 0 ? this.#longWords.number(word, -1) : word);
      }
      key[label] = word;
    }
  }

  /** Labels the relays by their own colours. Says whether that settles it: those with equal colours name none and are not named. */
  #sort(rows: Int32Array, at: number): boolean {
    const { labels, nodes, size, firstRelay } = this;
    const { table } = this.sketches;
    const colours = this.#colours;
    let tied = 0;
    for (let node = firstRelay; node < size; node++) {
      const sketch = WIDTH * rows[at + node]!;
      const colour = table[sketch + COLOUR]!;
      let place = node;
      for (; place > firstRelay && colours[place - 1]! > colour; place--) {
        colours[place] = colours[place - 1]!;
        nodes[place] = nodes[place - 1]!;
      }
      if (place > firstRelay && colours[place - 1] === colour) {
        if (table[sketch + NAMED] !== 0) return false;
        tied |= (1 << node) | (1 << nodes[place - 1]!);
      }
      colours[place] = colour;
      nodes[place] = node;
    }
    if (tied !== 0)
      for (let node = 0; node < size; node++) if (table[WIDTH * rows[at + node]! + NAMED]! & tied) return false;
    for (let label = firstRelay; label < size; label++) labels[nodes[label]!] = label;
    return true;
  }

  #refine(rows: Int32Array, at: number): void {
    const { labels, size, firstRelay } = this;
    const { table } = this.sketches;
    const order = this.#order;
    const colours = this.#colour(rows, at);
    let isNamed = 0;
    for (let node = 0; node < size; node++) isNamed |= table[WIDTH * rows[at + node]! + NAMED]!;
    for (let node = firstRelay; node < size; node++) {
      // Those that nobody names come first, and pass labels on to those that they name.
      const colour = (colours[node]! >>> 2) | (((isNamed >> node) & 1) << 30);
      let place = node;
      colours[node] = colour;
      for (; place > firstRelay && colours[order[place - 1]!]! > colour; place--) order[place] = order[place - 1]!;
      order[place] = node;
      labels[node] = -1;
    }
    this.#used = firstRelay;
    for (let node = 0; node < firstRelay; node++) this.#labelNamed(rows, at, node);
    for (let i = firstRelay; i < size; i++) if (labels[order[i]!]! < 0) this.#give(rows, at, order[i]!);
  }

  #give(rows: Int32Array, at: number, node: number): void {
    this.labels[node] = this.#used;
    this.nodes[this.#used++] = node;
    this.#labelNamed(rows, at, node);
  }

  #labelNamed(rows: Int32Array, at: number, node: number): void {
    const { table, names } = this.sketches;
    const list = table[WIDTH * rows[at + node]! + NAMES]!;
    for (let i = list >>> 5, end = i + (list & 31); i < end; i++)
      if (this.labels[names[i]!]! < 0) this.#give(rows, at, names[i]!);
  }

  /** A hash of each node's form, and of those around it in the graph of who names whom. */
  #colour(rows: Int32Array, at: number): Int32Array {
    const { size } = this;
    const { table, names } = this.sketches;
    for (let node = 0; node < size; node++) this.#colours[node] = table[WIDTH * rows[at + node]! + COLOUR]!;
    for (let round = 0; round < ROUNDS; round++) {
      const colours = this.#colours;
      const next = this.#next;
      for (let node = 0; node < size; node++) next[node] = colours[node]!;
      for (let node = 0; node < size; node++) {
        const list = table[WIDTH * rows[at + node]! + NAMES]!;
        for (let i = 0; i < (list & 31); i++) {
          const named = names[(list >>> 5) + i]!;
          next[node]! += mix(colours[named]!, 2 * i + 2);
          next[named]! += mix(colours[node]!, 2 * i + 3);
        }
      }
      this.#colours = next;
      this.#next = colours;
    }
    return this.#colours;
  }
}
