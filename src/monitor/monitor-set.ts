import type { Monitor } from './monitor.js';

/** One property under watch. */
export interface Watch {
  readonly monitor: Monitor;
  isViolated: boolean;
  isNonVacuous: boolean;
  /** Go on judging after the first violation and the first non-vacuous run. */
  readonly isThorough?: boolean;
}

/** The properties of one search, each judged until there is nothing more to learn about it. */
export class MonitorSet {
  #open: readonly Watch[] = [];
  #vacuous: readonly Watch[] = [];

  /** `isAtState` is true for a violation in the state being expanded, and false for one in the step under way. */
  constructor(
    readonly watches: readonly Watch[],
    private readonly onViolation?: (index: number, isAtState: boolean) => void,
  ) {
    this.#sort();
  }

  get isSettled(): boolean {
    return this.#open.length === 0;
  }

  /** The network has just taken a step that handed data over. */
  step(row: Int32Array): void {
    for (const watch of this.#open) if (watch.monitor.step(row)) this.#violated(watch, false);
  }

  state(before: Int32Array, row: Int32Array): void {
    const open = this.#open;
    for (let i = 0; i < open.length; i++) if (open[i]!.monitor.state(before, row)) this.#violated(open[i]!, false);
    const vacuous = this.#vacuous;
    for (let i = 0; i < vacuous.length; i++) {
      if (!vacuous[i]!.monitor.isNonVacuous(row) || vacuous[i]!.isNonVacuous) continue;
      vacuous[i]!.isNonVacuous = true;
      this.#sort();
    }
  }

  end(row: Int32Array): void {
    for (const watch of this.#open) if (watch.monitor.end(row)) this.#violated(watch, true);
  }

  #violated(watch: Watch, isAtState: boolean): void {
    if (watch.isViolated) return;
    watch.isViolated = true;
    this.onViolation?.(this.watches.indexOf(watch), isAtState);
    this.#sort();
  }

  #sort(): void {
    this.#open = this.watches.filter((watch) => watch.isThorough || !watch.isViolated);
    this.#vacuous = this.#open.filter((watch) => watch.isThorough || !watch.isNonVacuous);
  }
}
