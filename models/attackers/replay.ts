import { type Frame, type Knowledge, type NodeId, param, put, type Reply, same } from '../../src/model/index.js';
import classic from './classic.js';
import { fieldsOfKind, fill, hasRole, highBid, recent } from './forging.js';

type Fields = Readonly<Record<string, unknown>>;
/** By the type of the reply and its destination. */
type Kept = Readonly<Record<string, Fields>>;

/** A request that it has yet to answer. In `copy` mode, `lie` is the reply that the kept values will go into. */
interface Owed {
  readonly to: NodeId;
  readonly topic: string;
  readonly lie?: Frame;
}

const topicOf = (type: string, dest: NodeId): string => `${type}:${dest}`;

/** What no relay changes in a reply, by which it knows its own when they come back with more hops. */
function markOf(knows: Knowledge, reply: Frame): Fields {
  const lasting = fieldsOfKind(knows, reply.type, 'id', 'secret');
  return fill(['type', 'origin', 'dest', 'seq', ...lasting], (name) => reply[name]);
}

export default classic
  .extend({
    id: 'replay',
    summary: 'Overhears honest replies and uses them to answer requests',
    rules: [
      'Overhears, and keeps the last honest reply that it heard for each destination.',
      'Answers each request at most once, to the sender of the first copy.',
      'With when=sameRound it answers on first holding both the request and a reply of this round; with laterRound at once, but only with a reply from an earlier round.',
      'With mode=resend it sends the kept reply unchanged; with copy, the reply of classic with the kept secrets, signatures and hashes.',
      'Forwards nothing and drops all data.',
    ],
    parameters: {
      when: param.choice(['sameRound', 'laterRound'], 'the round from which it takes the reply'),
      mode: param.choice(['resend', 'copy'], 'sends the kept reply as it is, or copies its secrets into a forged one'),
    },
    overhears: true,
    context: {
      thisRound: {} as Kept,
      earlierRounds: {} as Kept,
      owed: [] as readonly Owed[],
      sent: [] as readonly { readonly mark: Fields; readonly hops: number }[],
    },
  })
  .define(['reply', 'overheard'], {
    guards: {
      isHonestReply: ({ self, knows, context, event: { from, frame } }) =>
        hasRole(knows, frame, 'reply') &&
        from !== self &&
        !(from in knows.partners) &&
        !context.sent.some(({ mark, hops }) => (frame as Reply).hops > hops && same(mark, markOf(knows, frame))),
    },
    actions: {
      keepReply: ({ knows, context, params, event: { frame }, set }) => {
        const tokens = fieldsOfKind(knows, frame.type, 'secret', 'signature', 'hash', 'proof');
        const kept = params.mode === 'resend' ? frame : fill(tokens, (name) => frame[name]);
        set({ thisRound: put(context.thisRound, topicOf(frame.type, (frame as Reply).dest), kept) });
      },
    },
  })
  .define('request', {
    actions: {
      noteRequest: ({ knows, context, params: { mode, when, boost, hops }, event: { from, frame }, answer, set }) => {
        const topic = topicOf(knows.frames[frame.type]!.answer!, frame.dest);
        if (when === 'laterRound' && !(topic in context.earlierRounds)) return;
        const lie = mode === 'copy' ? answer(frame, { seq: highBid(frame, boost), hops }) : undefined;
        set({ owed: [...recent(knows, context.owed), { to: from, topic, lie }] });
      },
    },
  })
  .define({
    actions: {
      answerFromMemory: ({ knows, context, params, set, forge }) => {
        const kept = params.when === 'sameRound' ? context.thisRound : context.earlierRounds;
        const sent = [...recent(knows, context.sent)];
        for (const { to, topic, lie } of context.owed.filter(({ topic }) => topic in kept)) {
          const reply = { ...lie, ...kept[topic] } as Reply;
          forge(reply, { to });
          sent.push({ mark: markOf(knows, reply), hops: reply.hops });
        }
        set({ sent, owed: context.owed.filter(({ topic }) => !(topic in kept)) });
      },
      ageReplies: ({ context: { thisRound, earlierRounds }, params, set }) =>
        set({
          earlierRounds: params.when === 'laterRound' ? { ...earlierRounds, ...thisRound } : {},
          thisRound: {},
          owed: [],
          sent: [],
        }),
    },
  })
  .chart('blackHole', {
    initial: 'listening',
    states: {
      listening: {
        on: {
          request: { guard: 'isNewRequest', actions: ['markSeen', 'noteRequest', 'answerFromMemory'] },
          reply: { guard: 'isHonestReply', actions: ['keepReply', 'answerFromMemory'] },
          overheard: { guard: 'isHonestReply', actions: ['keepReply', 'answerFromMemory'] },
          data: { actions: 'swallow' },
          newRound: { actions: 'ageReplies' },
        },
      },
    },
  });
