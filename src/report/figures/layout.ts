// Places the nodes. Graphviz finds the shape; we turn it, and move nodes off each other and off others' links.
import type { Trace } from '../../counterexample/format.js';
import { distance, distanceToLine, halfWidth, type Layout, type Point, RADIUS } from './geometry.js';
import { graphviz } from './graphviz.js';
import { linksEver } from './moments.js';

type Link = readonly [number, number];

const [SMALL, LARGE] = [10, 60];
const MARGIN = 26;
const [NODE_GAP, LINK_GAP] = [76, 38];
/** Beyond this many pairs of a node and a link, tidying takes too long and helps little. */
const MAX_TIDIED = 30_000;

async function shapeOf(size: number, links: readonly Link[], seed: number): Promise<Point[]> {
  const statements = [...Array(size).keys(), ...links.map((link) => link.join('--'))].join(';');
  // Kamada and Kawai's method draws chains straight, but is the more likely to fold.
  const exact = seed % 2 ? 'mode=major' : 'mode=KK;epsilon=0.000001;maxiter=2000';
  // Stochastic gradient descent comes close to either, in a small share of the time.
  const method = size > LARGE ? 'mode=sgd;maxiter=15' : exact;
  const dot = `graph{start=${seed};${method};splines=none;node[shape=point];${statements}}`;
  const { objects } = (await graphviz()).renderJSON(dot, { engine: 'neato' }) as { objects: { pos: string }[] };
  const unit = (size > SMALL ? 96 : 132) / 72;
  return objects.map(({ pos }) => pos.split(',').map((value) => Number(value) * unit) as unknown as Point);
}

/** A small network runs from the source to the destination, and a large one lies on its long side. */
function turned(points: readonly Point[], [source, dest]: Link): Point[] {
  const by = (angle: number): Point[] =>
    points.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
  const [[sx, sy], [dx, dy]] = [points[source]!, points[dest]!];
  const direct = Math.atan2(dy - sy, dx - sx);
  const height = (turn: readonly Point[]): number => extent(turn, 1)[1] - extent(turn, 1)[0];
  const turns = Array.from({ length: 17 }, (_, i) => by(direct + ((i - 8) * Math.PI) / 16));
  const flattest = turns.reduce((best, turn) => (height(turn) < height(best) ? turn : best));
  return points.length <= SMALL && height(by(direct)) < 250 ? by(direct) : flattest;
}

function extent(points: readonly Point[], axis: 0 | 1): [number, number] {
  const values = points.map((point) => point[axis]);
  return [Math.min(...values), Math.max(...values)];
}

/** How much a node is in the way of others, and its links of them. */
function crowding(points: readonly Point[], links: readonly Link[], node: number): number {
  const lack = (gap: number, actual: number): number => Math.max(0, gap - actual) ** 2;
  const over = (other: number, [a, b]: Link): number =>
    other === a || other === b ? 0 : lack(LINK_GAP, distanceToLine(points[other]!, points[a]!, points[b]!));
  let sum = 0;
  for (const [other, point] of points.entries())
    if (other !== node) sum += lack(NODE_GAP, distance(point, points[node]!));
  for (const link of links) {
    sum += over(node, link);
    if (link.includes(node)) for (const other of points.keys()) sum += over(other, link);
  }
  return sum;
}

function tidy(points: Point[], links: readonly Link[]): void {
  for (const stride of [32, 32, 16, 16, 16, 8, 8, 8, 4, 4]) {
    for (const [node, [x, y]] of points.entries()) {
      let [least, best] = [crowding(points, links, node), points[node]!];
      for (let turn = 0; turn < 8 && least > 0; turn++) {
        points[node] = [x + stride * Math.cos((turn * Math.PI) / 4), y + stride * Math.sin((turn * Math.PI) / 4)];
        const now = crowding(points, links, node);
        if (now < least) [least, best] = [now, points[node]];
      }
      points[node] = best;
    }
  }
}

function crossings(points: readonly Point[], links: readonly Link[]): number {
  const side = ([a, b]: Link, node: number): number => {
    const [[ax, ay], [bx, by], [x, y]] = [points[a]!, points[b]!, points[node]!];
    return node === a || node === b ? 0 : Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  };
  const parts = (link: Link, [a, b]: Link): boolean => side(link, a) * side(link, b) < 0;
  return links.reduce((sum, a) => sum + links.filter((b) => parts(a, b) && parts(b, a)).length, 0) / 2;
}

async function bestShape(size: number, links: readonly Link[], flow: Link): Promise<Point[]> {
  if (size > LARGE || size * links.length > MAX_TIDIED) return turned(await shapeOf(size, links, 1), flow);
  let [least, best] = [Infinity, [] as Point[]];
  for (let seed = 1; seed <= (size * links.length > MAX_TIDIED / 30 ? 1 : 8); seed++) {
    const points = turned(await shapeOf(size, links, seed), flow);
    tidy(points, links);
    const spread =
      points.flatMap((a) => points.map((b) => distance(a, b))).reduce((sum, each) => sum + each) / size ** 2;
    const cost = points.reduce(
      (sum, _, node) => sum + crowding(points, links, node),
      30 * crossings(points, links) - spread,
    );
    if (cost < least) [least, best] = [cost, points];
  }
  return best;
}

export async function layOut(trace: Trace): Promise<Layout> {
  const index = new Map(trace.nodes.map((node, i) => [node, i]));
  const numbered = ([a, b]: readonly [string, string]): Link => [index.get(a)!, index.get(b)!];
  const shape = await bestShape(index.size, linksEver(trace).map(numbered), numbered(trace.flows[0]!));
  const half = Math.max(...trace.nodes.map(halfWidth));
  const stretch = 1 + (half - RADIUS) / 45;
  const [[left, right], [top, bottom]] = [extent(shape, 0), extent(shape, 1)];
  return {
    width: Math.round((right - left) * stretch + 2 * (half + MARGIN)),
    height: Math.round(bottom - top + 2 * (RADIUS + MARGIN)),
    points: shape.map(([x, y]) => [
      Math.round((x - left) * stretch + half + MARGIN),
      Math.round(y - top + RADIUS + MARGIN),
    ]),
  };
}
