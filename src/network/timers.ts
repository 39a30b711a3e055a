// The running timers of one node.
import type { NodeEvent } from '../model/definition.js';
import type { TimerChange } from './node/reaction.js';
import { type Term, Terms } from './terms.js';
import { rounded, type TimeGrid } from './time-grid.js';

interface Label {
  readonly name: string;
  readonly event: NodeEvent;
  /** For a periodic timer: its period, and how often it may still fire. */
  readonly period?: number;
  readonly ticks?: number;
}

export interface Timer {
  readonly label: Term<Label>;
  readonly remaining: number;
}

const soonestFirst = (timers: readonly Timer[]): Timer[] =>
  timers.toSorted((a, b) => a.remaining - b.remaining || (a.label.value.name < b.label.value.name ? -1 : 1));

/** A name like `name` that no running timer has. */
export function spareName(name: string, isTaken: (name: string) => boolean): string {
  return isTaken(name) ? spareName(`${name}'`, isTaken) : name;
}

export class TimerLists {
  readonly #labels: Terms<Label>;

  constructor(
    firstRelay: number,
    private readonly ticks: number,
    private readonly grid: TimeGrid,
  ) {
    this.#labels = new Terms(firstRelay);
  }

  changed(before: readonly Timer[], change: TimerChange): readonly Timer[] {
    const { name } = change;
    const timers = before.filter(({ label }) => label.value.name !== name);
    if (!change.event || (change.isPeriodic && this.ticks === 0)) return timers;
    const earlier = change.keepsEarlier && before.find(({ label }) => label.value.name === name);
    if (earlier) {
      const spare = spareName(name, (wanted) => before.some(({ label }) => label.value.name === wanted));
      timers.push({ ...earlier, label: this.#labels.of({ ...earlier.label.value, name: spare }) });
    }
    const duration = rounded(change.duration);
    const repeats = change.isPeriodic && { period: duration, ticks: this.ticks };
    this.grid.note(duration);
    timers.push({ label: this.#labels.of({ name, event: change.event, ...repeats }), remaining: duration });
    return soonestFirst(timers);
  }

  /** After some time, at whose end the timer at index `fired` fires, if there is one. */
  elapsed(before: readonly Timer[], time: number, fired: number): readonly Timer[] {
    const timers = before.flatMap(({ label, remaining }, i): Timer[] => {
      if (i !== fired) return [{ label, remaining: rounded(remaining - time) }];
      const { period, ticks = 1 } = label.value;
      return ticks > 1 ? [{ label: this.#labels.of({ ...label.value, ticks: ticks - 1 }), remaining: period! }] : [];
    });
    return soonestFirst(timers);
  }
}
