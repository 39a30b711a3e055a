import type { Extended, Extension, Nothing, ParameterTable } from './declarations.js';
import { blank } from './definition.js';
import { fault } from './faults.js';
import type { FrameDeclarations } from './fields.js';
import { Model } from './model.js';
import type { NodeId } from './node-id.js';
import type { RouteView } from './property.js';
import { isMachine, type XStateMachine } from './real-machine.js';
import type { Carries } from './scope.js';
import type { NodeSet } from './tables.js';
import type { Packet } from './tokens.js';

/** What the network tells every protocol, beside its frames. */
export interface ProtocolEvents {
  /** The first event, with the node's first sequence number and any preloaded routes. */
  readonly start: { readonly seq: number; readonly routes: readonly RouteView[] };
  /** The application hands over a packet. */
  readonly send: { readonly packet: Packet };
  /** A unicast did not arrive. `from` is this node. */
  readonly linkFailure: Carries<string> & { readonly to: NodeId };
  readonly overheard: Carries<string> & { readonly to: NodeId };
  /** Takes the place of a frame that the guard `listens` turned away. */
  readonly ignored: Carries<string>;
  /** The answer to `askNeighbours`. It is empty for a node out of range. */
  readonly neighbours: { readonly node: NodeId; readonly neighbours: NodeSet; readonly common: NodeSet };
  readonly newRound: Nothing;
  /** This node has queued a frame with data, whether it is the source or a relay. A broadcast has no `to`. */
  readonly dataLeft: Carries<string> & { readonly packet: Packet; readonly to?: NodeId };
  /** Raised by a protocol that declares `blacklists`. With a `duration`, in timer units, the entry expires. */
  readonly blacklist: { readonly node: NodeId; readonly duration?: number };
  readonly blacklistLink: { readonly ends: readonly [NodeId, NodeId]; readonly duration?: number };
  /** The time of an entry is over. */
  readonly entryExpired: { readonly node?: NodeId; readonly ends?: readonly [NodeId, NodeId] };
}

export interface BlankProtocol {
  readonly kind: 'protocol';
  readonly params: Nothing;
  readonly context: Nothing;
  readonly frames: Nothing;
  readonly events: ProtocolEvents;
  /** `listens` is asked about each frame before any chart sees it. */
  readonly guards: { readonly listens: 'ignored' };
  readonly actions: Nothing;
}

/** Any protocol, whatever its types. */
export interface Protocol {
  readonly kind: 'protocol';
  readonly id: string;
}

const EVENTS: readonly (keyof ProtocolEvents)[] = [
  'start',
  'send',
  'linkFailure',
  'overheard',
  'ignored',
  'neighbours',
  'newRound',
  'dataLeft',
  'blacklist',
  'blacklistLink',
  'entryExpired',
];

/** Starts a protocol from nothing. A defence starts from `aodv.extend` instead. */
export function defineProtocol<
  P extends ParameterTable = Nothing,
  C extends object = Nothing,
  E extends object = Nothing,
  F extends FrameDeclarations = Nothing,
>(declarations: Extension<BlankProtocol, P, C, E, F>): Model<Extended<BlankProtocol, P, C, E, F>> {
  const guards = { listens: { rule: () => true } };
  return new Model<BlankProtocol>({ ...blank('protocol', EVENTS), guards }).extend(declarations);
}

/** A whole protocol from one machine of XState's. As there, its delays are in milliseconds. */
export function fromMachine<
  M extends object,
  P extends ParameterTable = Nothing,
  E extends object = Nothing,
  F extends FrameDeclarations = Nothing,
>(
  machine: XStateMachine<M>,
  declarations: Extension<BlankProtocol, P, Nothing, E, F>,
): Model<Extended<BlankProtocol, P, M, E, F>> {
  if (!isMachine(machine)) throw fault('fromMachine', "it takes what XState's createMachine returns.");
  return defineProtocol({ timerUnitMs: 1, ...declarations }).chart(declarations.id, machine) as never;
}
