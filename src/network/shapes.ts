// Values up to the names of their relays. A shape is built from those of its parts, which each object remembers.
import { factsOf, hashOf } from '../machine/values.js';
import { ID_PATTERN } from '../model/node-id.js';
import { remembered } from '../support/maps.js';
import { SequenceTable } from './sequence-table.js';

export interface Shaped {
  /** Two values of one shape are equal but for the names of their relays, place for place. */
  readonly shape: number;
  /** A hash of the shape, which unlike its number is the same in every run. */
  readonly hash: number;
  /** In the order of their first mention. */
  readonly relays: readonly number[];
  readonly table: Shapes;
}

const NONE: readonly number[] = [];
const [LIST, RECORD, LEAF, NAMED] = [1, 2, 3, 4];
const mix = (hash: number, word: number): number => Math.imul(((hash << 7) | (hash >>> 25)) ^ word, 0x9e3779b1);

export class Shapes {
  readonly #leaves = new Map<unknown, Shaped>();
  readonly #ofTexts = new Map<string, number>();
  /** Numbers the shapes of lists and records, and the values that name relays. */
  readonly #sequences = new SequenceTable();
  /** By that number: the first value of the shape. */
  readonly #firsts: (Shaped | undefined)[] = [];

  constructor(private readonly firstRelay: number) {}

  /** Equal for equal canonical values. */
  idOf(value: unknown): number {
    const { shape, relays } = this.of(value);
    if (relays.length === 0) return shape;
    const sequences = this.#sequences;
    sequences.push(NAMED);
    sequences.push(shape);
    for (let i = 0; i < relays.length; i++) sequences.push(relays[i]!);
    return sequences.number();
  }

  of(value: unknown): Shaped {
    if (typeof value !== 'object' || value === null) return this.#leaves.get(value) ?? this.#leaf(value);
    const facts = factsOf(value);
    const known = facts?.shape as Shaped | undefined;
    if (known?.table === this) return known;
    const shaped = this.#whole(value);
    if (facts) facts.shape = shaped;
    return shaped;
  }

  #leaf(value: unknown): Shaped {
    const relays: number[] = [];
    const text = String(JSON.stringify(value)).replace(ID_PATTERN, (id) => {
      const node = Number(id.slice(1));
      if (node < this.firstRelay) return id;
      if (!relays.includes(node)) relays.push(node);
      // JSON has no raw line breaks, so this cannot be taken for a model's own text.
      return `\n${relays.indexOf(node)}\n`;
    });
    this.#sequences.push(LEAF);
    this.#sequences.push(remembered(this.#ofTexts, text, () => this.#ofTexts.size));
    const shaped = {
      shape: this.#sequences.number(),
      hash: hashOf(text),
      relays,
      table: this,
    };
    this.#leaves.set(value, shaped);
    return shaped;
  }

  #whole(value: object): Shaped {
    const parts: Shaped[] = [];
    const isList = Array.isArray(value);
    if (isList) for (let i = 0; i < value.length; i++) parts.push(this.of(value[i]));
    else {
      for (const key in value) {
        const field = (value as Record<string, unknown>)[key];
        if (field !== undefined) parts.push(this.of(key), this.of(field));
      }
    }
    const sequences = this.#sequences;
    let hash = isList ? LIST : RECORD;
    sequences.push(hash);
    let relays = NONE;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i]!;
      sequences.push(part.shape);
      hash = mix(hash, part.hash);
      if (relays.length === 0) relays = part.relays;
      for (let k = 0; k < part.relays.length; k++) {
        let place = relays.indexOf(part.relays[k]!);
        if (place < 0) [place, relays] = [relays.length, [...relays, part.relays[k]!]];
        sequences.push(place);
        hash = mix(hash, place);
      }
    }
    const shape = sequences.number();
    const firsts = this.#firsts;
    while (firsts.length <= shape) firsts.push(undefined);
    firsts[shape] ??= { shape, hash, relays, table: this };
    const first = firsts[shape];
    return relays.length === 0 || relays === first.relays ? first : { shape: first.shape, hash, relays, table: this };
  }
}
