import type { Accused } from './accusations.js';
import { fault, rejectUnknownKeys } from './faults.js';
import type { NodeId } from './node-id.js';
import type { Flow } from './scope.js';
import type { NodeSet } from './tables.js';

/** One way toward a destination. A multipath table shows one for each next hop. */
export interface RouteView {
  readonly dest: NodeId;
  readonly next: NodeId;
  readonly hops: number;
  readonly seq: number;
  readonly valid: boolean;
  /** For a source route: all its relays, in order. */
  readonly path?: readonly NodeId[];
  /** For a route that carries the data of this source alone. */
  readonly origin?: NodeId;
}

/** The `hops` of a route in a protocol that counts none. */
export const UNCOUNTED = 255;

/** The views that the built-in properties read. */
export interface Views {
  readonly routes: readonly RouteView[];
  readonly blacklist: NodeSet;
}

export interface PathOptions {
  /** Nodes that the path may not enter. */
  readonly avoiding?: readonly NodeId[];
  /** The most links that it may have. */
  readonly within?: number;
  /** With link changes: the links that are up `now` (the default), have `always` been, or have `ever` been. */
  readonly links?: 'now' | 'always' | 'ever';
}

/** The ground truth about roles and links. */
export interface Layout {
  readonly honest: readonly NodeId[];
  readonly attackers: readonly NodeId[];
  readonly flows: readonly Flow[];
  /** False for an address that no node has. */
  readonly exists: (address: NodeId) => boolean;
  /** No path leads through a node whose role does not relay. */
  readonly reaches: (from: NodeId, to: NodeId, options?: PathOptions) => boolean;
  /** Do the flow's ends have a path with no attacker on it, over links that have always been up? */
  readonly hasHonestPath: (flow: Flow) => boolean;
  /** The nodes that play an honest role, or with no name, any. */
  readonly holders: (role?: string) => readonly NodeId[];
  /** Is the node one of those, or has it always been in range of one? */
  readonly isCovered: (node: NodeId, role?: string) => boolean;
}

export type ViewOf<N extends string> = N extends keyof Views ? Views[N] : unknown;

/** The ground truth about one state of the network. */
export interface World extends Layout {
  /** A view of an honest node. */
  readonly view: <N extends string>(node: NodeId, name: N) => ViewOf<N>;
  /** What an honest node has ever blacklisted. It needs `blacklist`. */
  readonly accusedBy: (node: NodeId) => Accused;
  /** How many packets each flow sends in all its rounds, and how many of them `--tolerate` lets it lose. */
  readonly packets: number;
  readonly tolerated: number;
  /** Has the flow's packet with this number, from 1, reached its destination? */
  readonly isDelivered: (flow: Flow, packet: number) => boolean;
  /** How many of the flow's packets, sent or still to be sent, have not reached its destination. */
  readonly undelivered: (flow: Flow) => number;
  /** Has this attacker forged a reply or dropped data? */
  readonly isGuilty: (attacker: NodeId) => boolean;
}

/** An honest node hands data to an attacker. */
export interface HandOver {
  readonly from: NodeId;
  readonly to: NodeId;
  readonly flow: Flow;
  /** The nodes that have transmitted this copy, the sender included. */
  readonly passed: readonly NodeId[];
  /** This attacker has sent the copy before, or an attacker made it of a packet that it knew already. */
  readonly isPutBack: boolean;
}

export interface HonestNode {
  readonly self: NodeId;
  readonly view: <N extends string>(name: N) => ViewOf<N>;
  readonly accused: () => Accused;
}

/** One sentence on why the property fails, or nothing where it does not. Ids in it are shown as names. */
export type Finding = string | undefined | false;

/** Each check is a pure function of what it is handed, and treats node ids as opaque. */
export interface PropertyDeclaration {
  readonly id: string;
  readonly summary?: string;
  /** `attacker`, `honest-role` for a node that plays one, and the views that it reads. Where one is missing, the verdict is `not-applicable`. */
  readonly needs?: readonly string[];
  /** It allows a detector `tolerated` losses. By default it is then checked with two packets more, and quiet sends. */
  readonly tolerates?: boolean;
  /** An audit lists the violations of graver properties first. The built-in ones have up to 8. Default 0. */
  readonly gravity?: number;
  /** What a violation harms. An audit knows `data`, which it does not hold against a defence where any would lose some. */
  readonly harm?: string;
  /** A run is non-vacuous only if this is true at some point after data was transmitted and the attacker acted. */
  readonly premise?: (world: World) => boolean;
  readonly onHandOver?: (handOver: HandOver, layout: Layout) => Finding;
  /** Checked for each honest node in every state. Faster than `always`. */
  readonly eachNode?: (node: HonestNode, layout: Layout) => Finding;
  /** Checked in every state. */
  readonly always?: (world: World) => Finding;
  /** Checked in final states, and on runs that never end. */
  readonly atEnd?: (world: World) => Finding;
}

/** Along a path of edges the ranks are meant to rise. */
export type Edge = readonly [graph: string, to: NodeId, rank: number];

export interface Property extends PropertyDeclaration {
  readonly kind: 'property';
  /** @internal Of one node. `always` can fail only where those of one graph form a cycle, which a search finds sooner. */
  readonly edges?: (view: HonestNode['view']) => readonly Edge[];
  /** @internal Where it was loaded from. */
  readonly file?: string;
  /** @internal */
  readonly isBuiltIn?: boolean;
  /** @internal */
  readonly reload?: () => Promise<Property>;
  /** @internal */
  readonly checkOutsideState?: () => void;
}

/** The views that a property says it reads. */
export const viewsNeeded = ({ needs = [] }: PropertyDeclaration): string[] =>
  needs.filter((name) => name !== 'attacker' && name !== 'honest-role');

const CHECKS = ['onHandOver', 'eachNode', 'always', 'atEnd'] as const;

/** Makes a property from its checks. */
export function defineProperty(declaration: PropertyDeclaration): Property {
  const { id } = declaration;
  if (typeof id !== 'string' || id === '') throw fault('property', 'a property needs an id.');
  rejectUnknownKeys(id, declaration, ['id', 'summary', 'needs', 'tolerates', 'gravity', 'harm', 'premise', ...CHECKS]);
  if (!CHECKS.some((name) => declaration[name]))
    throw fault(id, `it checks nothing. Give it one of ${CHECKS.join(', ')}.`);
  return { ...declaration, kind: 'property' };
}
