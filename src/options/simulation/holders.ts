// Where the nodes with an honest role are. Among moving nodes they are added, so that every protocol meets the same others.
import type { Configured } from '../../model/definition.js';
import { range } from '../../network/scenario.js';
import type { Post } from '../../simulate/terrain.js';
import { UsageError } from '../../support/errors.js';
import { Random } from '../../support/random.js';
import type { Point } from '../../topology/movement/movement.js';
import { whole } from '../options.js';
import { holderName, MAX_HOLDERS, namedAfter } from '../roles.js';
import type { SimulateOptions } from './options.js';

export interface Casting {
  readonly role: string;
  /** Of those that are named or added. Empty if nodes of a topology are drawn. */
  readonly nodes: readonly string[];
  readonly count: number;
  readonly way: 'named' | 'drawn' | 'scattered' | 'grid';
}

const WAYS = {
  named: 'by name',
  drawn: 'drawn from the relays',
  scattered: 'added at fixed random places',
  grid: 'added on a grid',
};

export const castingText = ({ role, count, way }: Casting): string =>
  `Nodes that play ${role}: ${count}, ${WAYS[way]}.`;

export function castingsOf(protocol: Configured, nodes: readonly string[], options: SimulateOptions): Casting[] {
  const hasPositions = options.topology === undefined;
  return Object.entries(protocol.definition.roles).map(([role, declared]): Casting => {
    const marked = namedAfter(declared, nodes);
    const wish = options.roles?.[role] ?? (marked.length > 0 ? marked : declared[hasPositions ? 'simulate' : 'count']);
    if (Array.isArray(wish)) return { role, nodes: wish, count: wish.length, way: 'named' };
    const isGrid = typeof wish === 'object';
    const count = whole(`the count of ${role}`, isGrid ? (wish as { grid: number }).grid : wish, 0, MAX_HOLDERS);
    if (!hasPositions && isGrid)
      throw new UsageError(`a topology has no positions, so ${role} cannot stand on a grid.`);
    if (!hasPositions) return { role, nodes: [], count, way: 'drawn' };
    if (marked.length > 0)
      throw new UsageError(`${marked[0]} has the name of a ${role}, so name them all: ${role}=at:${marked}.`);
    return {
      role,
      nodes: range(count).map((i) => holderName(declared, i, count)),
      count,
      way: isGrid ? 'grid' : 'scattered',
    };
  });
}

/** The middles of equal cells, row by row. A last row that is short is spread over the width. */
function onGrid(index: number, count: number): Point {
  const columns = Math.ceil(Math.sqrt(count));
  const row = Math.floor(index / columns);
  const inRow = Math.min(columns, count - row * columns);
  return { x: ((index % columns) + 0.5) / inRow, y: (row + 0.5) / Math.ceil(count / columns) };
}

/** `relays` are the nodes that have no other part in this run. */
export function cast(
  castings: readonly Casting[],
  relays: readonly string[],
  seed: number,
): { roles: Record<string, string[]>; posts: Post[] } {
  const random = new Random(seed, 'roles');
  const [spare, posts] = [random.shuffled(relays), [] as Post[]];
  const roles = castings.map(({ role, nodes, count, way }): [string, string[]] => {
    if (way === 'drawn' && spare.length < count)
      throw new UsageError(`the network has too few relays for ${count} to play ${role}.`);
    for (const [i, name] of way === 'grid' || way === 'scattered' ? nodes.entries() : [])
      posts.push({ name, at: way === 'grid' ? onGrid(i, count) : { x: random.real(), y: random.real() } });
    return [role, way === 'drawn' ? spare.splice(0, count) : [...nodes]];
  });
  return { roles: Object.fromEntries(roles), posts };
}
