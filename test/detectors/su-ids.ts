// A model-written reading of M.-Y. Su, "Prevention of selective black hole attacks on mobile ad hoc networks through intrusion
// detection systems", Computer Communications 34(1), 2011. Only the abstract could be looked up; the table rules are from memory.
import { aodv, field, type NodeId, type NodeSet, type NodeTable, param, put } from 'holecheck';

const routeOf = ({ origin, dest }: { origin: NodeId; dest: NodeId }) => `${origin}>${dest}`;

export default aodv
  .extend({
    id: 'su-ids',
    summary: 'IDS nodes count replies from nodes that never broadcast the request, and flood a Block message',
    parameters: { threshold: param.integer(5, 'the suspicious value at which a node is blocked', { min: 1 }) },
    roles: { ids: { relays: false, simulate: 9 } },
    overhears: true,
    blacklists: true,
    authenticatesSenders: true,
    context: { rq: {} as Record<string, NodeSet>, sn: {} as NodeTable<number> },
    frames: { block: { certifiedBy: 'ids', fields: { suspect: field.node } } },
  })
  .provide({ guards: { mayAnswer: () => false } })
  .chart(
    'abm',
    {
      on: {
        rreq: {
          actions: ({ context: { rq }, event: { from, frame }, set }) =>
            set({ rq: put(rq, routeOf(frame), put(rq[routeOf(frame)] ?? {}, from, true)) }),
        },
        overheard: {
          actions: ({ context: { rq, sn }, params, event: { from, frame }, set, raise, broadcast }) => {
            if (frame.type !== 'rrep' || from === frame.dest) return;
            if (!rq[routeOf(frame)] || rq[routeOf(frame)]![from]) return;
            const value = (sn[from] ?? 0) + 1;
            set({ sn: put(sn, from, value) });
            if (value < params.threshold) return;
            raise({ type: 'blacklist', node: from });
            broadcast({ type: 'block', suspect: from });
          },
        },
        newRound: { actions: ({ set }) => set({ rq: {} }) },
      },
    },
    { role: 'ids' },
  )
  .chart('blocks', {
    on: {
      block: {
        actions: ({ self, context, event: { frame }, plays, raise, relay }) => {
          if (frame.suspect === self || context.blacklist[frame.suspect]) return;
          raise({ type: 'blacklist', node: frame.suspect });
          if (plays(self, 'ids')) relay(frame);
        },
      },
    },
  });
