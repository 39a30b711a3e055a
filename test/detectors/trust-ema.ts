// A model-written reading of the trust rule in a public ns-3 project's README: watch each packet for 1 s,
// trust = 0.3 * heard/sent + 0.7 * trust, avoid below 0.5. A node that is avoided is never rated again.
import { aodv, type NodeId, type NodeTable, packetKey, param, payload, put, without } from 'holecheck';

const FRESH = { sent: 0, heard: 0, trust: 1 };

export default aodv
  .extend({
    id: 'trust-ema',
    summary: 'Rates each next hop by an exponential average of the share of packets that it was heard to forward',
    parameters: {
      alpha: param.number(0.3, 'the weight of the newest ratio'),
      threshold: param.number(0.5, 'a neighbour below this trust is avoided'),
      expiry: param.integer(10, 'how long a packet is watched, in units of 100 ms', { min: 1 }),
    },
    overhears: true,
    blacklists: true,
    context: { pending: {} as Record<string, NodeId>, ratings: {} as NodeTable<typeof FRESH> },
    events: { watchEnded: payload<{ watched: string; isHeard: boolean }>() },
  })
  .define(['overheard', 'data'], {
    actions: {
      listen: ({ context, event: { from, frame }, raise }) => {
        if (frame.type === 'data' && context.pending[packetKey(frame.packet)] === from)
          raise({ type: 'watchEnded', watched: packetKey(frame.packet), isHeard: true });
      },
    },
  })
  .chart('trust', {
    on: {
      dataLeft: {
        actions: ({ context, params, event: { to, packet }, set, startTimer }) => {
          if (!to || to === packet.dest) return;
          const watched = packetKey(packet);
          set({ pending: put(context.pending, watched, to) });
          startTimer(watched, params.expiry, { type: 'watchEnded', watched, isHeard: false });
        },
      },
      overheard: { actions: 'listen' },
      data: { actions: 'listen' },
      watchEnded: {
        actions: ({ context: { pending, ratings }, params, event: { watched, isHeard }, set, stopTimer, raise }) => {
          const next = pending[watched];
          if (!next) return;
          stopTimer(watched);
          const old = ratings[next] ?? FRESH;
          const [sent, heard] = [old.sent + 1, old.heard + Number(isHeard)];
          const trust = params.alpha * (heard / sent) + (1 - params.alpha) * old.trust;
          set({ pending: without(pending, watched), ratings: put(ratings, next, { sent, heard, trust }) });
          if (trust < params.threshold) raise({ type: 'blacklist', node: next });
        },
      },
    },
  });
