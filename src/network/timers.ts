// The running timers of one node.

import type { TimerChange } from '../machine/reaction.js';
import type { NodeEvent } from '../model/definition.js';
import type { Shapes } from './shapes.js';
import { type Term, Terms } from './terms.js';
import { rounded, type TimeGrid } from './time-grid.js';

interface Label {
  readonly name: string;
  readonly event: NodeEvent;
  /** For a periodic timer: its period, and how often it may still fire. */
  readonly period?: number;
  readonly ticks?: number;
  /** The name that it had until a later `raise` with the same id took it over. */
  readonly formerName?: string;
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
    shapes: Shapes,
    /** When all periodic timers stop. If a fast one stopped first, a slow one would miss it. */
    private readonly horizon: number,
    private readonly grid: TimeGrid,
  ) {
    this.#labels = new Terms(shapes);
  }

  changed(before: readonly Timer[], change: TimerChange): readonly Timer[] {
    const { name } = change;
    const others = change.event && change.keepsEarlier ? this.#renamed(before, name) : before;
    const timers = others.filter(({ label }) => label.value.name !== name);
    if (!change.event || (change.isPeriodic && this.horizon === 0)) return timers;
    const duration = rounded(change.duration);
    const repeats = change.isPeriodic && { period: duration, ticks: Math.floor(rounded(this.horizon / duration)) };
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
    // XState forgets an id when any timer that had it fires, so `cancel` no longer stops a later one.
    const formerName = before[fired]?.label.value.formerName;
    return soonestFirst(formerName === undefined ? timers : this.#renamed(timers, formerName));
  }

  /** The timer of that name runs on under another. */
  #renamed(timers: readonly Timer[], name: string): Timer[] {
    const spare = spareName(name, (wanted) => timers.some(({ label }) => label.value.name === wanted));
    return timers.map((timer) =>
      timer.label.value.name === name
        ? { ...timer, label: this.#labels.of({ ...timer.label.value, name: spare, formerName: name }) }
        : timer,
    );
  }
}
