// Each node state as a form and the other relays that it names. See `FORM` and `COLOUR` in layout.ts.
import type { NodeStates } from '../../network/node-states.js';
import { SequenceTable } from '../../network/sequence-table.js';
import type { Term } from '../../network/terms.js';

export interface Form {
  readonly form: number;
  readonly colour: number;
  readonly named: readonly number[];
}

const mix = (a: number, b: number): number => Math.imul((a ^ (a >>> 15)) + b, 0x9e3779b1);

export class Forms {
  readonly #forms = new SequenceTable();
  /** Of the state at hand. Unlike the numbers of shapes, their hashes are the same in every run. */
  #hash = 0;
  #relays: number[] = [];

  constructor(private readonly states: NodeStates) {}

  of(state: number): Form {
    const { node, local, queue, timers, marks, delivered } = this.states.all[state]!;
    this.#relays = [node];
    this.#hash = marks;
    this.#forms.push(marks);
    for (const { length } of [queue, timers, delivered]) this.#add(length, length);
    this.#addTerm(local);
    for (const { outgoing } of queue) this.#addTerm(outgoing);
    for (const { label } of timers) this.#addTerm(label);
    for (const { remaining } of timers) this.#add(this.states.shapes.idOf(remaining), Math.round(remaining * 1000));
    for (const { id } of delivered) this.#forms.push(id);
    return { form: this.#forms.number(), colour: this.#hash >>> 2, named: this.#relays.slice(1) };
  }

  #add(word: number, hash: number): void {
    this.#forms.push(word);
    this.#hash = mix(this.#hash, hash);
  }

  #addTerm({ shape, hash, relays }: Term<unknown>): void {
    this.#add(shape, hash);
    for (const relay of relays) {
      let place = this.#relays.indexOf(relay);
      if (place < 0) place = this.#relays.push(relay) - 1;
      this.#add(place, place);
    }
  }
}
