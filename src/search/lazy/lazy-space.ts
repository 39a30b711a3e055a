// The states of all topologies of one size at once.
import { ChoiceEnumerator } from '../../machine/choice-enumerator.js';
import { Network } from '../../network/network.js';
import type { NodeStates } from '../../network/node-states.js';
import { type Advance, DATA_SENT, LOSS, SENDING_PAUSED, SLACK } from '../../network/progress.js';
import { firstRelay, isAttacker, range } from '../../network/scenario.js';
import { remembered } from '../../support/maps.js';
import { Changes } from './changes.js';
import { Kernel } from './kernel.js';
import * as at from './layout.js';
import { LazyLinks } from './lazy-links.js';
import type { Reduction } from './reductions.js';

const kernels = new WeakMap<NodeStates, Kernel>();

const ADVANCES: Readonly<Record<number, Advance>> = {
  [at.AFTER_LOSS]: LOSS,
  [at.AFTER_DATA]: DATA_SENT,
  [at.AFTER_PAUSE]: SENDING_PAUSED,
  [at.AFTER_QUIET]: SLACK,
};

const maskOf = (nodes: readonly number[]): number => nodes.reduce((mask, node) => mask | (1 << node), 0);

export class LazySpace {
  readonly enumerator = new ChoiceEnumerator();
  readonly links: LazyLinks;
  readonly network: Network;
  readonly changes: Changes;
  readonly kernel: Kernel;
  readonly #options: number;
  /** The address of the records of progress, and how many there are. */
  #progresses = 0;
  #count = 0;

  constructor(states: NodeStates, size: number, without: readonly Reduction[] = []) {
    const isOn = (reduction: Reduction): boolean => !without.includes(reduction);
    const { schedule, linkChanges } = states.scenario.bounds;
    const changesLate = isOn('late-changes') && linkChanges > 0;
    const hasRelays = size > firstRelay(states.scenario) + 1;
    // Otherwise the next step can block a frame, or give it a new receiver at any time.
    const maySilence = schedule === 'any' && (linkChanges === 0 || changesLate);
    this.links = new LazyLinks(size, this.enumerator, isOn('unread-links'), changesLate);
    this.network = new Network(states, size, this.links, this.enumerator, isOn('idle-losses'));
    this.changes = new Changes(this.network);
    this.kernel = remembered(kernels, states, () => new Kernel(states));
    this.#options =
      (isOn('twins') && hasRelays ? at.WITH_TWINS : 0) |
      (isOn('symmetry') && hasRelays ? at.WITH_SYMMETRY : 0) |
      (isOn('silent-broadcasts') && maySilence ? at.WITH_SILENCE : 0) |
      (isOn('unread-links') ? at.WITH_READS : 0) |
      (changesLate ? at.WITH_LATE_CHANGES : 0);
  }

  /** Turns the kernel to this network. */
  select(): void {
    const { size, scenario, overhearers, movers } = this.network;
    const attackers = range(size).filter((node) => isAttacker(scenario, node));
    this.kernel.code.setNetwork(
      size,
      firstRelay(scenario),
      this.#options,
      maskOf(attackers),
      maskOf(overhearers),
      maskOf(movers),
    );
    this.kernel.records.forgetLooks();
    // The bounds may have changed.
    this.#count = 0;
    this.update();
  }

  /** Tells the kernel of the node states and the progress that steps have made since the last call. */
  update(): void {
    this.kernel.records.update();
    while (this.#count < this.network.progress.all.length) this.#add(this.#count);
  }

  /** The progress after something, of which the kernel then has a record too. */
  after(id: number, what: Advance, argument = 0): number {
    const next = this.network.progress.after(id, what, argument);
    this.update();
    return next;
  }

  complete(id: number, field: number): number {
    const next = this.after(id, ADVANCES[field]!);
    this.kernel.arena.words[(this.#progresses + id * at.PROGRESS_BYTES) / 4 + field] = next;
    return next;
  }

  #add(id: number): void {
    const { network, links, kernel } = this;
    const [progress, { word, ends, namesNodes, flips }] = [network.progress.all[id]!, this.changes.of(id)];
    const { losses, linkChanges, timers } = network.scenario.bounds;
    const mayLose = progress.losses < losses;
    this.#progresses = kernel.arena.withRoom(this.#progresses, (id + 1) * at.PROGRESS_BYTES);
    kernel.code.setProgresses(this.#progresses);
    const [{ words }, record] = [kernel.arena, (this.#progresses + id * at.PROGRESS_BYTES) / 4];
    words[record + at.WORD] = word;
    words[record + at.CHANGED_ENDS] = ends;
    words[record + at.NAMES_NODES] = Number(namesNodes);
    words[record + at.IS_PLAIN] = Number(
      (ends === 0 || links.late !== undefined) && !(mayLose && network.isWorthMissing(false)),
    );
    words[record + at.MAY_LOSE] = Number(mayLose);
    words[record + at.MAY_CHANGE] = Number(links.late !== undefined && progress.changes.length < linkChanges);
    words[record + at.MAY_WAIT] = Number(progress.slack > 0 || timers === 'eager');
    words[record + at.HAS_SLACK] = Number(progress.slack > 0);
    words.fill(-1, record + at.AFTER_LOSS, record + at.FLIPS);
    words[record + at.HAS_DATA] = Number(progress.hasData);
    words[record + at.OTHERS_IF] = network.othersIf(progress);
    words.set(flips, record + at.FLIPS);
    this.#count++;
  }
}
