// Random connected networks of an exact size.
import type { Random } from '../support/random.js';
import { tidyLinks } from './cuts.js';
import { breadthFirst, type Link, neighbourLists } from './graph.js';

export const SHAPES = ['unit-disk', 'sparse', 'grid', 'line', 'clusters', 'route'] as const;
export type Shape = (typeof SHAPES)[number];

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Radios of range 1 in a square, 2 to 8 of them to a disk. One that would be alone is put down again. */
function unitDisk(count: number, random: Random): Link[] {
  const side = Math.sqrt((Math.PI * count) / (2 + 6 * random.real()));
  const points: [number, number][] = [];
  const links: Link[] = [];
  while (points.length < count) {
    const [x, y] = [side * random.real(), side * random.real()];
    const near = upTo(points.length).filter((i) => (points[i]![0] - x) ** 2 + (points[i]![1] - y) ** 2 <= 1);
    if (points.length > 0 && near.length === 0) continue;
    for (const other of near) links.push([other, points.length]);
    points.push([x, y]);
  }
  return links;
}

/** A tree, and up to as many links again. */
function sparse(count: number, random: Random): Link[] {
  const tree = upTo(count - 1).map((i): Link => [random.below(i + 1), i + 1]);
  return [...tree, ...upTo(random.below(count)).map((): Link => [random.below(count), random.below(count)])];
}

function rows(count: number, width: number): Link[] {
  return upTo(count).flatMap((node): Link[] => [
    ...(node % width > 0 ? [[node - 1, node] as const] : []),
    ...(node >= width ? [[node - width, node] as const] : []),
  ]);
}

/** Dense groups of 2 to 6 nodes, each tied to the earlier ones by one or two links. */
function clusters(count: number, random: Random): Link[] {
  const links: Link[] = [];
  for (let start = 0; start < count; ) {
    const size = Math.min(2 + random.below(5), count - start);
    for (let b = start + 1; b < start + size; b++) {
      for (let a = start; a < b; a++) if (a === b - 1 || random.real() < 0.7) links.push([a, b]);
    }
    if (start > 0)
      for (let ties = 1 + random.below(2); ties > 0; ties--)
        links.push([random.below(start), start + random.below(size)]);
    start += size;
  }
  return links;
}

const DRAW: Readonly<Record<Exclude<Shape, 'route'>, (count: number, random: Random) => Link[]>> = {
  'unit-disk': unitDisk,
  sparse,
  grid: (count, random) => rows(count, 2 + random.below(Math.ceil(Math.sqrt(count)) - 1)),
  line: (count) => rows(count, count),
  clusters,
};

/** Roles stand anywhere, or close together, or with the first two far apart: each brings out other faults. */
function placeRoles(count: number, links: readonly Link[], roles: number, random: Random): number[] {
  const neighbours = neighbourLists(count, links);
  const around = breadthFirst(neighbours, random.below(count));
  const manner = random.pick(['anywhere', 'anywhere', 'close', 'far'] as const);
  const far = around.at(-1)!;
  const ends = manner === 'far' ? [far, breadthFirst(neighbours, far).at(-1)!] : [];
  const pool = random.shuffled(manner === 'close' ? around.slice(0, 2 * roles + 1) : around);
  const placed = [...new Set([...ends, ...pool])].slice(0, roles);
  // Relays are numbered outward from the source, so that a run of numbers is a region that shrinking can drop.
  return [...new Set([...placed, ...breadthFirst(neighbours, placed[0]!)])];
}

/** Most attacks need no more than one route between the first two nodes, with the other roles on it or beside it. */
function route(count: number, roles: number, random: Random): Link[] {
  const others = upTo(count).slice(2);
  const beside = others.filter((node) => node < roles && random.real() < 0.55);
  const line = [0, ...random.shuffled(others.filter((node) => !beside.includes(node))), 1];
  const more = (node: number): Link[] =>
    upTo(beside.includes(node) ? 1 + random.below(2) : random.below(3)).map(() => [node, random.pick(line)]);
  return [...line.slice(1).map((node, i): Link => [line[i]!, node]), ...upTo(roles).slice(2).flatMap(more)];
}

/** What is drawn if no shape is asked for. On a few nodes most shapes are a line, and on many a route is one. */
export function usualShapes(count: number): readonly Shape[] {
  if (count >= 10) return SHAPES.filter((shape) => shape !== 'route');
  return [...SHAPES, ...Array<Shape>(6).fill('route'), ...Array<Shape>(3).fill('sparse')];
}

/** The first `roles` nodes are those with a role. */
export function drawLinks(shape: Shape, count: number, roles: number, random: Random): Link[] {
  if (shape === 'route') return tidyLinks(route(count, roles, random));
  const links = tidyLinks(DRAW[shape](count, random));
  const index = new Map(placeRoles(count, links, roles, random).map((node, i) => [node, i]));
  return tidyLinks(links.map(([a, b]) => [index.get(a)!, index.get(b)!]));
}
