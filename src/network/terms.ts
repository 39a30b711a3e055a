import { PairTable } from './pair-table.js';
import { SequenceTable } from './sequence-table.js';
import type { Shaped, Shapes } from './shapes.js';

/** An interned value. */
export interface Term<V> extends Omit<Shaped, 'table'> {
  readonly id: number;
  readonly value: V;
}

export class Terms<V> {
  readonly all: Term<V>[] = [];
  /** These number each shape with its tag, and then with an owner and relays. */
  readonly #tagged = new PairTable();
  readonly #ids = new SequenceTable();

  constructor(private readonly shapes: Shapes) {}

  /** `value` is canonical. Equal values stay apart if their tags or owners differ, but an owner is no part of a shape. */
  of(value: V, tag = 0, owner = 0): Term<V> {
    const { shape, hash, relays } = this.shapes.of(value);
    const ids = this.#ids;
    ids.push(shape);
    ids.push(tag);
    ids.push(owner);
    for (let i = 0; i < relays.length; i++) ids.push(relays[i]!);
    const id = ids.number();
    if (id === this.all.length)
      this.all.push({ id, value, shape: this.#tagged.number(shape, tag), hash: (hash + tag) | 0, relays });
    return this.all[id]!;
  }
}
