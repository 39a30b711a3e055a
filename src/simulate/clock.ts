import TinyQueue from 'tinyqueue';
import { ModelError } from '../model/model-error.js';
import { spareName } from '../network/timers.js';

interface Entry {
  readonly time: number;
  readonly serial: number;
  readonly act: () => void;
}

const MAX_AT_ONE_TIME = 200_000;

/** Simulated time, in seconds. What is due at the same time happens in the order in which it was planned. */
export class Clock {
  now = 0;
  readonly #agenda = new TinyQueue<Entry>([], (a, b) => a.time - b.time || a.serial - b.serial);
  #serial = 0;
  #atThisTime = 0;

  at(time: number, act: () => void): void {
    this.#agenda.push({ time, serial: this.#serial++, act });
  }

  /** When the next thing is due. */
  get next(): number {
    return this.#agenda.peek()?.time ?? Infinity;
  }

  /** Does at most `count` things that are due by `end`, and tells whether more are. It stops before a time that `mayReach` refuses. */
  advance(end: number, count: number, mayReach?: (time: number) => boolean): boolean {
    for (let done = 0; done < count; done++) {
      const next = this.#agenda.peek();
      if (!next || next.time > end) return false;
      if (mayReach && !mayReach(next.time)) return true;
      this.#atThisTime = next.time === this.now ? this.#atThisTime + 1 : 0;
      if (this.#atThisTime > MAX_AT_ONE_TIME) {
        throw new ModelError('endless-loop', 'its timers fire without end while no time passes');
      }
      this.now = next.time;
      this.#agenda.pop();
      next.act();
    }
    return true;
  }
}

interface Timer<E> {
  name: string;
  formerName?: string;
  period?: number;
  due: number;
  event: E;
  /** When the clock will next look at it. */
  visit: number;
}

/** One node's named timers. Most are put off again and again, which here costs the clock nothing. */
export class Timers<E> {
  readonly #running = new Map<string, Timer<E>>();

  constructor(
    private readonly clock: Clock,
    private readonly fire: (event: E) => void,
  ) {}

  start(name: string, seconds: number, event: E, isPeriodic = false): void {
    const due = this.clock.now + seconds;
    const timer = this.#running.get(name);
    if (timer && timer.visit <= due) {
      timer.due = due;
      timer.event = event;
    } else this.#plan({ name, period: isPeriodic ? seconds : undefined, due, event, visit: due });
  }

  stop(name: string): void {
    this.#running.delete(name);
  }

  stopAll(isMeant: (event: E) => boolean): void {
    for (const { name, event } of this.#running.values()) if (isMeant(event)) this.stop(name);
  }

  /** Lets a running timer go on under another name. */
  setAside(name: string): void {
    const timer = this.#running.get(name);
    if (!timer) return;
    timer.formerName = name;
    timer.name = spareName(name, (wanted) => this.#running.has(wanted));
    this.#running.delete(name);
    this.#running.set(timer.name, timer);
  }

  #plan(timer: Timer<E>): void {
    this.#running.set(timer.name, timer);
    timer.visit = timer.due;
    this.clock.at(timer.due, () => {
      if (this.#running.get(timer.name) !== timer) return;
      if (timer.due > this.clock.now) return this.#plan(timer);
      this.#running.delete(timer.name);
      if (timer.period !== undefined) this.start(timer.name, timer.period, timer.event, true);
      // XState forgets an id when any timer that had it fires.
      if (timer.formerName !== undefined) this.setAside(timer.formerName);
      this.fire(timer.event);
    });
  }
}
