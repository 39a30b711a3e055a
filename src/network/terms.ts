import { Interner } from '../machine/values.js';
import { PairTable } from './pair-table.js';
import type { Shaped, Shapes } from './shapes.js';

/** An interned value. */
export interface Term<V> extends Omit<Shaped, 'table'> {
  readonly id: number;
  readonly value: V;
}

export class Terms<V> {
  readonly #bySequence = new Interner<Term<V>>();
  readonly all = this.#bySequence.values;
  /** Numbers each sequence of a shape, a tag, an owner and relays. */
  readonly #sequences = new PairTable();

  constructor(private readonly shapes: Shapes) {}

  /** `value` is canonical. Equal values stay apart if their tags or owners differ, but an owner is no part of a shape. */
  of(value: V, tag = 0, owner = 0): Term<V> {
    const { shape: untagged, hash, relays } = this.shapes.of(value);
    const sequences = this.#sequences;
    const shape = sequences.number(untagged, ~tag);
    let key = sequences.number(shape, owner);
    for (let i = 0; i < relays.length; i++) key = sequences.number(key, relays[i]!);
    return this.#bySequence.value(key, (id) => ({ id, value, shape, hash: (hash + tag) | 0, relays }));
  }
}
