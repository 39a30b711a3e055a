import {
  defineProtocol,
  entriesOf,
  field,
  type NodeId,
  type NodeTable,
  param,
  payload,
} from '../../../src/model/index.js';
import type { Session } from './session.js';

/** By `flowOf`. */
type ByFlow<V> = Readonly<Record<string, V>>;

export const flowOf = ({ origin, dest }: { origin: NodeId; dest: NodeId }): string => `${origin}>${dest}`;

/** Each can be switched off, to show what it is for. */
const mechanism = (help: string) => param.flag(true, help, { readings: [] });

const ends = { origin: field.node, dest: field.node };

// Every `path` lists the relays only, from the source's side.
export const declared = defineProtocol({
  id: 'hardened',
  summary: 'Signed source routes, signed acknowledgements, and a search that avoids the relays of a failed route',
  source: 'Part of holecheck, from ideas of DSR, Ariadne and ODSBR',
  claim: 'Hands no data to an attacker that has no real way on, and finds a way round one that drops it.',
  rules: [
    'A request records its path, which must end with its sender. The source signs all the rest.',
    'Only the destination replies. It signs the path of the first copy, with the id of the request.',
    'A reply gives a route only if it came back along its path, hop by hop.',
    'Data carries its path and a serial number, signed by the source and by the last hop. Relays hold no routes.',
    'A relay passes on each serial number once. The destination signs an acknowledgement, and a relay an error.',
    'When a route fails, the source discovers again, avoiding each of its relays in turn, and resends.',
    'When no reply comes, the source asks again for a reply that is flooded. If that comes only by another way, its route counts as failed.',
    'When nothing is left to try, it drops its data and pauses.',
  ],
  assumptions: ['Every node has a key pair of its own and knows all public keys.'],
  parameters: {
    signedRequests: mechanism("a request needs its source's signature"),
    namedSenders: mechanism('the sender of a request or of data must be the previous node on its path'),
    signedReplies: mechanism("a reply needs its destination's signature"),
    freshReplies: mechanism('the source takes a reply to its latest request only'),
    retracedReplies: mechanism('a reply gives a route only if each hop got it from the next on its path'),
    floodedReplies: mechanism('after a request without a reply, the source asks for a flooded one'),
    signedData: mechanism("data needs its source's signature"),
    signedDataHops: mechanism('data needs the signature of the previous node on its path'),
    freshData: mechanism('a node takes data only with a higher serial number than the last'),
    signedAcks: mechanism("an acknowledgement needs its destination's signature"),
    signedErrors: mechanism('an error needs the signature of a relay on its path'),
    maxAvoided: param.integer(1, 'how many relays one request may avoid', { max: 8, simulate: 3 }),
    retries: param.integer(0, 'how often a failed search starts over before data is dropped', {
      max: 100,
      simulate: 2,
    }),
    replyWait: param.integer(5, 'how long the source waits for a reply, in units of 100 ms', { min: 1 }),
    ackWait: param.integer(5, 'how long it waits for an acknowledgement', { min: 1 }),
    pause: param.integer(10, 'how long it rests after a failed search', { min: 1 }),
    bufferSize: param.integer(64, 'how many unacknowledged packets it keeps for a destination', { min: 1 }),
  },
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
    route ? [{ dest, next: route.path[0] ?? dest, hops: route.path.length + 1, seq: 0, valid: true }] : [],
  ),
);
