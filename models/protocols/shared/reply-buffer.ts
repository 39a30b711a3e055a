// What risaodv and mac-id share: the source collects replies and picks one. Each adds its own identifier.
import { type FrameOf, type NodeTable, param, put, without } from '../../../src/model/index.js';
import { seqOf } from '../aodv/routes.js';
import { type Ballot, vote, winner } from './ballot.js';
import { withPinnedPaths } from './repairs.js';

type Reply = FrameOf<ReturnType<typeof withPinnedPaths>['types'], 'rrep'>;

const parameters = {
  destAnswers: param.choice(['everyCopy', 'firstCopy'], 'which copies of a request the destination answers', {
    literal: { value: 'everyCopy', section: 'IV, step 4' },
  }),
  lowestOf: param.choice(
    ['replies', 'nonceGroup'],
    'the lowest bid wins itself, or for the replies with its identifier',
    {
      literal: { value: 'nonceGroup', section: 'IV, steps 5 and 8' },
    },
  ),
  tieBreak: param.choice(['earliest', 'latest'], 'which of two equal replies wins', {
    literal: { value: 'earliest', section: 'IV, steps 7 and 8: ties are not mentioned' },
  }),
  lateReplies: param.choice(['drop', 'offer'], 'what the source does with a reply after its timer', {
    literal: { value: 'drop', section: 'IV: the source listens while its timer runs' },
  }),
};

/** The paper leaves the range to whoever deploys it. This one turns away the bid of `classic`, and no honest number. */
export const RELAY_RANGE = 50;

const relayRange = (range: number | 'none') =>
  param.limit(range, 'a relay drops a bid that is more than this above its stored number', {
    ...(range !== 'none' && { literal: { value: range, section: 'IV, last paragraph, which gives no figure' } }),
    readings: ['none', RELAY_RANGE],
    before: 'none',
  });

export const withReplyBuffer = (id: string, range: number | 'none') =>
  withPinnedPaths(id)
    .extend({
      id,
      parameters: { relayRange: relayRange(range), ...parameters },
      thresholds: ({ relayRange }) => (relayRange === 'none' ? [] : [relayRange]),
      context: { ballots: {} as NodeTable<Ballot<Reply>> },
    })
    .provide({
      guards: {
        mayAnswer: () => false,
        forwardsEveryReply: () => true,
        trustReply: ({ self, context, params: { relayRange }, event: { frame } }) =>
          frame.origin !== self &&
          (relayRange === 'none' || frame.seq <= seqOf(context.routes, frame.dest) + relayRange),
      },
      actions: {
        handleDuplicate: ({ params, check, run }) => {
          if (params.destAnswers === 'firstCopy' || !check('isDestination')) return;
          run('raiseOwnNumber');
          run('answerAsDestination');
        },
        answerAsDestination: ({ self, context, event: { from, frame }, unicast }) =>
          unicast(from, { type: 'rrep', origin: frame.origin, dest: self, seq: context.seq, hops: 0 }),
      },
    })
    .define('doubtedReply', {
      guards: {
        isOwnReply: ({ self, event }) => event.frame.origin === self,
        takesLateReply: ({ self, params, event }) => event.frame.origin === self && params.lateReplies === 'offer',
      },
      actions: {
        holdReply: ({ context: { ballots }, params, key, event: { from, frame }, set }) => {
          set({ ballots: put(ballots, key, vote(ballots[key], { from, frame }, params)) });
        },
        offerLateReply: ({ event, raise }) => raise({ ...event, type: 'acceptReply' }),
      },
    })
    .define({
      actions: {
        forgetReplies: ({ context, key, set }) => set({ ballots: without(context.ballots, key) }),
        releaseWinner: ({ context: { ballots, pinned }, key, set, raise }) => {
          const best = winner(ballots[key]!);
          if (best.frame.path) set({ pinned: put(pinned, key, best.frame.path) });
          raise({ type: 'acceptReply', ...best });
          raise({ type: 'waitEnded', dest: key });
        },
      },
    })
    .chart('replyBuffer', {
      per: { discover: ({ dest }) => dest, doubtedReply: ({ frame }) => frame.dest },
      initial: 'idle',
      on: { discover: { target: '.waiting', actions: 'forgetReplies' } },
      states: {
        idle: { on: { doubtedReply: { guard: 'takesLateReply', actions: 'offerLateReply' } } },
        waiting: {
          on: { doubtedReply: { guard: 'isOwnReply', target: 'collecting', actions: 'holdReply' }, newRound: 'idle' },
        },
        collecting: {
          on: { doubtedReply: { guard: 'isOwnReply', actions: 'holdReply' } },
          after: { 1: { target: 'idle', actions: ['releaseWinner', 'forgetReplies'] } },
        },
      },
    });
