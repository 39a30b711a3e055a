import { type FrameOf, type Heard, type NodeTable, param, put, without } from '../../src/model/index.js';
import aodv from './aodv/index.js';

export default aodv
  .extend({
    id: 'ignore-first',
    summary: 'The source discards the first reply of each discovery',
    source:
      'Jain and Tokekar, Mitigating the Effects of Black hole Attacks on AODV Routing Protocol in Mobile Ad Hoc Networks, 2015, as described by Sundar and Kittur 2019, whose sections are cited',
    claims: [{ says: 'A black hole answers fastest, so the second reply is safe.', properties: ['no-capture'] }],
    rules: [
      'The source holds the first reply of each discovery, and starts a timer.',
      'A later reply stops the timer, discards the held one, and is handled as usual.',
      'If the timer fires, the held reply is used.',
    ],
    parameters: {
      loneReply: param.choice(['useAfterWait', 'discard'], 'what becomes of the first reply if no second one comes', {
        literal: { value: 'discard', section: 'III.D' },
      }),
    },
    context: { firstReplies: {} as NodeTable<Heard<FrameOf<typeof aodv.types, 'rrep'>>> },
  })
  .provide({ guards: { trustReply: ({ self, event }) => event.frame.origin !== self } })
  .define('doubtedReply', {
    guards: { discardsAtOnce: ({ params }) => params.loneReply === 'discard' },
    actions: {
      holdReply: ({ context, key, event: { from, frame }, set }) =>
        set({ firstReplies: put(context.firstReplies, key, { from, frame }) }),
      useReply: ({ event, raise }) => raise({ ...event, type: 'acceptReply' }),
    },
  })
  .define({
    actions: {
      forgetReply: ({ context, key, set }) => set({ firstReplies: without(context.firstReplies, key) }),
      releaseReply: ({ context, key, raise }) => {
        raise({ type: 'acceptReply', ...context.firstReplies[key]! });
        raise({ type: 'waitEnded', dest: key });
      },
    },
  })
  .chart('firstReply', {
    per: { discover: ({ dest }) => dest, doubtedReply: ({ frame }) => frame.dest },
    initial: 'trusting',
    on: { discover: { target: '.awaitingFirst', actions: 'forgetReply' } },
    states: {
      trusting: { on: { doubtedReply: { actions: 'useReply' } } },
      awaitingFirst: {
        on: {
          doubtedReply: [
            { guard: 'discardsAtOnce', target: 'trusting' },
            { target: 'awaitingSecond', actions: 'holdReply' },
          ],
          newRound: 'trusting',
        },
      },
      awaitingSecond: {
        on: { doubtedReply: { target: 'trusting', actions: ['useReply', 'forgetReply'] } },
        after: { 1: { target: 'trusting', actions: ['releaseReply', 'forgetReply'] } },
      },
    },
  });
