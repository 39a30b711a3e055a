// The routing table of RFC 3561, section 6.2, as pure functions.
import { isNewer, mapTable, type NodeId, type NodeTable, nextSeq, put } from '../../../src/model/index.js';

export interface Route {
  /** 0 means unknown. */
  readonly seq: number;
  readonly hops: number;
  readonly next: NodeId;
  readonly valid: boolean;
}

export type Routes = NodeTable<Route>;
export type Offer = Omit<Route, 'valid'>;

export function improves(offer: Offer, old: Route | undefined, compare: 'unsigned' | 'rollover'): boolean {
  if (!old || old.seq === 0 || isNewer(offer.seq, old.seq, compare)) return true;
  return offer.seq === old.seq && (!old.valid || offer.hops < old.hops);
}

export function nextEven(seq: number, compare: 'unsigned' | 'rollover'): number {
  const next = nextSeq(seq, compare);
  return next % 2 === 0 ? next : nextSeq(next, compare);
}

/** The number that a route has once it has expired. */
export function expiredSeq(
  { seq, valid }: Route,
  params: { readonly expiredRoute: 'keep' | 'raise'; readonly seqCompare: 'unsigned' | 'rollover' },
): number {
  return params.expiredRoute === 'raise' && valid && seq !== 0 ? nextSeq(seq, params.seqCompare) : seq;
}

export function withNeighbour(routes: Routes, neighbour: NodeId): Routes {
  return put(routes, neighbour, { seq: routes[neighbour]?.seq ?? 0, hops: 1, next: neighbour, valid: true });
}

export function nextHop(routes: Routes, dest: NodeId): NodeId | undefined {
  return routes[dest]?.valid ? routes[dest].next : undefined;
}

export function seqOf(routes: Routes, dest: NodeId): number {
  return routes[dest]?.seq ?? 0;
}

/** Invalidates the routes to the listed destinations, and stores the listed numbers. */
export function invalidate(routes: Routes, listed: NodeTable<number>): Routes {
  return mapTable(routes, (route, dest) => {
    const seq = listed[dest];
    return seq === undefined ? route : { ...route, seq, valid: false };
  });
}

export function validOver(routes: Routes, neighbour: NodeId): Routes {
  return mapTable(routes, (route) => (route.valid && route.next === neighbour ? route : undefined));
}
