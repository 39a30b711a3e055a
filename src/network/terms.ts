import { hashOf, Interner } from '../machine/values.js';
import { ID_PATTERN } from '../model/node-id.js';

/** An interned value. Two terms of one shape are equal but for the names of their relays. */
export interface Term<V> {
  readonly id: number;
  readonly value: V;
  readonly shape: number;
  /** A hash of the shape, which unlike its number is the same in every run. */
  readonly hash: number;
  /** In the order of their first mention. */
  readonly relays: readonly number[];
}

export class Terms<V> {
  readonly all: Term<V>[] = [];
  readonly #byText = new Map<string, Term<V>>();
  readonly #shapes = new Interner<number>();

  constructor(private readonly firstRelay: number) {}

  /** `value` is canonical. Equal values stay apart if their tags or owners differ, but an owner is no part of a shape. */
  of(value: V, tag = 0, owner = 0): Term<V> {
    const text = `${tag}${JSON.stringify(value)}`;
    const key = owner === 0 ? text : `${owner} ${text}`;
    let term = this.#byText.get(key);
    if (!term) {
      const relays: number[] = [];
      const shape = text.replace(ID_PATTERN, (id) => {
        const node = Number(id.slice(1));
        if (node < this.firstRelay) return id;
        if (!relays.includes(node)) relays.push(node);
        // JSON has no raw line breaks, so this cannot be taken for a model's own text.
        return `\n${relays.indexOf(node)}\n`;
      });
      const id = this.#shapes.id(shape, () => hashOf(shape));
      term = { id: this.all.length, value, shape: id, hash: this.#shapes.values[id]!, relays };
      this.all.push(term);
      this.#byText.set(key, term);
    }
    return term;
  }
}
