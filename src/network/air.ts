// What a frame becomes on the air, for every engine and for the simulator.

import type { Outgoing } from '../machine/reaction.js';
import type { NodeEvent } from '../model/definition.js';
import { type Frame, type FrameDeclarations, packetFields } from '../model/fields.js';
import type { NodeId } from '../model/node-id.js';
import { put } from '../model/tables.js';
import type { OpenPacket } from '../model/tokens.js';

export interface OnAir {
  /** For its addressee, or for every neighbour if it is a broadcast. */
  readonly heard: NodeEvent;
  /** The data in it, each with the sender added to its trail. */
  readonly packets: readonly OpenPacket[];
}

export function putOnAir(frames: FrameDeclarations, sender: NodeId, outgoing: Outgoing): OnAir {
  let { frame } = outgoing;
  const packets: OpenPacket[] = [];
  for (const name of packetFields(frames[frame.type]!, frame)) {
    const before = frame[name] as OpenPacket;
    const packet = { ...before };
    packet.trail = put(before.trail, sender, true);
    packets.push(packet);
    frame = put<string, unknown>(frame, name, packet) as Frame;
  }
  return { heard: heardEvent(sender, outgoing, frame), packets };
}

/** `frame` is as it arrives. */
function heardEvent(sender: NodeId, { as, tunnel }: Outgoing, frame: Frame): NodeEvent {
  const type = tunnel ? 'tunnelled' : frame.type;
  // The mark is for the receiver's link layer. No machine sees it.
  return as ? { type, from: as, frame, hasFalseSender: true } : { type, from: sender, frame };
}

export function overheardEvent({ heard }: OnAir, { to }: Outgoing): NodeEvent {
  return { ...heard, type: 'overheard', to };
}

export function linkFailureEvent(sender: NodeId, { frame, to }: Outgoing): NodeEvent {
  return { type: 'linkFailure', from: sender, frame, to };
}
