// Who is in range of whom, and when.
import { UsageError } from '../support/errors.js';
import { Random } from '../support/random.js';
import { neighbourLists, type Topology } from '../topology/graph.js';
import { type Move, Movement, type Point } from '../topology/movement/movement.js';

export interface Terrain {
  readonly nodes: readonly string[];
  readonly layout: Pick<Topology, 'links'> | { readonly movement: Movement; readonly range: number };
  isLinked(a: number, b: number, time: number): boolean;
  neighbours(node: number, time: number): readonly number[];
}

export function stillTerrain({ nodes, links }: Topology): Terrain {
  const lists = neighbourLists(nodes.length, links);
  return { nodes, layout: { links }, isLinked: (a, b) => lists[a]!.includes(b), neighbours: (node) => lists[node]! };
}

export function movingTerrain(movement: Movement, range: number): Terrain {
  const { nodes } = movement;
  const here = { x: 0, y: 0 };
  const there = { x: 0, y: 0 };
  function reaches(node: number, time: number): boolean {
    movement.positionAt(node, time, there);
    return (there.x - here.x) ** 2 + (there.y - here.y) ** 2 <= range * range;
  }
  return {
    nodes,
    layout: { movement, range },
    isLinked(a, b, time) {
      movement.positionAt(a, time, here);
      return a !== b && reaches(b, time);
    },
    neighbours(node, time) {
      movement.positionAt(node, time, here);
      const found: number[] = [];
      for (let other = 0; other < nodes.length; other++) if (other !== node && reaches(other, time)) found.push(other);
      return found;
    },
  };
}

/** A node that is added to a movement, and stays in its place. */
export interface Post {
  readonly name: string;
  /** Shares of the width and the height of the area. */
  readonly at: Point;
}

/** The area is the least rectangle that holds all moves, unless one is given. */
export function withPosts(movement: Movement, posts: readonly Post[], area?: readonly [number, number]): Movement {
  if (posts.length === 0) return movement;
  const { nodes, starts, moves } = movement;
  const [x, y] = (['x', 'y'] as const).map((axis, i) => {
    const values = area ? [0, area[i]!] : [...starts, ...moves].flatMap((point) => point[axis] ?? []);
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return (share: number): number => low + share * (high - low);
  });
  const places = posts.map(({ at }) => ({ x: x!(at.x), y: y!(at.y) }));
  return new Movement([...nodes, ...posts.map(({ name }) => name)], [...starts, ...places], moves);
}

export interface Waypoints {
  readonly nodes: number;
  /** Width and height in metres. */
  readonly area: readonly [number, number];
  /** The highest speed in metres a second. */
  readonly speed: number;
  /** Seconds. */
  readonly pause: number;
}

/** With speeds down to 0, ever more nodes would be stuck on slow legs (Yoon, Liu and Noble, 2003). */
const SLOWEST = 1;
const MAX_MOVES = 2_000_000;

/** Random waypoint: each node pauses, goes straight to a random point at a random speed, and starts again. */
export function randomWaypoint({ nodes, area, speed, pause }: Waypoints, duration: number, seed: number): Movement {
  const streams = new Random(seed, 'movement');
  const moves: Move[] = [];
  const starts = Array.from({ length: nodes }, (_, node) => {
    const random = streams.fork();
    const point = (): Point => ({ x: random.between(0, area[0]), y: random.between(0, area[1]) });
    const start = point();
    for (let [from, time] = [start, pause]; speed > 0 && time < duration; ) {
      const [to, pace] = [point(), random.between(Math.min(SLOWEST, speed), speed)];
      if (moves.push({ node, time, ...to, speed: pace }) > MAX_MOVES) {
        throw new UsageError(
          `the nodes would make over ${MAX_MOVES} moves. Use a larger area, a pause or a shorter duration.`,
        );
      }
      time += Math.hypot(to.x - from.x, to.y - from.y) / pace + pause;
      from = to;
    }
    return start;
  });
  return new Movement(Object.keys(starts), starts, moves);
}
