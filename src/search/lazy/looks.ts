// What the properties of a search can see of a node, in the kernel's terms.
import { Interner } from '../../machine/values.js';
import { nodeIndex } from '../../model/node-id.js';
import type { Monitor } from '../../monitor/monitor.js';
import type { MonitorSet } from '../../monitor/monitor-set.js';
import type { NodeStates } from '../../network/node-states.js';
import { remembered } from '../../support/maps.js';
import * as at from './layout.js';

export class Looks {
  readonly #watching: readonly Monitor[];
  readonly #ofLocal = new Map<number, number[]>();
  readonly #ofViews = new Map<string, number[]>();
  readonly #graphs = new Interner<undefined>();

  constructor(
    private readonly states: NodeStates,
    private readonly monitors: MonitorSet,
  ) {
    this.#watching = monitors.ofStates.map(({ monitor }) => monitor);
  }

  /** The bits of `WATCH`. */
  get wishes(): number {
    const { open, ofStates, hasVacuous, readsOnlyViews } = this.monitors;
    const whole = ofStates.filter(({ monitor }) => monitor.property.always);
    const isUrgent = ofStates.some(({ monitor, mayWait }) => monitor.property.eachNode || !mayWait);
    return (
      (isUrgent ? at.JUDGES_VIEWS : 0) |
      (readsOnlyViews ? 0 : at.JUDGES_ALL) |
      (whole.length > 0 ? at.JUDGES_LATER : 0) |
      (whole.every(({ monitor }) => monitor.needsCycle) ? at.NEEDS_CYCLE : 0) |
      (hasVacuous ? at.IS_VACUOUS : 0) |
      (open.some(({ monitor }) => monitor.property.onHandOver) ? at.WATCHES_HAND_OVERS : 0)
    );
  }

  /** A number that is equal for equal views, and then the masks of `EDGES`. */
  of(state: number): readonly number[] {
    return remembered(this.#ofLocal, this.states.all[state]!.local.id, () => {
      const views = this.#watching.map((monitor) => monitor.viewsOf(state)).join(' ');
      return remembered(this.#ofViews, views, () => [this.#ofViews.size, ...this.#edgesOf(state)]);
    });
  }

  /** Graphs beyond the last mask share one, which can only make for false alarms. */
  #edgesOf(state: number): number[] {
    const masks = Array<number>(at.GRAPHS).fill(0);
    for (const [graph, next] of this.#watching.flatMap((monitor) => monitor.edgesOf(state)))
      if (nodeIndex(next) >= 0) masks[this.#graphs.id(graph) % at.GRAPHS]! |= 1 << nodeIndex(next);
    return masks;
  }
}
