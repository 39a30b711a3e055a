// What the nodes send and keep.

import { defineProtocol, entriesOf, field, type NodeId, type NodeTable, payload } from '../../../src/model/index.js';
import { parameters } from './parameters.js';
import type { Session } from './session.js';

/** By `flowOf`. */
type ByFlow<V> = Readonly<Record<string, V>>;

export const flowOf = ({ origin, dest }: { origin: NodeId; dest: NodeId }): string => `${origin}>${dest}`;

const ends = { origin: field.node, dest: field.node };

// Every `path` lists the relays only, from the source's side.
export const declared = defineProtocol({
  id: 'hardened',
  parameters,
  frames: {
    rreq: {
      role: 'request',
      answer: 'rrep',
      fields: {
        ...ends,
        id: field.id,
        avoid: field.nodes,
        flood: field.flag,
        path: field.path,
        signature: field.signature({ except: ['path'] }),
      },
    },
    rrep: {
      role: 'reply',
      fields: {
        ...ends,
        id: field.id,
        flood: field.flag,
        path: field.path,
        /** This copy of a flooded reply has left its path. */
        astray: field.flag,
        signature: field.signature({ except: ['astray'] }),
      },
    },
    data: {
      fields: {
        packet: field.packet,
        serial: field.id,
        path: field.path,
        signature: field.signature({ except: ['hopSignature'] }),
        hopSignature: field.signature(),
      },
    },
    ack: { fields: { ...ends, serial: field.id, path: field.path, signature: field.signature() } },
    rerr: { role: 'error', fields: { ...ends, serial: field.id, path: field.path, signature: field.signature() } },
  },
  context: {
    /** As a source: its counters, which never go back, and its work for each destination. */
    requestId: 0,
    serial: 0,
    sessions: {} as NodeTable<Session>,
    /** For others: the last discovery, and the last data. */
    asked: {} as ByFlow<{ readonly id: number; readonly reply?: 'astray' | 'retraced' }>,
    carried: {} as ByFlow<{ readonly serial: number; readonly path: readonly NodeId[] }>,
  },
  events: {
    /** The route in use has lost a link, or a relay on it says so. */
    routeBroke: payload<{ dest: NodeId }>(),
  },
  timerUnitMs: 100,
}).view('routes', ({ context }) =>
  entriesOf(context.sessions).flatMap(([dest, { route }]) =>
    route
      ? [{ dest, next: route.path[0] ?? dest, hops: route.path.length + 1, seq: 0, valid: true, path: route.path }]
      : [],
  ),
);
