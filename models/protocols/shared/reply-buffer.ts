// The parameters, guards and actions with which the source of risaodv or mac-id collects replies and picks one.
import { type FrameOf, field, type NodeId, type NodeTable, param, put, without } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import { type Ballot, vote, winner } from './ballot.js';

type Reply = FrameOf<typeof aodv.types, 'rrep'> & { readonly path?: readonly NodeId[] };

/** Whether data is tied to the chosen reply is a reading of the paper. The rules that tie it are in pinned-paths.ts. */
const dataPath = param.choice(['table', 'pinned'], "data follows the relays' tables, or the path of the chosen reply", {
  literal: { value: 'table', section: 'IV, Fig. 3: a reply holds no path' },
});

const path = field.optional(field.path, (params) => params.dataPath === 'pinned');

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
  aodv
    .extend({
      id,
      parameters: { dataPath, relayRange: relayRange(range), ...parameters },
      frames: { rrep: { fields: { path } }, data: { fields: { path } } },
      thresholds: ({ relayRange }) => (relayRange === 'none' ? [] : [relayRange]),
      context: { ballots: {} as NodeTable<Ballot<Reply>> },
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
        releaseWinner: ({ context, key, raise }) => {
          raise({ type: 'acceptReply', ...winner(context.ballots[key]!) });
          raise({ type: 'waitEnded', dest: key });
        },
      },
    })
    .describe({
      isOwnReply: 'The source collects any reply that names it as origin. If no other comes in time, that one wins.',
      releaseWinner:
        'The source takes the fewest hops if all replies carry the same identifier, and otherwise the lowest sequence number.',
    });

export type ReplyBuffer = ReturnType<typeof withReplyBuffer>;
