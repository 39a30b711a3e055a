// What a guard or an action is handed: its node's data, and the tools that act on the network.

import type { Field, Frame, FrameDeclarations } from './fields.js';
import type { NodeId } from './node-id.js';
import type { ParameterValues } from './parameters.js';
import type { Note, Rehearsed } from './repertoire.js';
import type { NodeSet } from './tables.js';
import type { Mac, Packet, Secret, Signature } from './tokens.js';

/** Everything that the compiler knows of a model. Each step of a definition adds to it. */
export interface Types {
  readonly kind: 'protocol' | 'attacker';
  readonly params: object;
  readonly context: object;
  /** The fields of each frame. */
  readonly frames: object;
  /** The payload of each event that is no frame. */
  readonly events: object;
  /** For each name, the events on which it may run. */
  readonly guards: object;
  readonly actions: object;
}

type ValueOf<F> = F extends Field<infer V> ? V : never;
export type FieldValues<F> = {
  readonly [N in keyof F as F[N] extends { optional: true } ? never : N]: ValueOf<F[N]>;
} & { readonly [N in keyof F as F[N] extends { optional: true } ? N : never]?: ValueOf<F[N]> };

export type FrameType<T extends Types> = keyof T['frames'] & string;
export type FrameOf<T extends Types, K = FrameType<T>> = K extends keyof T['frames']
  ? { readonly type: K } & T['frames'][K]
  : never;

/** A frame on its way out. Stamps fill in what is missing. */
export type Draft<T extends Types, K = FrameType<T>> = K extends keyof T['frames']
  ? { readonly type: K } & Partial<T['frames'][K]>
  : never;

/** A frame with the sender that it claims. */
export interface Heard<F> {
  readonly from: NodeId;
  readonly frame: F;
}

/** In a payload, stands for the frame of that type with all the fields that later deltas add. */
export interface Carries<K extends string> {
  readonly carries: K;
}

type Resolved<T extends Types, P> =
  P extends Carries<infer K> ? Omit<P, 'carries'> & Heard<FrameOf<T, string extends K ? FrameType<T> : K>> : P;

export type EventType<T extends Types> = FrameType<T> | (keyof T['events'] & string);
export type EventOf<T extends Types, K = EventType<T>> = string extends K
  ? EventOf<T>
  : K extends keyof T['frames']
    ? { readonly type: K } & Heard<FrameOf<T, K>>
    : K extends keyof T['events']
      ? { readonly type: K } & Resolved<T, T['events'][K]>
      : never;

export interface Flow {
  readonly source: NodeId;
  readonly dest: NodeId;
}

export type NumbersByField = Readonly<Record<string, readonly number[]>>;

/** What an attacker knows from the start. */
export interface Knowledge {
  readonly nodes: NodeSet;
  readonly flows: readonly Flow[];
  /** The other attackers. */
  readonly partners: NodeSet;
  /** The scheme under attack. */
  readonly frames: FrameDeclarations;
  /** The frames of the protocol that it defends, if it builds on one. */
  readonly base: FrameDeclarations;
  /** The types that it adds to those. With no base, the types that have no role. */
  readonly addedFrames: readonly string[];
  readonly params: ParameterValues;
  readonly thresholds: readonly number[];
  /** The numbers that the scheme's own rules may hold against a field, by its name. */
  readonly compared: NumbersByField;
}

export interface Reading<T extends Types, K> {
  readonly self: NodeId;
  readonly context: Readonly<T['context']>;
  readonly params: Readonly<T['params']>;
  readonly event: EventOf<T, K>;
  /** In a chart that runs once for each key: the key of this instance. */
  readonly key: NodeId;
  /** Asks a named guard, about this event or another. */
  readonly check: <N extends keyof T['guards']>(guard: N, event?: EventOf<T, T['guards'][N]>) => boolean;
  /** A choice that the node must make now. The checker tries every option. */
  readonly choose: <const V>(options: readonly V[]) => V;
  /** True with this probability in a simulation. The checker tries both answers, unless it is 0 or 1. */
  readonly chance: (probability: number) => boolean;
  /** This node's own unguessable value. Equal labels give the same one. */
  readonly secret: (...labels: readonly unknown[]) => Secret;
  readonly sign: (message: unknown) => Signature;
  /** A code under the key that this node shares with `peer`. */
  readonly mac: (peer: NodeId, message: unknown) => Mac;
  /** A time in milliseconds as a whole number of the scheme's timer units, rounded up. */
  readonly units: (milliseconds: number) => number;
}

export interface Acting<T extends Types> {
  readonly set: (change: Partial<T['context']>) => void;
  /** Queues an event for this node's charts, to be handled within the same step. */
  readonly raise: (event: EventOf<T>) => void;
  /** Runs a named action now, on this event or another. */
  readonly run: <N extends keyof T['actions']>(action: N, event?: EventOf<T, T['actions'][N]>) => void;
  /** For waits that are not a chart's phase. Starting a running timer starts it anew. */
  readonly startTimer: (name: string, duration: number, event: EventOf<T>) => void;
  readonly stopTimer: (name: string) => void;
}

export interface ProtocolReading {
  /** Lets a protocol leave out table entries that are never read. A real node would not know: decide nothing by it. */
  readonly isFlowEnd: (node: NodeId) => boolean;
  /** Whether a node has the certificate of an honest role. A sender's address may be false, and a signer's is not. */
  readonly plays: (node: NodeId, role: string) => boolean;
  /** Whether this node has the link on its blacklist now. */
  readonly isLinkBarred: (one: NodeId, other: NodeId) => boolean;
  /** What the signature in a frame's field covers, as its declaration says. */
  readonly signedPart: (frame: { readonly type: string }, field: string) => unknown;
  /** Whether a `field.proof` has the value that its declaration expects. */
  readonly isProved: (frame: { readonly type: string }, field: string) => boolean;
}

export interface ProtocolActing<T extends Types> {
  /** Queue a frame that this node creates. */
  readonly broadcast: (frame: Draft<T>) => void;
  readonly unicast: (to: NodeId, frame: Draft<T>) => void;
  /** Queues a frame that this node passes on: to one neighbour, or else to all. */
  readonly relay: (frame: FrameOf<T>, to?: NodeId) => void;
  /** Sends a frame that was declared with `message` on its way of several hops. */
  readonly post: (frame: Draft<T>) => void;
  /** Hands a packet to the application at its destination. */
  readonly deliver: (packet: Packet) => void;
  /** Says why a packet goes no further, for traces and statistics. */
  readonly discard: (packet: Packet, reason: string) => void;
  /** Asks about this node or a neighbour. The answer is a `neighbours` event. Needs `knowsNeighbours`. */
  readonly askNeighbours: (node: NodeId) => void;
}

export interface AttackerReading {
  readonly knows: Knowledge;
  /** A frame of the scheme with the given fields, and the rest of this attacker's own making. */
  readonly invent: (type: string, fields?: Readonly<Record<string, unknown>>) => Frame;
  /** The same for the answer to a request, whose origin, destination and ids it copies. */
  readonly answer: (request: Frame, fields?: Readonly<Record<string, unknown>>) => Frame;
  /** What the scheme's own rules can put in frames, at this node, once it has heard this frame or none. */
  readonly rehearse: (heard?: Heard<Frame>, notes?: readonly Note[]) => Rehearsed;
}

export interface AttackerActing {
  /** Queues a forged frame: to one neighbour, or else to all; under the name `as`, or else its own. */
  readonly forge: (frame: Frame, options?: { readonly to?: NodeId; readonly as?: NodeId }) => void;
  /** Swallows a frame. If it holds data, that counts as acting. */
  readonly drop: (frame: Frame) => void;
  /** Lets the scheme's honest machine handle a frame: this event's, or another. Needs `follows`. */
  readonly follow: (
    heard?: Heard<Frame>,
    options?: { readonly silently?: boolean; readonly keepsTimers?: boolean },
  ) => void;
  /** Queues a frame for the partner. Needs `tunnel`. */
  readonly tunnel: (frame: Frame) => void;
}

export type GuardScope<T extends Types, K = string> = Reading<T, K> &
  (T['kind'] extends 'protocol' ? ProtocolReading : AttackerReading);

export type ActionScope<T extends Types, K = string> = GuardScope<T, K> &
  Acting<T> &
  (T['kind'] extends 'protocol' ? ProtocolActing<T> : AttackerActing);

export type Guard<T extends Types, K = string> = (scope: GuardScope<T, K>) => boolean;
export type Action<T extends Types, K = string> = (scope: ActionScope<T, K>) => void;

/** An override can call what it replaces, on this event or another. */
export interface Inherits<T extends Types, K, R> {
  readonly inherited: (event?: EventOf<T, K>) => R;
}
