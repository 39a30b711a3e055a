// The routing table of ns-3.37, as pure functions.
import {
  isNewer,
  mapTable,
  type NodeId,
  type NodeSet,
  type NodeTable,
  put,
  unusedAddress,
} from '../../../../src/model/index.js';
import type { Route } from '../routes.js';

/** Here 0 is a number like any other. */
export interface Entry extends Route {
  readonly isSeqUnknown?: true;
  /** During a discovery: how many requests have been flooded. `hops` then holds the time to live of the last request. */
  readonly floods?: number;
  readonly precursors?: NodeSet;
  /** It began with a discovery and was never replaced, so packets that take it get no source address. */
  readonly hasNoSource?: true;
}

export type Table = NodeTable<Entry>;

export interface Readings {
  readonly signedNumbers: boolean;
  readonly seqCompare: 'unsigned' | 'rollover';
  readonly ns3Repair: boolean;
}

/** What ns-3 has in an address that was never set: 102.102.102.102. */
export const UNSET = unusedAddress();

export const isSearching = (entry: Entry | undefined): boolean => entry?.floods !== undefined && !entry.valid;

export const plusOne = (seq: number): number => (seq + 1) >>> 0;

export function isAhead(a: number, b: number, params: Readings): boolean {
  return params.signedNumbers ? (a | 0) > (b | 0) : isNewer(a, b, params.seqCompare);
}

export function improves(offer: Omit<Route, 'valid'>, old: Entry | undefined, params: Readings): boolean {
  if (!old || old.isSeqUnknown || isAhead(offer.seq, old.seq, params)) return true;
  return offer.seq === old.seq && (!old.valid || offer.hops < old.hops);
}

/** Changes an entry in place, and makes it valid. */
export function validated(table: Table, dest: NodeId, change: Partial<Entry> = {}): Table {
  return put(table, dest, { ...table[dest]!, ...change, valid: true, floods: undefined });
}

/** Any routing frame replaces the entry of its sender, unless that has a known number and one hop. */
export function withSender(table: Table, sender: NodeId, params: Readings): Table {
  const old = table[sender];
  if (old && params.ns3Repair) return validated(table, sender, { hops: 1, next: sender, hasNoSource: undefined });
  if (old && !old.isSeqUnknown && old.hops === 1) return table;
  return put(table, sender, { seq: 0, isSeqUnknown: true, hops: 1, next: sender, valid: true });
}

export function withHello(table: Table, neighbour: NodeId, seq: number): Table {
  return validated(table, neighbour, { seq, isSeqUnknown: undefined, hops: 1, next: neighbour });
}

export function withPrecursor(table: Table, dest: NodeId, precursor: NodeId): Table {
  const entry = table[dest];
  return entry ? put(table, dest, { ...entry, precursors: put(entry.precursors ?? {}, precursor, true) }) : table;
}

/** Valid or not. */
export function entriesOver(table: Table, neighbour: NodeId): Table {
  return mapTable(table, (entry) => (entry.next === neighbour ? entry : undefined));
}
