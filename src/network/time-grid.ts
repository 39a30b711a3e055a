// Real time is dense, but a search needs only the multiples of the greatest common divisor of all durations. Since timers
// that tie fire in every order, each order of events in dense time also occurs on that grid (Henzinger, Manna and Pnueli,
// What Good Are Digital Clocks?, 1992). A model computes its durations as it runs, so a search learns the grid as it goes.

/** Times are rounded to this many parts of a unit, which keeps millionths, thirds and sevenths exact. */
export const PRECISION = 63e6;

export const rounded = (time: number): number => Math.round(time * PRECISION) / PRECISION;

/** With 0, it is the other. */
export function commonDivisor(a: number, b: number): number {
  let larger = Math.round(a * PRECISION);
  let smaller = Math.round(b * PRECISION);
  while (smaller !== 0) [larger, smaller] = [smaller, larger % smaller];
  return larger / PRECISION;
}

/** Thrown through a search whose grid is too coarse for a duration that it has met. It must start again on this one. */
export class OffGrid extends Error {
  constructor(readonly grid: number) {
    super(`time must pass in steps of ${grid}`);
  }
}

export class TimeGrid {
  #needed: number;
  #isUsed = false;

  /** 0 stands for a grid that is not known yet. */
  constructor(private readonly step = 0) {
    this.#needed = step;
  }

  note(duration: number): void {
    this.#needed = commonDivisor(this.#needed, duration);
    if (this.#isUsed) this.use();
  }

  /** The distance between two moments. Until a search asks for it, any grid will do. */
  use(): number {
    this.#isUsed = true;
    if (this.#needed !== this.step) throw new OffGrid(this.#needed);
    return this.step;
  }
}
