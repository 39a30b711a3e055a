// One search of a lazy space. The kernel runs it, and comes here for the properties and for all but the plainest steps.
import type { MonitorSet } from '../../monitor/monitor-set.js';
import type { Transmission } from '../../network/node-states.js';
import { LINK_CHANGED, pairCode } from '../../network/progress.js';
import { actorOf, isFinal, kindOf, stepOf, TRANSMIT } from '../../network/steps.js';
import type { Budget } from '../budget.js';
import { DivergenceCheck } from '../growth.js';
import type { Host } from './kernel.js';
import * as at from './layout.js';
import type { LazySpace } from './lazy-space.js';
import { Looks } from './looks.js';
import type { Part } from './parts.js';

/** Where an attacker forges, one state can have more successors than there is time for. */
const STEPS_BETWEEN_CHECKS = 64;

export class LazyExplorer implements Host {
  readonly divergence: DivergenceCheck;
  readonly #looks: Looks;
  readonly #parent: Int32Array;
  readonly #steps: number[] = [];
  /** What the kernel's `WATCH` was worked out from. */
  #open: unknown;
  #readsOnlyViews = true;
  /** Whether the kernel has pushed the outcomes of the step under way. */
  #isPushed = false;
  #taken = 0;

  /** Without `keepGoing`, the search ends once every property is violated. It ends the one before it on the same node states. */
  constructor(
    private readonly space: LazySpace,
    part: Part,
    private readonly monitors: MonitorSet,
    private readonly keepGoing: boolean,
    private readonly budget: Budget,
  ) {
    const { links, network, kernel } = space;
    this.#looks = new Looks(network.states, monitors);
    this.#parent = new Int32Array(links.row.length);
    this.divergence = new DivergenceCheck(network, () => this.#path());
    space.enumerator.reset();
    links.row.fill(0).set(network.initial());
    for (const [a, b] of part.present) links.toggle(a, b, true);
    for (const [a, b] of part.absent) links.toggle(a, b, false);
    kernel.code.close();
    kernel.host = this;
    network.courier = (row, frame) => this.#forge(row, frame);
    kernel.arena.budget = budget;
    space.select();
    kernel.code.open(this.divergence.depthLimit);
    kernel.arena.words[at.REACHED / 4] = 0;
    this.#store(links.row, at.ROW);
    if (kernel.code.accepts(-1, true)) kernel.code.push(false);
    links.reads.fill(0);
    this.#return();
  }

  /** Searches until it is over, which it reports, or for `count` more states. */
  advance(count: number): boolean {
    const { kernel, network } = this.space;
    if (kernel.host !== this) throw new Error('two searches at once share their node states');
    const left = kernel.code.advance(count);
    this.budget.states += count - left;
    network.states.reached |= kernel.arena.words[at.REACHED / 4]!;
    return left > 0;
  }

  takeAll(): void {
    const { links, network, kernel } = this.space;
    const steps = this.#steps;
    this.#enter();
    const count = network.enabled(links.row, steps);
    if (isFinal(steps, count)) this.monitors.end(links.row);
    this.#return();
    for (let k = count - 1; k >= 0; k--) {
      const step = steps[k]!;
      const actor = actorOf(step);
      if (actor >= 0 && links.twinBefore[actor]! >= 0) continue;
      if (kindOf(step) !== TRANSMIT) this.#take(step, actor, -1);
      else if (!kernel.code.transmit(actor)) this.#take(step, actor, actor);
    }
  }

  takeTransmission(sender: number): void {
    this.#enter();
    this.#take(stepOf(TRANSMIT, sender), sender, sender);
  }

  judge(receivers: number): boolean {
    const { row } = this.space.links;
    this.#load(this.#parent, at.PARENT);
    this.#load(row, at.ROW);
    const isLeft = this.monitors.state(this.#parent, row, receivers);
    this.#return();
    return isLeft;
  }

  judgeLater(): void {
    this.monitors.catchUp(this.#load(this.space.links.row, at.ROW));
    this.#return();
  }

  noteCycle(): void {
    this.divergence.noteCycle(this.#load(this.space.links.row, at.ROW));
  }

  inspect(): number {
    this.divergence.inspect(this.#load(this.space.links.row, at.ROW), this.#path().length);
    this.#setWatch();
    return this.divergence.depthLimit;
  }

  completeProgress(progress: number, field: number): number {
    return this.space.complete(progress, field);
  }

  change(progress: number, a: number, b: number): number {
    return this.space.after(progress, LINK_CHANGED, pairCode(a, b));
  }

  looksOf(state: number): readonly number[] {
    return this.#looks.of(state);
  }

  mayMove(state: number): boolean {
    return this.space.network.mayMove(state);
  }

  /** Takes over the state that the kernel is expanding. */
  #enter(): void {
    const { links } = this.space;
    this.#load(this.#parent, at.PARENT);
    this.#load(links.row, at.PARENT);
    this.#load(links.twinBefore, at.TWINS);
  }

  #take(step: number, actor: number, sender: number): void {
    const { space, monitors, budget } = this;
    const { links, network, enumerator, kernel } = space;
    const { row } = links;
    const parent = this.#parent;
    enumerator.limits = budget;
    do {
      for (let i = 0; i < row.length; i++) row[i] = parent[i]!;
      links.actor = actor;
      links.hasCut = false;
      this.#isPushed = false;
      network.apply(row, step);
      if (network.forging && ++this.#taken % STEPS_BETWEEN_CHECKS === 0) budget.checkLimits();
      if (this.#isPushed) continue;
      space.update();
      this.#store(row, at.ROW);
      if (!kernel.code.accepts(sender, links.hasCut)) continue;
      // A state is judged here even if it proves to be covered, since the state that covers it has other links.
      if (network.handedTo.length > 0) monitors.step(row);
      kernel.code.push(monitors.state(parent, row));
    } while (enumerator.advance());
    this.#store(parent, at.ROW);
    this.#return();
  }

  #forge(row: Int32Array, frame: Transmission): boolean {
    const { space } = this;
    // The kernel knows neither the links that this step has read, nor a cut that it has made.
    if (space.links.hasCut || space.links.late?.used.some(Boolean)) return false;
    space.update();
    this.#store(row, at.ROW);
    this.#isPushed = space.kernel.code.forge(frame.sender, frame.id) === 1;
    return this.#isPushed;
  }

  /** Hands the kernel the links that have been read here, and what the properties now want. */
  #return(): void {
    const { space, monitors } = this;
    const { reads } = space.links;
    space.update();
    const { words } = space.kernel.arena;
    for (let i = 0; i < reads.length; i++) {
      words[at.READS / 4 + i]! |= reads[i]!;
      reads[i] = 0;
    }
    if (monitors.open !== this.#open || monitors.readsOnlyViews !== this.#readsOnlyViews) this.#setWatch();
  }

  #setWatch(): void {
    const { monitors } = this;
    const isOver = this.divergence.hasOverflow || (!this.keepGoing && monitors.isSettled);
    this.space.kernel.arena.words[at.WATCH / 4] = this.#looks.wishes | (isOver ? at.IS_OVER : 0);
    this.#open = monitors.open;
    this.#readsOnlyViews = monitors.readsOnlyViews;
  }

  #load(into: Int32Array, address: number): Int32Array {
    const { words } = this.space.kernel.arena;
    const start = address >>> 2;
    for (let i = 0; i < into.length; i++) into[i] = words[start + i]!;
    return into;
  }

  #store(row: Int32Array, address: number): void {
    const { words } = this.space.kernel.arena;
    const start = address >>> 2;
    for (let i = 0; i < row.length; i++) words[start + i] = row[i]!;
  }

  #path(): Int32Array[] {
    const { kernel, network } = this.space;
    const rows: Int32Array[] = [];
    for (let row = kernel.code.onPathAfter(0); row !== 0; row = kernel.code.onPathAfter(row))
      rows.push(this.#load(new Int32Array(network.width), row));
    return rows;
  }
}
