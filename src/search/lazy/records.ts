// Node states, frames and reactions as the kernel reads them. layout.ts has their fields.
import { BROADCAST } from '../../network/delivery.js';
import type { NodeStates } from '../../network/node-states.js';
import { isAttacker } from '../../network/scenario.js';
import { remembered } from '../../support/maps.js';
import type { Arena } from './arena.js';
import { Forms } from './forms.js';
import * as at from './layout.js';

/** What differs from one search to the next. */
export interface Observer {
  /** The field `VIEW` of a state, and then its `EDGES`. */
  looksOf(state: number): readonly number[];
  mayMove(state: number): boolean;
}

/** Records of one size, one after another. */
interface Table {
  readonly words: number;
  address: number;
  count: number;
}

const tableOf = (bytes: number): Table => ({ words: bytes / 4, address: 0, count: 0 });
const placeIn = ({ address, words }: Table, index: number): number => address / 4 + index * words;

export class Records {
  readonly #states = tableOf(at.RECORD_BYTES);
  readonly #frames = tableOf(at.FRAME_BYTES);
  readonly #lists = tableOf(4);
  readonly #forms: Forms;
  /** For each fork of `NodeStates`, its place in the lists. */
  readonly #forks = new Map<number, number>();

  constructor(
    private readonly states: NodeStates,
    private readonly arena: Arena,
    private readonly onMove: (states: number, frames: number, lists: number) => void,
  ) {
    this.#forms = new Forms(states);
  }

  /** Takes in the node states and frames that have been made since the last call. */
  update(): void {
    while (this.#frames.count < this.states.transmissions.length) this.#addFrame();
    while (this.#states.count < this.states.all.length) this.#addState();
  }

  forgetLooks(): void {
    const { words } = this.arena;
    for (let state = 0; state < this.#states.count; state++)
      words[placeIn(this.#states, state) + at.VIEW] = words[placeIn(this.#states, state) + at.MOVES] = -1;
  }

  /** An answer of `NodeStates.hear`, as the kernel takes it. */
  reaction(code: number): number {
    this.update();
    if (code >= 0) return code;
    return ~remembered(this.#forks, code, () => {
      const branches = this.states.fork(code);
      const asks = branches.some(({ effects }) => effects.asks.length > 0) ? at.ASKS : 0;
      const starts = branches.some(({ keptTimers }) => keptTimers !== undefined) ? at.STARTS_TIMER : 0;
      return this.#addList([asks | starts, branches.length, ...branches.map(({ state }) => state)]);
    });
  }

  complete(state: number, field: number, observer: Observer): number {
    const values =
      field === at.VIEW
        ? observer.looksOf(state)
        : [field === at.MOVES ? Number(observer.mayMove(state)) : this.states.popped(state)];
    this.update();
    const place = placeIn(this.#states, state) + field;
    for (let i = 0; i < values.length; i++) this.arena.words[place + i] = values[i]!;
    return values[0]!;
  }

  completeFrame(id: number, field: number): number {
    const frame = this.states.transmissions[id]!;
    const event = field === at.FAILED ? this.states.failed(frame) : this.states.overheard(frame);
    this.arena.words[placeIn(this.#frames, id) + field] = event;
    return event;
  }

  /** Where that many more records begin in `arena.words`. */
  #append(table: Table, count = 1): number {
    const address = this.arena.withRoom(table.address, 4 * table.words * (table.count + count));
    if (address !== table.address) {
      table.address = address;
      this.onMove(this.#states.address, this.#frames.address, this.#lists.address);
    }
    table.count += count;
    return placeIn(table, table.count - count);
  }

  #addList(items: readonly number[]): number {
    const place = this.#append(this.#lists, items.length);
    for (let i = 0; i < items.length; i++) this.arena.words[place + i] = items[i]!;
    return this.#lists.count - items.length;
  }

  #addFrame(): void {
    const { heard, to, packets, tunnel, outgoing } = this.states.transmissions[this.#frames.count]!;
    const record = this.#append(this.#frames);
    const { words } = this.arena;
    words[record + at.HEARD] = heard;
    words[record + at.OVERHEARD] = words[record + at.FAILED] = -1;
    words[record + at.TO] = to;
    words[record + at.KIND] =
      (packets.length > 0 ? at.CARRIES_DATA : 0) |
      (outgoing.value.forged ? at.IS_FORGED : 0) |
      (tunnel ? at.TUNNELS : 0);
  }

  #addState(): void {
    const [{ states }, state] = [this, this.#states.count];
    const { node, queue } = states.all[state]!;
    const { form, colour, named } = this.#forms.of(state);
    const names = this.#addList(named);
    const record = this.#append(this.#states);
    const { words } = this.arena;
    const frame = queue[0];
    const isBare = queue.length === 1 && frame!.to === BROADCAST && frame!.packets.length === 0;
    words[record + at.FLAGS] =
      states.flags[state]! | (isBare && !isAttacker(states.scenario, node) ? at.MAY_BE_SILENT : 0);
    words[record + at.POPPED] = words[record + at.VIEW] = words[record + at.MOVES] = -1;
    words[record + at.FORM] = form;
    words[record + at.COLOUR] = colour;
    words[record + at.NAMED] = named.reduce((mask, relay) => mask | (1 << relay), 0);
    words[record + at.NAMES] = (names << 5) | named.length;
    words[record + at.FRAME] = frame?.id ?? 0;
    words[record + at.FIRST_HEARD] = frame?.heard ?? 0;
  }
}
