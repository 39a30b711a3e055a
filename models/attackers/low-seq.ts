import { defineAttacker, param, requestKey } from '../../src/model/index.js';
import { lowBid, remember } from './forging.js';

export default defineAttacker({
  id: 'low-seq',
  summary: 'A black hole that bids the lowest number that the source would accept',
  rules: [
    'Answers the first copy of each request with the requested number, or 1.',
    'Forwards nothing and drops all data.',
  ],
  parameters: { hops: param.integer(0, 'the hop count that it claims', { max: 255 }) },
  context: { seen: {} as Readonly<Record<string, true>> },
})
  .define('request', {
    guards: {
      isNewRequest: ({ self, context, event: { frame } }) =>
        frame.origin !== self && !(requestKey(frame) in context.seen),
    },
    actions: {
      markSeen: ({ knows, context, event, set }) =>
        set({ seen: remember(knows, context.seen, requestKey(event.frame), true) }),
      answerRequest: ({ knows, params, event: { from, frame }, answer, forge }) =>
        forge(answer(frame, { seq: lowBid(knows, frame), hops: params.hops }), { to: from }),
    },
  })
  .define('data', { actions: { swallow: ({ event, drop }) => drop(event.frame) } })
  .chart('blackHole', {
    initial: 'lurking',
    states: {
      lurking: {
        on: {
          request: { guard: 'isNewRequest', actions: ['markSeen', 'answerRequest'] },
          data: { actions: 'swallow' },
        },
      },
    },
  });
