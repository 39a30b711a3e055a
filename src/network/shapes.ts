// Values up to the names of their relays. A shape is built from those of its parts, which each object remembers.
import { factsOf, hashOf } from '../machine/values.js';
import { ID_PATTERN } from '../model/node-id.js';
import { remembered } from '../support/maps.js';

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
const [LIST, RECORD] = [1, 2];
const mix = (hash: number, word: number): number => Math.imul(((hash << 7) | (hash >>> 25)) ^ word, 0x9e3779b1);

export class Shapes {
  readonly #leaves = new Map<unknown, Shaped>();
  readonly #ofTexts = new Map<string, number>();
  readonly #ofParts = new Map<string, Shaped>();
  readonly #values = new Map<string, number>();
  #count = 0;
  readonly #nextNumber = (): number => this.#count++;

  constructor(private readonly firstRelay: number) {}

  /** Equal for equal canonical values. */
  idOf(value: unknown): number {
    const { shape, relays } = this.of(value);
    if (relays.length === 0) return shape;
    return remembered(this.#values, `${shape} ${relays}`, this.#nextNumber);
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
    const shaped = {
      shape: remembered(this.#ofTexts, text, this.#nextNumber),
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
    // The key has two characters for each part's shape, and one for each relay that the part names.
    let hash = isList ? LIST : RECORD;
    const codes = [hash];
    let relays = NONE;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i]!;
      codes.push(part.shape & 0xffff, part.shape >>> 16);
      hash = mix(hash, part.hash);
      if (relays.length === 0) relays = part.relays;
      for (let k = 0; k < part.relays.length; k++) {
        let place = relays.indexOf(part.relays[k]!);
        if (place < 0) [place, relays] = [relays.length, [...relays, part.relays[k]!]];
        codes.push(place);
        hash = mix(hash, place);
      }
    }
    const key = codes.length < 4096 ? String.fromCharCode(...codes) : codes.join();
    let first = this.#ofParts.get(key);
    if (!first) {
      first = { shape: this.#count++, hash, relays, table: this };
      this.#ofParts.set(key, first);
    }
    return relays.length === 0 || relays === first.relays ? first : { shape: first.shape, hash, relays, table: this };
  }
}
