// The states of all topologies of one size at once, and the steps worth taking between them.

import { ChoiceEnumerator } from '../../machine/choice-enumerator.js';
import type { MonitorSet } from '../../monitor/monitor-set.js';
import { Network } from '../../network/network.js';
import type { NodeStates } from '../../network/node-states.js';
import { firstRelay } from '../../network/scenario.js';
import { actorOf, isFinal, kindOf, TRANSMIT } from '../../network/steps.js';
import { remembered } from '../../support/maps.js';
import type { Budget } from '../budget.js';
import type { RowStack } from '../row-stack.js';
import { Changes } from './changes.js';
import { Labelling } from './labelling.js';
import { LazyLinks } from './lazy-links.js';
import { type Arrivals, PlainTransmission } from './plain-transmission.js';
import type { Reduction } from './reductions.js';
import { SilentBroadcasts } from './silent-broadcasts.js';
import { Sketches } from './sketches.js';
import { Twins } from './twins.js';

const sketchesOf = new WeakMap<NodeStates, Sketches>();

export class LazySpace implements Arrivals {
  readonly enumerator = new ChoiceEnumerator();
  readonly links: LazyLinks;
  readonly network: Network;
  readonly labelling: Labelling;
  readonly changes: Changes;
  /** Whether the state that was last expanded has twins. */
  hasTwins = false;
  readonly #twins: Twins | undefined;
  readonly #silent: SilentBroadcasts | undefined;
  readonly #plain: PlainTransmission;
  readonly #parent: Int32Array;
  readonly #steps: number[] = [];
  #monitors!: MonitorSet;
  #stack!: RowStack;

  constructor(states: NodeStates, size: number, without: readonly Reduction[] = []) {
    const isOn = (reduction: Reduction): boolean => !without.includes(reduction);
    const { scenario } = states;
    const relays = firstRelay(scenario);
    const sketches = remembered(sketchesOf, states, () => new Sketches(states));
    this.links = new LazyLinks(
      size,
      this.enumerator,
      isOn('unread-links'),
      isOn('late-changes') && scenario.bounds.linkChanges > 0,
    );
    this.network = new Network(states, size, this.links, this.enumerator, isOn('idle-losses'));
    this.changes = new Changes(this.network);
    this.labelling = new Labelling(size, relays, sketches, isOn('symmetry'));
    this.#twins = isOn('twins') && size > relays + 1 ? new Twins(relays, this.links, sketches) : undefined;
    const putsOff = isOn('silent-broadcasts') && SilentBroadcasts.applyTo(this.network);
    this.#silent = putsOff ? new SilentBroadcasts(this.network, this.links, this.changes) : undefined;
    this.#plain = new PlainTransmission(this.network, this.links, this);
    this.#parent = new Int32Array(this.links.row.length);
  }

  /** Pushes the successors of `links.row` that are worth a visit, and judges each. */
  expand(monitors: MonitorSet, stack: RowStack, budget: Budget): void {
    const { links, network } = this;
    const { row } = links;
    const steps = this.#steps;
    const silent = this.#silent;
    const parent = this.#parent;
    const { flips, ends } = this.changes.of(row[links.size]!);
    this.#monitors = monitors;
    this.#stack = stack;
    links.flips = flips;
    const count = network.enabled(row, steps);
    if (isFinal(steps, count)) monitors.end(row);
    this.hasTwins = this.#twins?.find(row, ends) ?? false;
    silent?.enter(row);
    for (let i = 0; i < row.length; i++) parent[i] = row[i]!;

    const isPlain = network.isPlain(row) && (ends === 0 || links.late !== undefined);
    for (let k = count - 1; k >= 0; k--) {
      const step = steps[k]!;
      const actor = actorOf(step);
      if (actor >= 0 && links.twinBefore[actor]! >= 0) continue;
      if (!(isPlain && kindOf(step) === TRANSMIT && this.#plain.take(parent, actor))) this.#take(step, actor, budget);
    }
    if (silent?.senders) this.#catchUp(silent, stack);
  }

  /** `isUnjudged` is as `MonitorSet.state` returns it. */
  push(stack: RowStack, isUnjudged: boolean): void {
    const extra = stack.push(this.links.row);
    stack.data[extra] = isUnjudged ? 1 : 0;
  }

  arrive(sender: number, receivers: number, hasCut: boolean): void {
    const { links } = this;
    const silent = this.#silent;
    if (silent?.senders && silent.putsOffPlain(this.#parent, links.row, sender, receivers)) return;
    if (hasCut && !links.canConnect()) return;
    this.push(this.#stack, this.#monitors.state(this.#parent, links.row, receivers));
  }

  #take(step: number, actor: number, budget: Budget): void {
    const { links, network, enumerator } = this;
    const { row } = links;
    const silent = this.#silent;
    const sender = kindOf(step) === TRANSMIT ? actor : -1;
    enumerator.limits = budget;
    do {
      links.actor = actor;
      links.hasCut = false;
      network.apply(row, step);
      if (network.forging) budget.checkLimits();
      const isPutOff = silent?.senders && silent.putsOff(this.#parent, row, sender);
      if (!isPutOff && (!links.hasCut || links.canConnect())) {
        // A state is judged here even if it proves to be covered, since the state that covers it has other links.
        if (network.handedTo.length > 0) this.#monitors.step(row);
        this.push(this.#stack, this.#monitors.state(this.#parent, row));
      }
      this.#restore();
    } while (enumerator.advance());
  }

  /** Takes the silent broadcasts that can be put off no longer. They change nothing that a property can see. */
  #catchUp(silent: SilentBroadcasts, stack: RowStack): void {
    for (let rest = silent.isWoken ? silent.senders : 0; rest !== 0; rest &= rest - 1) {
      if (silent.letGo(rest & -rest)) this.push(stack, false);
      this.#restore();
    }
    if (silent.areAll && !silent.isWoken && silent.letGo(silent.senders)) this.push(stack, false);
  }

  #restore(): void {
    const { row } = this.links;
    const parent = this.#parent;
    for (let i = 0; i < row.length; i++) row[i] = parent[i]!;
  }
}
