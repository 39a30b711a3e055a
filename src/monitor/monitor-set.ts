import type { Monitor } from './monitor.js';

/** One property under watch. */
export interface Watch {
  readonly monitor: Monitor;
  isViolated: boolean;
  isNonVacuous: boolean;
  /** Go on judging after the first violation and the first non-vacuous run. */
  readonly isThorough?: boolean;
  /** The search calls `catchUp`. */
  readonly mayWait?: boolean;
}

/** The properties of one search, each judged until there is nothing more to learn about it. */
export class MonitorSet {
  /** Those that are still judged, and of these the ones that look at states. Each change replaces the lists. */
  open: readonly Watch[] = [];
  ofStates: readonly Watch[] = [];
  #vacuous: readonly Watch[] = [];

  /** `isAtState` is true for a violation in the state being expanded, and false for one in the step under way. */
  constructor(
    readonly watches: readonly Watch[],
    private readonly onViolation?: (index: number, isAtState: boolean) => void,
  ) {
    this.#sort();
  }

  get isSettled(): boolean {
    return this.open.length === 0;
  }

  get hasVacuous(): boolean {
    return this.#vacuous.length > 0;
  }

  /** The network has just taken a step that handed data over. */
  step(row: Int32Array): void {
    for (const watch of this.open) if (watch.monitor.step(row)) this.#violated(watch, false);
  }

  get readsOnlyViews(): boolean {
    const open = this.ofStates;
    for (let i = 0; i < open.length; i++) if (!open[i]!.monitor.readsOnlyViews) return false;
    return true;
  }

  /**
   * `changed` is as in `Monitor.nodes`. Returns true if it has left a check that reads only views to `catchUp`, which need
   * not be called for a state whose nodes have been seen before.
   */
  state(before: Int32Array, row: Int32Array, changed = -1): boolean {
    const open = this.ofStates;
    let isLeft = false;
    for (let i = 0; i < open.length; i++) {
      const watch = open[i]!;
      const { monitor } = watch;
      if (monitor.nodes(before, row, changed)) this.#violated(watch, false);
      if (!monitor.isAlwaysDue) continue;
      if (watch.mayWait && monitor.readsOnlyViews) isLeft = true;
      else if (monitor.always(row)) this.#violated(watch, false);
    }
    const vacuous = this.#vacuous;
    for (let i = 0; i < vacuous.length; i++) {
      if (!vacuous[i]!.monitor.isNonVacuous(row) || vacuous[i]!.isNonVacuous) continue;
      vacuous[i]!.isNonVacuous = true;
      this.#sort();
    }
    return isLeft;
  }

  catchUp(row: Int32Array): void {
    const open = this.ofStates;
    for (let i = 0; i < open.length; i++) if (open[i]!.monitor.always(row)) this.#violated(open[i]!, true);
  }

  end(row: Int32Array): void {
    for (const watch of this.open) if (watch.monitor.end(row)) this.#violated(watch, true);
  }

  #violated(watch: Watch, isAtState: boolean): void {
    if (watch.isViolated) return;
    watch.isViolated = true;
    this.onViolation?.(this.watches.indexOf(watch), isAtState);
    this.#sort();
  }

  #sort(): void {
    this.open = this.watches.filter((watch) => watch.isThorough || !watch.isViolated);
    this.ofStates = this.open.filter(({ monitor }) => monitor.watchesStates);
    this.#vacuous = this.open.filter((watch) => watch.isThorough || !watch.isNonVacuous);
  }
}
