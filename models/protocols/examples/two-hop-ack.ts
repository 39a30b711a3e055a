// Acknowledgements from two hops on: each node learns whether its next hop has passed a packet on.
import { field, type NodeId, param, payload, put, verifies } from '../../../src/model/index.js';
import dsr from '../dsr/index.js';

const signed = { signature: field.signature() };
const waitFor = (node: NodeId, source: NodeId, dest: NodeId, id: number) => `ack(${node},${source}>${dest}#${id})`;

export default dsr
  .extend({
    id: 'two-hop-ack',
    summary: 'An example: a link is blacklisted if the node at its far end does not acknowledge data',
    claims: [
      {
        says: 'A source learns of the link at which its packets vanish, and finds a route without it.',
        attacker: 'dropper',
        properties: ['recovery'],
      },
    ],
    rules: [
      'A node that receives data sends a signed acknowledgement two hops back.',
      'A node that misses enough of them blacklists the link beyond its next hop, and tells the source.',
    ],
    parameters: { strikes: param.integer(2, 'the missing acknowledgements that condemn a link', { min: 1 }) },
    properties: ['bounded-loss', 'recovery'],
    concedes: ['no-capture', 'no-forged-route', 'delivery', 'detection', 'hop-integrity'],
    blacklists: true,
    timerUnitMs: 500,
    context: { misses: {} as Record<string, number> },
    events: { missed: payload<{ near: NodeId; far: NodeId; back: readonly NodeId[] }>() },
  })
  .message('ack', { travels: 'path', fields: { source: field.node, target: field.node, id: field.id, ...signed } })
  .message('report', { travels: 'path', fields: { near: field.node, far: field.node, ...signed } })
  .stamp('ack', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .stamp('report', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .define(['ackArrived', 'reportArrived'], {
    guards: {
      isGenuine: ({ event: { frame }, signedPart }) =>
        verifies(frame.signature, frame.origin, signedPart(frame, 'signature')),
    },
  })
  .chart('acks', {
    on: {
      dataLeft: {
        actions: ({ self, event: { frame, packet }, startTimer }) => {
          const line = frame.type === 'data' ? [packet.origin, ...frame.path, packet.dest] : [];
          const at = line.indexOf(self);
          const [near, far, back] = [line[at + 1]!, line[at + 2], line.slice(0, at).reverse()];
          if (far)
            startTimer(waitFor(far, packet.origin, packet.dest, packet.id), 1, { type: 'missed', near, far, back });
        },
      },
      data: {
        actions: ({ self, event: { frame }, post }) => {
          const { origin, dest, id } = frame.packet;
          const line = [origin, ...frame.path, dest];
          const at = line.indexOf(self);
          if (at >= 2)
            post({ type: 'ack', dest: line[at - 2], path: [line[at - 1]!], source: origin, target: dest, id });
        },
      },
      ackArrived: {
        guard: 'isGenuine',
        actions: ({ event: { frame }, stopTimer }) =>
          stopTimer(waitFor(frame.origin, frame.source, frame.target, frame.id)),
      },
      missed: {
        actions: ({ context: { misses }, params, event: { near, far, back }, set, raise, post }) => {
          const count = Math.min((misses[`${near}-${far}`] ?? 0) + 1, params.strikes);
          set({ misses: put(misses, `${near}-${far}`, count) });
          if (count < params.strikes) return;
          raise({ type: 'blacklistLink', ends: [near, far] });
          if (back.length > 0) post({ type: 'report', dest: back.at(-1), path: back.slice(0, -1), near, far });
        },
      },
      reportArrived: {
        guard: 'isGenuine',
        actions: ({ event: { frame }, raise }) => raise({ type: 'blacklistLink', ends: [frame.near, frame.far] }),
      },
    },
  });
