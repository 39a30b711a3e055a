import type { Outgoing } from '../machine/reaction.js';
import type { NodeEvent } from '../model/definition.js';
import type { NodeId } from '../model/node-id.js';
import type { Timers } from './clock.js';
import type { Machine } from './machine.js';

/** A node of a simulation. */
export interface Station {
  readonly name: string;
  readonly node: number;
  readonly id: NodeId;
  readonly place: number;
  readonly isAttacker: boolean;
  /** These change when an attacker that was honest at first starts. */
  overhears: boolean;
  machine: Machine;
  timers: Timers<NodeEvent>;
  /** The first frame is on the air, or waits for its time. */
  readonly queue: { readonly outgoing: Outgoing; readonly ready: number }[];
}
