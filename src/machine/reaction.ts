// One node, in plain values: its state, and what it does when something happens to it.

import type { StateValue } from 'xstate';
import { type Configured, type Context, has, movesOf, type NodeEvent } from '../model/definition.js';
import type { Frame } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import type { Note, Rehearsed } from '../model/repertoire.js';
import type { Heard, Knowledge } from '../model/scope.js';
import type { NodeSet, NodeTable } from '../model/tables.js';
import type { Packet } from '../model/tokens.js';
import type { History } from '../model/xstate-internals.js';

/** What a node runs, and what it knows from the start. All relays share one. */
export interface Program {
  readonly model: Configured;
  /** The scheme of the network. For an honest node, that is its model. */
  readonly protocol: Configured;
  readonly flowEnds: NodeSet;
  /** The honest role of each node that has one. */
  readonly roles: NodeTable<string>;
  /** Only for an attacker. */
  readonly knows?: Knowledge;
  readonly rehearse?: (attacker: Program, local: Local, heard?: Heard<Frame>, notes?: readonly Note[]) => Rehearsed;
}

/** What an honest node of the same network runs. */
export const honestOf = ({ protocol, flowEnds, roles }: Omit<Program, 'model'>): Program => ({
  model: protocol,
  protocol,
  flowEnds,
  roles,
});

export interface RunningChart {
  readonly chart: string;
  readonly key?: string;
  readonly state: StateValue;
  readonly history?: History;
}

/** A frame that came to an attacker. One from the tunnel has no sender. */
export interface Received {
  readonly from?: NodeId;
  readonly frame: Frame;
}

/** What the engine remembers of an attacker's conduct. Its machine cannot see this. */
export interface Custody {
  /** The frames that it has stored, and has neither passed on nor dropped. */
  readonly kept: readonly Received[];
  readonly holdsData: boolean;
  /** Its honest machine has been given a frame that never came. */
  readonly isMisled: boolean;
  readonly hasForged: boolean;
}

/** The way that one copy of a packet has come. */
export interface Trail {
  /** The nodes that have transmitted it. */
  readonly passed: NodeSet;
  /** An attacker made this copy of a packet that it knew, and was not passing on. */
  readonly isPutBack?: true;
}

/** By `packetKey`. They stand beside the frames, events and states that hold the packets, where no machine sees them. */
export type Trails = Readonly<Record<string, Trail>>;

/** The state of a node's machine. */
export interface Local {
  readonly self: NodeId;
  readonly context: Context;
  /** Instances of keyed charts stand in the order in which they began, which owes nothing to node ids. */
  readonly charts: readonly RunningChart[];
  /** The honest machine inside an attacker that follows the scheme. */
  readonly inner?: Local;
  readonly custody?: Custody;
  readonly trails?: Trails;
  /** It has sent data over a route that its view `routes` does not show. */
  readonly hasUnshownRoute?: true;
}

/** A frame in a send queue. */
export interface Outgoing {
  readonly frame: Frame;
  /** Absent for a broadcast. */
  readonly to?: NodeId;
  /** The sender that it claims, if that is not the true one. */
  readonly as?: NodeId;
  readonly forged?: true;
  /** The defence's own fields that its forger did not fill in. */
  readonly unfilled?: readonly string[];
  readonly tunnel?: true;
  readonly trails?: Trails;
}

export interface TimerStart {
  readonly duration: number;
  readonly event: NodeEvent;
  /** It starts again each time it fires. */
  readonly isPeriodic?: true;
  /** A running timer of that name goes on, and can no longer be stopped. */
  readonly keepsEarlier?: true;
}

/** Stops the timer of that name, and with an event starts it anew. */
export type TimerChange =
  ({ readonly name: string } & TimerStart) | { readonly name: string; readonly event?: undefined };

/** Whether these changes stop the running timer of that name, if only to start it anew. */
export const endsTimer = (changes: readonly TimerChange[], name: string): boolean =>
  changes.some((change) => change.name === name && !(change.event && change.keepsEarlier));

export interface Effects {
  readonly sends: Outgoing[];
  readonly timers: TimerChange[];
  /** The nodes whose neighbours it asks about. */
  readonly asks: NodeId[];
  readonly delivered: Packet[];
  readonly discarded: { readonly packet: Packet; readonly reason: string }[];
  /** The options that it took, where it had a choice. */
  readonly choices: unknown[];
  acted: boolean;
  /** It forged a reply or dropped data. */
  guilty: boolean;
}

export interface Reaction {
  readonly local: Local;
  readonly effects: Effects;
}

export function noEffects(): Effects {
  return { sends: [], timers: [], asks: [], delivered: [], discarded: [], choices: [], acted: false, guilty: false };
}

export function isIdle({ sends, timers, asks, delivered, discarded, choices, acted, guilty }: Effects): boolean {
  const count = sends.length + timers.length + asks.length + delivered.length + discarded.length + choices.length;
  return count === 0 && !acted && !guilty;
}

/** Starts a node with the usual first number and no routes. */
export const START: NodeEvent = { type: 'start', seq: 1, routes: [] };

/** Lets a node take one of the moves that it offers. */
export const MOVE: NodeEvent = { type: 'move' };

export function overhears({ model, protocol }: Program): boolean {
  return has(model, 'overhears') || (has(model, 'follows') && has(protocol, 'overhears'));
}

export function offersMoves({ model }: Program): boolean {
  return movesOf(model).length > 0;
}
