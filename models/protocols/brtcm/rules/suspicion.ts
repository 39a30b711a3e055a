// Algorithm 1: hold the replies, and suspect those above the threshold.
import { type NodeId, put, without } from '../../../../src/model/index.js';
import { seqOf } from '../../aodv/routes.js';
import { declared } from '../frames.js';
import { exceeds, NO_BIDS, suspectsAmong, withBid } from '../threshold.js';

const discoveryOf = ({ origin, dest }: { origin: NodeId; dest: NodeId }): string => `${origin}>${dest}`;

export const withSuspicion = declared
  .provide({
    actions: {
      // To release a held reply is only to offer its route.
      noteNeighbour: ({ self, event, inherited }) => {
        if (event.type !== 'acceptReply' || event.frame.origin !== self) inherited();
      },
    },
  })
  .define('doubtedReply', {
    guards: { isOwnReply: ({ self, event }) => event.frame.origin === self },
    actions: {
      holdReply: ({ context: { held }, key, event: { from, frame }, set }) =>
        set({ held: put(held, key, [...(held[key] ?? []), { from, frame }]) }),
      screenReply: ({ context: { relayedBids, routes }, params, event, set, raise }) => {
        const { frame } = event;
        const bids = withBid(relayedBids[discoveryOf(frame)] ?? NO_BIDS, event, params);
        set({ relayedBids: put(relayedBids, discoveryOf(frame), bids) });
        if (!exceeds(frame.seq, bids, seqOf(routes, frame.dest), params)) raise({ ...event, type: 'acceptReply' });
      },
    },
  })
  .define('newRequest', {
    actions: {
      forgetBids: ({ context: { relayedBids }, event, set }) =>
        set({ relayedBids: without(relayedBids, discoveryOf(event.frame)) }),
    },
  })
  .define({
    guards: {
      screensAtRelays: ({ params }) => params.checkAt === 'everyNode',
      isJudged: ({ context, key }) => context.docket.every(({ dest }) => dest !== key),
    },
    actions: {
      listSuspects: ({ context: { held, docket, routes, blacklist }, params, key, set, raise }) => {
        const above = suspectsAmong(held[key] ?? [], seqOf(routes, key), params);
        const suspects = above.filter((suspect) => !(suspect in blacklist));
        set({ docket: [...docket, ...suspects.map((suspect) => ({ suspect, dest: key }))] });
        if (params.blacklistAt === 'suspicion') for (const node of suspects) raise({ type: 'blacklist', node });
      },
      releaseReplies: ({ context: { held, blacklist }, key, set, raise }) => {
        set({ held: without(held, key) });
        for (const reply of held[key] ?? []) if (!(reply.from in blacklist)) raise({ type: 'acceptReply', ...reply });
        raise({ type: 'waitEnded', dest: key });
      },
    },
  });
