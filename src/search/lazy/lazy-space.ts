// The states of all topologies of one size at once, and the steps worth taking between them.

import { ChoiceEnumerator } from '../../machine/choice-enumerator.js';
import type { MonitorSet } from '../../monitor/monitor-set.js';
import { Network } from '../../network/network.js';
import type { NodeStates } from '../../network/node-states.js';
import { actorOf, isFinal, kindOf, TRANSMIT } from '../../network/steps.js';
import type { Budget } from '../budget.js';
import type { RowStack } from '../row-stack.js';
import { Labelling } from './labelling.js';
import { LazyLinks } from './lazy-links.js';
import type { Reduction } from './reductions.js';
import { SilentBroadcasts } from './silent-broadcasts.js';
import { Sketches } from './sketches.js';
import { Twins } from './twins.js';

const sketchesOf = new WeakMap<NodeStates, Sketches>();

export class LazySpace {
  readonly enumerator = new ChoiceEnumerator();
  readonly links: LazyLinks;
  readonly network: Network;
  readonly sketches: Sketches;
  readonly labelling: Labelling;
  readonly #twins: Twins | undefined;
  readonly #silent: SilentBroadcasts | undefined;
  readonly #parent: Int32Array;
  readonly #steps: number[] = [];

  constructor(states: NodeStates, size: number, without: readonly Reduction[] = []) {
    const isOn = (reduction: Reduction): boolean => !without.includes(reduction);
    this.links = new LazyLinks(size, this.enumerator, isOn('unread-links'));
    this.network = new Network(states, size, this.links, this.enumerator);
    this.sketches = sketchesOf.get(states) ?? new Sketches(states);
    sketchesOf.set(states, this.sketches);
    this.labelling = new Labelling(this.network, this.sketches, isOn('symmetry'));
    this.#twins = isOn('twins') ? new Twins(this.network, this.links, this.sketches) : undefined;
    const putsOff = isOn('silent-broadcasts') && SilentBroadcasts.applyTo(this.network);
    this.#silent = putsOff ? new SilentBroadcasts(this.network, this.links) : undefined;
    this.#parent = new Int32Array(this.links.row.length);
  }

  /** Pushes the successors of `links.row` that are worth a visit, and judges each. */
  expand(monitors: MonitorSet, stack: RowStack, budget: Budget): void {
    const { links, network, enumerator } = this;
    const { row } = links;
    const steps = this.#steps;
    const silent = this.#silent;
    const count = network.enabled(row, steps);
    if (isFinal(steps, count)) monitors.end(row);
    this.#twins?.find(row);
    silent?.enter(row);
    for (let i = 0; i < row.length; i++) this.#parent[i] = row[i]!;

    for (let k = count - 1; k >= 0; k--) {
      const step = steps[k]!;
      const actor = actorOf(step);
      if (actor >= 0 && links.twinBefore[actor]! >= 0) continue;
      do {
        this.#restore();
        links.actor = actor;
        links.hasCut = false;
        network.apply(row, step);
        if (network.forging) budget.checkTime();
        if (silent?.senders && silent.putsOff(this.#parent, row, kindOf(step) === TRANSMIT ? actor : -1)) continue;
        if (links.hasCut && !links.canConnect()) continue;
        // A state is judged here even if it proves to be covered, since the state that covers it has other links.
        if (network.handedTo.length > 0) monitors.step(row);
        monitors.state(this.#parent, row);
        stack.push(row);
      } while (enumerator.advance());
    }
    if (silent?.senders) this.#catchUp(silent, stack);
  }

  /** Takes the silent broadcasts that can be put off no longer. They change nothing that a property can see. */
  #catchUp(silent: SilentBroadcasts, stack: RowStack): void {
    for (let rest = silent.isWoken ? silent.senders : 0; rest !== 0; rest &= rest - 1) {
      this.#restore();
      if (silent.letGo(rest & -rest)) stack.push(this.links.row);
    }
    if (!silent.areAll || silent.isWoken) return;
    this.#restore();
    if (silent.letGo(silent.senders)) stack.push(this.links.row);
  }

  #restore(): void {
    const { row } = this.links;
    const parent = this.#parent;
    for (let i = 0; i < row.length; i++) row[i] = parent[i]!;
  }
}
