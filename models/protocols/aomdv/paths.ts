// The multipath table, as pure functions. The base's entry holds the number and the first path, which data takes.
import {
  entriesOf,
  isNewer,
  type NodeId,
  type NodeTable,
  put,
  type RouteView,
  without,
} from '../../../src/model/index.js';
import { expiredSeq, type Routes, seqOf } from '../aodv/routes.js';

export interface Path {
  readonly next: NodeId;
  /** The node before the destination. */
  readonly last: NodeId;
  readonly hops: number;
}

export interface PathList {
  /** The hop count that the node has announced for this number. Absent: infinite. */
  readonly advertised?: number;
  readonly paths: readonly Path[];
}

export interface Table {
  readonly routes: Routes;
  /** Only for valid routes. */
  readonly pathLists: NodeTable<PathList>;
}

interface Limits {
  readonly seqCompare: 'unsigned' | 'rollover';
  readonly maxPaths: number;
  readonly maxStretch: number;
}

export function pathsTo({ pathLists }: Table, dest: NodeId): readonly Path[] {
  return pathLists[dest]?.paths ?? [];
}

function withList({ routes, pathLists }: Table, dest: NodeId, seq: number, list: PathList): Table {
  // An invalid entry is read for its number alone.
  const { next, hops } = list.paths[0] ?? { next: dest, hops: 0 };
  const valid = list.paths.length > 0;
  return {
    routes: put(routes, dest, { seq, next, hops, valid }),
    pathLists: valid ? put(pathLists, dest, list) : without(pathLists, dest),
  };
}

/** The table with this path, or `undefined` if it is refused. */
export function add(table: Table, dest: NodeId, seq: number, path: Path, limits: Limits): Table | undefined {
  const stored = table.routes[dest]?.seq;
  const list = table.pathLists[dest];
  if (stored === undefined || isNewer(seq, stored, limits.seqCompare) || (seq === stored && !list)) {
    return withList(table, dest, seq, { paths: [path] });
  }
  // The sender must have advertised less than this node, or the two could point at each other.
  if (!list || seq !== stored || path.hops > (list.advertised ?? Number.POSITIVE_INFINITY)) return undefined;
  const { paths } = list;
  if (paths.some(({ next, last }) => next === path.next && last === path.last)) {
    return { routes: table.routes, pathLists: table.pathLists };
  }
  const isDisjoint = paths.every(({ next, last }) => next !== path.next && last !== path.last);
  const isShort = path.hops <= Math.min(...paths.map(({ hops }) => hops)) + limits.maxStretch;
  if (!isDisjoint || !isShort || paths.length >= limits.maxPaths) return undefined;
  return withList(table, dest, seq, { ...list, paths: [...paths, path] });
}

/** The hop count to announce, and the table that is bound by it from now on. */
export function advertise(table: Table, dest: NodeId): [hops: number, table: Table] {
  const { paths, advertised = Math.max(...paths.map(({ hops }) => hops)) } = table.pathLists[dest]!;
  return [advertised, { routes: table.routes, pathLists: put(table.pathLists, dest, { advertised, paths }) }];
}

/**
 * Removes the paths over a neighbour, toward each destination for which `numberIfLost` gives a number. `lost` lists
 * the destinations that have no path left, and take that number.
 */
export function removeOver(
  { routes, pathLists }: Table,
  neighbour: NodeId,
  numberIfLost: (seq: number, dest: NodeId) => number | undefined,
): { table: Table; lost: NodeTable<number> } {
  let table: Table = { routes, pathLists };
  const lost: Record<NodeId, number> = {};
  for (const dest of Object.keys(pathLists) as NodeId[]) {
    const list = pathLists[dest]!;
    const seq = seqOf(routes, dest);
    const paths = list.paths.filter(({ next }) => next !== neighbour);
    const number = paths.length < list.paths.length ? numberIfLost(seq, dest) : undefined;
    if (number === undefined) continue;
    if (paths.length === 0) lost[dest] = number;
    table = withList(table, dest, lost[dest] ?? seq, { ...list, paths });
  }
  return { table, lost };
}

/** Empties the list for a destination whose time is up. */
export function timedOut({ routes, pathLists }: Table, dest: NodeId, params: Parameters<typeof expiredSeq>[1]): Table {
  const table = { routes, pathLists };
  return dest in pathLists ? withList(table, dest, expiredSeq(routes[dest]!, params), { paths: [] }) : table;
}

/** Empties the list for a destination and keeps its number. */
export function expire({ routes, pathLists }: Table, dest: NodeId): Table {
  const table = { routes, pathLists };
  return dest in pathLists ? withList(table, dest, seqOf(routes, dest), { paths: [] }) : table;
}

/** One route for each next hop. */
export const routesIn = (table: Table): RouteView[] =>
  entriesOf(table.routes).flatMap(([dest, route]) =>
    route.valid ? pathsTo(table, dest).map(({ next, hops }) => ({ dest, ...route, next, hops })) : [{ dest, ...route }],
  );
