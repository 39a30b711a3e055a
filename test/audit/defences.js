import { aodv, aomdv, param } from '../../src/index.js';

/** Refuses a bid above 50. */
export const capped = aodv
  .extend({ id: 'capped' })
  .provide({ guards: { trustReply: ({ event }) => event.frame.seq <= 50 } });

/** Asks who has sent a frame, and never what it says. */
export const barring = aodv
  .extend({ id: 'barring', context: { barred: {} } })
  .provide({ guards: { listens: ({ context, event, inherited }) => !(event.from in context.barred) && inherited() } });

/** Its only change is to a default of the base. */
export const wiping = aodv.extend({ id: 'wiping', parameters: { wipeTables: param.flag(true, 'forgets its routes') } });

export const touchy = aomdv.extend({ id: 'touchy', blacklists: true }).chart('blame', {
  on: { linkFailure: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.to }) } },
});

/** Only the source and its neighbours refuse a high bid. */
export const shortSighted = aodv.extend({ id: 'short-sighted' }).provide({
  guards: {
    trustReply: ({ context, event: { frame } }) => frame.seq < 50 || (context.routes[frame.origin]?.hops ?? 0) > 1,
  },
});
