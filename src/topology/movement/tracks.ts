import { isNumber, quote, type Source } from '../source.js';
import { type Move, Movement, type Point } from './movement.js';
import { projectionFor, TRUE_WITHIN } from './projection.js';

/** What a reader of positions finds. */
export interface Places {
  readonly format: string;
  readonly movement: Movement;
}

export const byNumber = new Intl.Collator('en', { numeric: true }).compare;

/** Where a node is at a time, and how it goes on until the next such record. */
export interface Fix extends Readonly<Point> {
  readonly time: number;
  /** `straight` goes to the next record, and arrives on time. `away` leaves the network. Default: it stands. */
  readonly next?: 'straight' | 'away' | { readonly velocity: Readonly<Point>; readonly duration: number };
}

/** Out of every radio's reach, also of the other absent nodes. */
const farAway = (node: number): Point => ({ x: 1e12 + node * 1e8, y: 1e12 });
export const isAway = ({ y }: Point): boolean => y === farAway(0).y;

export function numberIn(source: Source, line: number, what: string, text: string | undefined): number {
  if (text === undefined || text === '') source.fail(line, `${what} is missing. Is the file cut off?`);
  return isNumber(text) ? Number(text) : source.fail(line, `${what} must be a number, not ${quote(text)}`);
}

/** Makes a movement of the records that a file has for each node. */
export class Tracks {
  private readonly fixes = new Map<string, Fix[]>();
  private count = 0;
  private height: number | undefined;
  private hasHeights = false;

  constructor(private readonly source: Source) {}

  has(name: string): boolean {
    return this.fixes.has(name);
  }

  add(name: string, fix: Fix, line: number, height = 0): void {
    const { source } = this;
    if (!this.has(name)) source.checkName(name, line);
    if (fix.time < 0) source.fail(line, `the time ${fix.time} is negative`);
    if (!this.fixes.get(name)?.push(fix)) this.fixes.set(name, [fix]);
    source.limit('nodes', this.fixes.size, line);
    source.limit('items', ++this.count, line);
    this.height ??= height;
    this.hasHeights ||= height !== this.height;
  }

  /** A node waits at its first position. With `steps`, it is in the network only at those times for which it has a record. */
  finish(format: string, { steps, isInDegrees }: { steps?: Iterable<number>; isInDegrees?: boolean } = {}): Places {
    const { source } = this;
    if (this.fixes.size === 0) source.fail(undefined, 'the file gives no node a position');
    if (this.hasHeights) source.warn(undefined, 'heights differ, and are ignored');
    if (isInDegrees) this.project();
    if (steps) this.leaveBetween([...new Set(steps)].sort((a, b) => a - b));
    const names = [...this.fixes.keys()];
    if (names.every((name) => /^\d+$/.test(name))) names.sort(byNumber);
    const tracks = names.map((name) => this.fixes.get(name)!.sort((a, b) => a.time - b.time));
    const begins = tracks.reduce((time, [first]) => Math.min(time, first!.time), Number.POSITIVE_INFINITY);
    if (begins > 0) source.warn(undefined, `the first positions are at ${begins} s, and count from time 0`);
    const starts = tracks.map(([first], node) =>
      steps && first!.time > begins ? farAway(node) : { x: first!.x, y: first!.y },
    );
    const moves = tracks.flatMap((track, node) => track.flatMap((fix, at) => movesOf(node, fix, track[at + 1])));
    return { format, movement: new Movement(names, starts, moves, source.warnings) };
  }

  private project(): void {
    const flatten = projectionFor([...this.fixes.values()].flat());
    const far = new Map<string, string>();
    for (const [name, track] of this.fixes) {
      const flat = track.map((fix) => ({ ...fix, ...flatten(fix) }));
      const outlier = flat.find(({ x, y }) => Math.hypot(x, y) > TRUE_WITHIN);
      if (outlier) far.set(`${outlier.x} ${outlier.y}`, name);
      this.fixes.set(name, flat);
    }
    // One far place is out of everybody's range on any map.
    if (far.size < 2) return;
    const names = [...far.values()].slice(0, 2).map(quote).join(' and ');
    const cause = `${names} are over ${TRUE_WITHIN / 1000} km from the middle of the network, where a flat map gives wrong distances`;
    this.source.fail(undefined, `${cause}. Give each region a file of its own`);
  }

  private leaveBetween(steps: readonly number[]): void {
    const after = new Map(steps.map((time, at) => [time, steps[at + 1]]));
    for (const track of this.fixes.values()) {
      const times = new Set(track.map(({ time }) => time));
      for (const fix of [...track]) {
        const time = after.get(fix.time);
        if (time !== undefined && !times.has(time)) track.push({ ...fix, time, next: 'away' });
      }
    }
  }
}

function movesOf(node: number, { time, x, y, next }: Fix, later: Fix | undefined): Move[] {
  const jump = { node, time, speed: Number.POSITIVE_INFINITY, ...(next === 'away' ? farAway(node) : { x, y }) };
  if (typeof next === 'object') {
    const { velocity, duration } = next;
    const goal = { x: x + velocity.x * duration, y: y + velocity.y * duration };
    return [jump, { node, time, ...goal, speed: Math.hypot(velocity.x, velocity.y) }];
  }
  if (next !== 'straight' || !later || later.time === time) return [jump];
  const speed = Math.hypot(later.x - x, later.y - y) / (later.time - time);
  return [jump, { node, time, x: later.x, y: later.y, speed }];
}
