import { hashOf, Interner } from '../../machine/values.js';
import type { NodeStates } from '../../network/node-states.js';
import type { Term } from '../../network/terms.js';

/**
 * Each node state as a form and the other relays that it names. Two states of one form are equal but for the names of
 * their own node and of those relays, place for place.
 */
export class Sketches {
  readonly form: number[] = [];
  /** A hash of the form, which is the same in every run, so that counts of states are too. */
  readonly colour: number[] = [];
  readonly named: (readonly number[])[] = [];
  /** The same relays, as a mask. */
  readonly namedMask: number[] = [];
  readonly #forms = new Interner<undefined>();

  constructor(private readonly states: NodeStates) {}

  /** Takes in the node states that have been made since the last call. */
  update(): void {
    const { all } = this.states;
    while (this.form.length < all.length) {
      const { node, local, queue, timers, marks, delivered } = all[this.form.length]!;
      const relays = [node];
      let hashes = `${marks} ${timers.map(({ remaining }) => remaining)} ${delivered.length}`;
      const sketch = (term: Term<unknown>): string => {
        for (const relay of term.relays) if (!relays.includes(relay)) relays.push(relay);
        const places = `(${term.relays.map((relay) => relays.indexOf(relay))})`;
        hashes += term.hash + places;
        return term.shape + places;
      };
      const parts = [
        sketch(local),
        queue.map(({ outgoing }) => sketch(outgoing)),
        timers.map(({ label, remaining }) => sketch(label) + remaining),
        marks,
        delivered.map(({ id }) => id),
      ];
      this.form.push(this.#forms.id(parts.join(' '), () => undefined));
      this.colour.push(hashOf(hashes) >> 1);
      this.named.push(relays.slice(1));
      this.namedMask.push(relays.slice(1).reduce((mask, relay) => mask | (1 << relay), 0));
    }
  }
}
