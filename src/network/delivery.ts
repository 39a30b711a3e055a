// Who hears a frame, and what a node may learn of its neighbours. The checker and the simulator both follow these rules.

import type { Outgoing } from '../machine/reaction.js';
import type { NodeEvent } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import { nodeId, nodeIndex } from '../model/node-id.js';
import { setOf } from '../model/tables.js';

export const BROADCAST = -2;
/** How many questions about neighbours one step may lead to. */
const MAX_QUESTIONS = 1000;

export interface Addressed {
  /** A node's index, `BROADCAST`, or -1 for an address that no node has. */
  readonly to: number;
  readonly tunnel: boolean;
}

export const addresseeOf = ({ to }: Outgoing): number => (to === undefined ? BROADCAST : nodeIndex(to));

/** The links and the losses, which the checker chooses and the simulator computes. `S` is the state that they act on. */
export interface Channel<S, F> {
  /** Nodes that may be in range of the sender: all of them, or only those that listen to frames for others. */
  around(state: S, frame: F, overhearersOnly: boolean): readonly number[];
  /** Whether the addressee is in range and does not miss the frame. */
  reachesAddressee(state: S, frame: F): boolean;
  handToAddressee(state: S, frame: F): void;
  /** Gives the frame to a node, if that is in range and does not miss it. */
  offer(state: S, frame: F, node: number, isOverheard: boolean): void;
}

/** Returns false for a unicast that misses its addressee, which is a link failure for its sender. */
export function deliver<S, F extends Addressed>(channel: Channel<S, F>, state: S, frame: F): boolean {
  // A tunnel needs no link, loses nothing and cannot be overheard.
  if (frame.tunnel) {
    channel.handToAddressee(state, frame);
    return true;
  }
  const isUnicast = frame.to !== BROADCAST;
  const arrives = isUnicast && channel.reachesAddressee(state, frame);
  if (arrives) channel.handToAddressee(state, frame);
  const others = channel.around(state, frame, isUnicast);
  for (let i = 0; i < others.length; i++)
    if (others[i] !== frame.to) channel.offer(state, frame, others[i]!, isUnicast);
  return arrives || !isUnicast;
}

export interface Neighbourhood {
  isLinked(a: number, b: number): boolean;
  neighboursOf(node: number): readonly number[];
}

/** A node learns its own neighbours and those of a neighbour, and nothing of any other node. */
export function neighboursEvent(links: Neighbourhood, asker: number, address: string, questions: number): NodeEvent {
  if (questions > MAX_QUESTIONS) throw new ModelError('endless-loop', 'it asks about its neighbours without end');
  const node = nodeIndex(address);
  const isKnown = node === asker || (node >= 0 && links.isLinked(asker, node));
  const neighbours = isKnown ? links.neighboursOf(node) : [];
  const common = neighbours.filter((other) => links.isLinked(asker, other));
  return {
    type: 'neighbours',
    node: address,
    neighbours: setOf(neighbours.map(nodeId)),
    common: setOf(common.map(nodeId)),
  };
}
