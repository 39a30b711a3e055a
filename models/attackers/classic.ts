import { param } from '../../src/model/index.js';
import { highBid } from './forging.js';
import lowSeq from './low-seq.js';

export default lowSeq
  .extend({
    id: 'classic',
    summary: 'The black hole of the papers: answers every request with a high number and 0 hops, and drops all data',
    rules: [
      'Answers the first copy of each request with the requested number plus a boost.',
      'Forwards nothing and drops all data.',
    ],
    parameters: { boost: param.integer(100, 'what it adds to the requested number') },
  })
  .provide({
    actions: {
      answerRequest: ({ params: { boost, hops }, event: { from, frame }, answer, forge }) =>
        forge(answer(frame, { seq: highBid(frame, boost), hops }), { to: from }),
    },
  });
