import type { Link } from '../graph.js';

/** Metres. */
export interface Point {
  x: number;
  y: number;
}

/**
 * ns-2's `setdest`: at `time`, the node turns from wherever it is toward (x, y), goes straight at `speed` metres a
 * second, and stops on arrival. Speed 0 stops it where it is. A jump has infinite speed, and may keep one coordinate.
 */
export interface Move extends Partial<Readonly<Point>> {
  readonly node: number;
  readonly time: number;
  readonly speed: number;
  /** Of a jump: the node then carries on with its last move, as in ns-2. */
  readonly keepsCourse?: boolean;
}

/** ns-2's default radio reaches this many metres. */
export const DEFAULT_RANGE = 250;

/** A straight way at one speed, or a stay. */
export interface Leg {
  readonly start: number;
  readonly arrival: number;
  readonly from: Readonly<Point>;
  readonly to: Readonly<Point>;
}

function along({ start, arrival, from, to }: Leg, time: number, into: Point): Point {
  if (time >= arrival) {
    into.x = to.x;
    into.y = to.y;
  } else {
    const share = (time - start) / (arrival - start);
    into.x = from.x + (to.x - from.x) * share;
    into.y = from.y + (to.y - from.y) * share;
  }
  return into;
}

/** Short enough to pass for a jump, but a move that starts at the same time still starts where the node was put. */
const INSTANT = 1e-9;

/** The legs after a jump to `from`. In ns-2 each coordinate runs on at its old pace, and stops at or past its goal. */
function resumed(course: Leg, time: number, from: Readonly<Point>): Leg[] {
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const pace = (course.to[axis] - course.from[axis]) / (course.arrival - course.start);
    const duration = pace ? Math.max((course.to[axis] - from[axis]) / pace, INSTANT) : 0;
    const at = (after: number): number =>
      pace && after >= duration ? course.to[axis] : from[axis] + (pace || 0) * after;
    return { duration, at };
  });
  const stops = [0, ...[x!.duration, y!.duration].sort((a, b) => a - b)];
  const points = stops.map((after) => ({ x: x!.at(after), y: y!.at(after) }));
  return [0, 1].map((at) => ({
    start: time + stops[at]!,
    arrival: time + stops[at + 1]!,
    from: points[at]!,
    to: points[at + 1]!,
  }));
}

/** Where each node is at any time. */
export class Movement {
  /** By time; moves at the same time keep their order. */
  readonly moves: readonly Move[];
  /** Of each node, by their starts. */
  readonly legs: Leg[][];
  /** Each node's last leg asked for. A simulation asks in order of time, so it is nearly always the right one. */
  private readonly current: Int32Array;

  constructor(
    readonly nodes: readonly string[],
    readonly starts: readonly Readonly<Point>[],
    moves: readonly Move[],
    readonly warnings: readonly string[] = [],
  ) {
    this.moves = moves.toSorted((a, b) => a.time - b.time);
    this.legs = starts.map((at) => [{ start: -Infinity, arrival: -Infinity, from: at, to: at }]);
    this.current = new Int32Array(nodes.length);
    const courses = new Map<number, Leg>();
    for (const { node, time, x, y, speed, keepsCourse } of this.moves) {
      const legs = this.legs[node]!;
      while (legs.at(-1)!.start > time) legs.pop();
      const from = along(legs.at(-1)!, time, { x: 0, y: 0 });
      const to = speed > 0 ? { x: x ?? from.x, y: y ?? from.y } : from;
      const duration = speed > 0 ? Math.hypot(to.x - from.x, to.y - from.y) / speed : 0;
      const leg = { start: time, arrival: time + duration, from, to };
      const course = courses.get(node);
      if (keepsCourse && course) legs.push(...resumed(course, time, to));
      else legs.push(leg);
      if (!keepsCourse) courses.set(node, leg);
    }
  }

  /** Takes constant time when times come in order, and allocates nothing when given `into`. */
  positionAt(node: number, time: number, into: Point = { x: 0, y: 0 }): Point {
    const legs = this.legs[node]!;
    let at = this.current[node]!;
    while (at + 1 < legs.length && legs[at + 1]!.start <= time) at++;
    while (legs[at]!.start > time) at--;
    this.current[node] = at;
    return along(legs[at]!, time, into);
  }

  positionsAt(time: number): Point[] {
    return this.nodes.map((_, node) => this.positionAt(node, time));
  }
}

/** Files the points in squares as wide as the range, so that only neighbouring squares are compared. */
export function* linksWithin(points: readonly Readonly<Point>[], range: number): Generator<Link> {
  // A hair wider, so that rounding cannot put a square between two points in range.
  const side = range * 1.000001;
  const squares = new Map<string, number[]>();
  for (const [node, { x, y }] of points.entries()) {
    const [column, row] = [Math.floor(x / side), Math.floor(y / side)];
    const near = new Set([-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => `${column + dx} ${row + dy}`)));
    for (const square of near) {
      for (const other of squares.get(square) ?? []) {
        if (Math.hypot(points[other]!.x - x, points[other]!.y - y) <= range) yield [other, node];
      }
    }
    const home = `${column} ${row}`;
    if (!squares.get(home)?.push(node)) squares.set(home, [node]);
  }
}
