// The paper's claim and rules. In ../shared, reply-buffer.ts has the named guards and actions, and ballot.ts picks the winner.
import { seqOf } from '../aodv/routes.js';
import { RELAY_RANGE, type ReplyBuffer, withReplyBuffer } from '../shared/reply-buffer.js';
import { withNonce } from './frames.js';
import { withRepairs } from './repairs.js';

const declared = withReplyBuffer('risaodv', RELAY_RANGE).extend({
  id: 'risaodv',
  summary:
    'The source collects replies, tells them apart by a random identifier (the nonce), and takes the lowest sequence number',
  source: 'Sundar and Kittur, Random ID based Secure AODV to prevent Black Hole Attack in MANET, 2019',
  claims: [
    { says: 'Prevents a black hole that answers at once with a false short route.', properties: ['no-capture'] },
    {
      says: 'Also prevents one that reuses what it overheard in an earlier discovery.',
      attacker: 'replay',
      set: { when: 'laterRound' },
      rounds: 2,
      properties: ['no-capture'],
    },
  ],
  rules: [
    'Relays never reply from their tables.',
    'The destination answers every copy of a request, with one unguessable nonce for that discovery.',
    'A relay drops a reply whose number is outside a range. It handles every other as usual, and passes it on.',
    'The source holds replies. One timer starts at the first.',
    'If all carry one nonce it takes the fewest hops, and otherwise the lowest number, then the fewest hops.',
    "Data goes hop by hop, by each relay's table.",
  ],
});

/** All rules but the nonce. mac-id has them too. */
export const collectingReplies = (model: ReplyBuffer): ReplyBuffer =>
  model
    .provide({
      guards: {
        mayAnswer: () => false,
        forwardsEveryReply: () => true,
        // The source trusts none, so each comes to its chart as `doubtedReply`.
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
    .describe({ trustReply: 'A relay takes any reply whose sequence number is within a range of its stored one.' })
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

const paper = withNonce(collectingReplies(declared)).stamp('rrep', {
  created: ({ event, secret }) =>
    event.type === 'rreq' || event.type === 'newRequest' ? { nonce: secret(event.frame.origin, event.frame.id) } : {},
});

export default withRepairs(paper);
