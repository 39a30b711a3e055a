import { Interner } from '../../machine/values.js';
import type { NodeState, NodeStates } from '../../network/node-states.js';
import { PairTable } from '../../network/pair-table.js';
import { withRoom } from '../row-stack.js';

export const WIDTH = 4;
export const FORM = 0;
/** A hash of the form, which is the same in every run, so that counts of states are too. */
export const COLOUR = 1;
/** The relays that it names, as a mask; and where they start in `names`, times 32, plus their number. */
export const NAMED = 2;
export const NAMES = 3;

export const mix = (a: number, b: number): number => Math.imul((a ^ (a >>> 15)) + b, 0x9e3779b1);

/**
 * Each node state as a form and the other relays that it names. Two states of one form are equal but for the names of
 * their own node and of those relays, place for place.
 */
export class Sketches {
  /** For each state, `WIDTH` integers. */
  table = new Int32Array(256 * WIDTH);
  /** The named relays of all states, one list after another. */
  names = new Int32Array(256);
  #size = 0;
  #namesEnd = 0;
  /** Numbers the sequences that spell a form. */
  readonly #sequences = new PairTable();
  readonly #forms = new Interner<undefined>();

  constructor(private readonly states: NodeStates) {}

  /** Takes in the node states that have been made since the last call. */
  update(): void {
    while (this.#size < this.states.all.length) this.#add(this.states.all[this.#size]!);
  }

  #add({ node, local, queue, timers, marks, delivered }: NodeState): void {
    const relays = [node];
    const lengths = [marks, queue.length, timers.length, delivered.length];
    // Unlike the numbers of shapes, their hashes are the same in every run.
    const [words, hashes] = [[...lengths], [...lengths]];
    for (const term of [local, ...queue.map(({ outgoing }) => outgoing), ...timers.map(({ label }) => label)]) {
      for (const relay of term.relays) if (!relays.includes(relay)) relays.push(relay);
      const places = term.relays.map((relay) => relays.indexOf(relay));
      words.push(term.shape, ...places);
      hashes.push(term.hash, ...places);
    }
    for (const { remaining } of timers) {
      words.push(this.states.shapes.idOf(remaining));
      hashes.push(Math.round(remaining * 1000));
    }
    for (const { id } of delivered) words.push(id);
    const sequence = words.reduce(
      (before, word) => this.#sequences.number(before, word),
      this.#sequences.number(0, -1),
    );

    const named = relays.slice(1);
    const at = WIDTH * this.#size++;
    this.table = withRoom(this.table, at + WIDTH);
    this.names = withRoom(this.names, this.#namesEnd + named.length);
    this.table[at + FORM] = this.#forms.id(sequence);
    this.table[at + COLOUR] = hashes.reduce(mix) >>> 2;
    this.table[at + NAMED] = named.reduce((mask, relay) => mask | (1 << relay), 0);
    this.table[at + NAMES] = (this.#namesEnd << 5) | named.length;
    for (const relay of named) this.names[this.#namesEnd++] = relay;
  }
}
