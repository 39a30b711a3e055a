import { isNumber, quote, type Source } from '../source.js';
import { type Move, Movement, type Point } from './movement.js';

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

/** The mean radius of the earth, in metres. */
const EARTH = 6_371_009;

/** Degrees as metres east and north of the first point given, which is exact enough across a city. */
export function projection(): (longitude: number, latitude: number) => Point {
  let origin: Point | undefined;
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  return (x, y) => {
    origin ??= { x, y };
    const east = ((x - origin.x + 540) % 360) - 180;
    return { x: EARTH * radians(east) * Math.cos(radians(origin.y)), y: EARTH * radians(y - origin.y) };
  };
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
    source.checkName(name, line);
    if (fix.time < 0) source.fail(line, `the time ${fix.time} is negative`);
    if (!this.fixes.get(name)?.push(fix)) this.fixes.set(name, [fix]);
    source.limit('nodes', this.fixes.size, line);
    source.limit('items', ++this.count, line);
    this.height ??= height;
    this.hasHeights ||= height !== this.height;
  }

  /** A node waits at its first position. With `appears`, one that starts later than others is away until then. */
  finish(format: string, { appears = false } = {}): Places {
    const { source } = this;
    if (this.fixes.size === 0) source.fail(undefined, 'the file gives no node a position');
    if (this.hasHeights) source.warn(undefined, 'heights differ, and are ignored');
    const names = [...this.fixes.keys()];
    if (names.every((name) => /^\d+$/.test(name))) names.sort(byNumber);
    const tracks = names.map((name) => this.fixes.get(name)!.sort((a, b) => a.time - b.time));
    const begins = tracks.reduce((time, [first]) => Math.min(time, first!.time), Number.POSITIVE_INFINITY);
    if (begins > 0) source.warn(undefined, `the first positions are at ${begins} s, and count from time 0`);
    const starts = tracks.map(([first], node) =>
      appears && first!.time > begins ? farAway(node) : { x: first!.x, y: first!.y },
    );
    const moves = tracks.flatMap((track, node) => track.flatMap((fix, at) => movesOf(node, fix, track[at + 1])));
    return { format, movement: new Movement(names, starts, moves, source.warnings) };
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
