// What ns-3 sends and keeps beyond the base. Its routing frames are IP packets, and some of their headers matter.
import { type Frame, field, type NodeId, payload } from '../../../../src/model/index.js';
import type { Core } from '../core.js';
import { flag, requestFlags } from '../features/request-flags.js';

export const NET_DIAMETER = 35;

const perHopFlag = { ...flag, isPerHop: true };
/** A frame of a defence's own making has none, and goes any distance. */
const ipTtl = { ...field.optional(field.number(NET_DIAMETER)), tried: [NET_DIAMETER, 1], isPerHop: true };
const address = { ...field.optional(field.node), tried: [null], isPerHop: true };

/** Each is left out where it is the node that transmits the frame, or the one that it is handed to. */
const addresses = { ipSource: address, ipDest: address };

/** A routing frame that waits for a route, behind `behind` of the data packets for the same node. */
export interface Deferred {
  readonly dest: NodeId;
  readonly frame: Frame;
  readonly isRelayed: boolean;
  readonly behind: number;
}

export const declare = (aodv: Core) =>
  aodv.extend({
    id: 'aodv',
    frames: {
      rreq: { fields: { ...requestFlags, unknownSeq: perHopFlag, ipTtl } },
      rrep: { fields: { ackRequired: perHopFlag, ipTtl, ...addresses } },
      rerr: { fields: addresses },
      rrepAck: { fields: addresses },
      /** ICMP's answer to a frame whose time to live has run out. A forged one changes no table, however far it goes. */
      timeExceeded: { fields: { ipTtl: { ...ipTtl, tried: [1] }, ...addresses } },
      data: { fields: { ipSource: address } },
    },
    context: { deferredFrames: undefined as readonly Deferred[] | undefined },
    events: { frameDeferred: payload<{ dest: NodeId }>(), ownReply: payload<{ dest: NodeId }>() },
  });

export type Declared = ReturnType<typeof declare>;
