import { type Frame, type Heard, param, payload, type Request } from '../../src/model/index.js';
import classic from './classic.js';
import { hasRole, isLongRun, lowBid } from './forging.js';

/** The shortest list in which that percentage of entries is a drop. A simulation draws evenly from it. */
function fates(percent: number): ('dropData' | 'playHonest')[] {
  const length = [1, 2, 4, 5, 10, 20, 25, 50, 100].find((each) => (each * percent) % 100 === 0)!;
  return Array.from({ length }, (_, i) => (i < (length * percent) / 100 ? 'dropData' : 'playHonest'));
}

export default classic
  .extend({
    id: 'gray-hole',
    summary: 'Chooses anew for each request whether to lie, and for each packet whether to drop it',
    rules: [
      'On the first copy of each request it follows the protocol, or stores the reverse route and answers as low-seq or as classic.',
      'It drops each data packet, or forwards it if it has a route.',
      'It follows the protocol on other frames. Baits, probes and test packets get the same choices.',
    ],
    parameters: {
      dropRate: param.integer(
        50,
        'the percentage of data that it drops; a check tries both fates unless it is 0 or 100',
        { max: 100 },
      ),
    },
    follows: true,
    events: {
      playHonest: payload<Heard<Frame>>(),
      bidLow: payload<Heard<Request>>(),
      bidHigh: payload<Heard<Request>>(),
      dropData: payload<Heard<Frame>>(),
    },
  })
  .define({
    actions: {
      behave: ({ follow }) => follow(),
      learnReverseRoute: ({ knows, follow }) => follow(undefined, { silently: true, keepsTimers: isLongRun(knows) }),
    },
  })
  .define('request', {
    actions: {
      chooseAnswer: ({ event, choose, raise }) =>
        raise({ ...event, type: choose(['playHonest', 'bidLow', 'bidHigh']) }),
    },
  })
  .define('data', {
    actions: {
      chooseFate: ({ event, params, choose, raise }) => raise({ ...event, type: choose(fates(params.dropRate)) }),
    },
  })
  .define('bidLow', {
    actions: {
      answerLow: ({ knows, params: { hops }, event: { from, frame }, answer, forge }) =>
        forge(answer(frame, { seq: lowBid(knows, frame), hops }), { to: from }),
    },
  })
  .define('bidHigh', {
    actions: { answerHigh: ({ event, run }) => run('answerRequest', { ...event, type: 'request' }) },
  })
  .define('dropData', { actions: { swallowData: ({ event, drop }) => drop(event.frame) } })
  // With no route for a packet it stays quiet, where an honest relay would send an error.
  .tamper(({ knows, event, frame }) => {
    const isOnData = 'frame' in event && event.type === event.frame.type && hasRole(knows, event.frame, 'data');
    return isOnData && hasRole(knows, frame, 'error') ? undefined : frame;
  })
  .chart('blackHole', {
    initial: 'wavering',
    states: {
      wavering: {
        on: {
          request: [{ guard: 'isNewRequest', actions: ['markSeen', 'chooseAnswer'] }, { actions: 'behave' }],
          data: { actions: 'chooseFate' },
          playHonest: { actions: 'behave' },
          bidLow: { actions: ['learnReverseRoute', 'answerLow'] },
          bidHigh: { actions: ['learnReverseRoute', 'answerHigh'] },
          dropData: { actions: 'swallowData' },
          reply: { actions: 'behave' },
          error: { actions: 'behave' },
          other: { actions: 'behave' },
        },
      },
    },
  });
