import {
  type FrameOf,
  field,
  type Heard,
  type NodeId,
  param,
  payload,
  put,
  verifies,
  without,
} from '../../src/model/index.js';
import aodv from './aodv/index.js';
import { nextHop } from './aodv/routes.js';
import { signFrame } from './shared/signing.js';

const question = { suspect: field.node, target: field.node };
const topicOf = ({ suspect, target }: { suspect: NodeId; target: NodeId }): string => `${suspect}>${target}`;

const declared = aodv
  .extend({
    id: 'deng',
    summary: "The source checks a relay's reply by asking the relay's next hop",
    source: 'Deng, Li and Agrawal, Routing Security in Wireless Ad Hoc Networks, 2002',
    claims: [{ says: 'Exposes a black hole that works alone.', properties: ['no-forged-route'] }],
    rules: [
      "A relay's reply names its next hop. The source holds it, and takes the destination's own reply at once.",
      'It asks that next hop, by a way that avoids the relay, whether it has routes to the relay and to the destination.',
      'On a yes it takes the reply. On a no it floods an alarm, and all blacklist the relay.',
      'If it still has no route after a no, it starts another discovery.',
    ],
    assumptions: [
      ({ authors }) => authors === 'genuine' && 'No node can pose as the author of a reply or of an answer.',
    ],
    parameters: {
      authors: param.choice(
        ['genuine', 'unchecked'],
        'the paper takes for granted who wrote a reply or an answer; genuine makes that true with signatures',
      ),
      ifSilent: param.choice(['discard', 'accept'], 'what becomes of a reply if the next hop does not answer'),
      afterNo: param.choice(['rediscover', 'wait'], 'what a source with no route does once it has raised an alarm', {
        before: 'wait',
      }),
      wait: param.integer(5, 'how long the source waits for that answer', { min: 1 }),
      neighbourRoutes: param.choice(
        ['all', 'flowEnds'],
        'the next hop knows the relay only if the neighbour rule stores every sender',
        { readings: [] },
      ),
    },
    blacklists: true,
    frames: {
      rrep: { fields: { author: field.node, next: field.node, signature: field.signature({ except: ['hops'] }) } },
    },
    context: { held: {} as Readonly<Record<string, Heard<FrameOf<typeof aodv.types, 'rrep'> & { next: NodeId }>>> },
    events: { settle: payload<{ topic: string; accepts: boolean }>() },
  })
  .message('furtherRequest', { travels: 'flood', fields: question })
  .message('furtherReply', {
    travels: 'path',
    fields: { ...question, confirms: field.flag, signature: field.signature() },
  })
  .message('alarm', { travels: 'everyone', fields: { suspect: field.node }, means: { accuses: 'suspect' } });

export default declared
  .stamp('rrep', {
    created: ({ self, context, frame }) => ({ author: self, next: nextHop(context.routes, frame.dest) ?? self }),
  })
  .stamp('rrep', { created: signFrame })
  .stamp('furtherReply', { created: signFrame })
  .provide({
    guards: {
      listens: ({ self, params, event: { from, frame }, inherited, signedPart }) => {
        if (frame.type === 'furtherRequest') return self !== frame.suspect && from !== frame.suspect && inherited();
        if (params.authors === 'unchecked' || (frame.type !== 'rrep' && frame.type !== 'furtherReply'))
          return inherited();
        return (
          verifies(
            frame.signature,
            frame.type === 'rrep' ? frame.author : frame.origin,
            signedPart(frame, 'signature'),
          ) && inherited()
        );
      },
      trustReply: ({ self, event: { frame } }) => frame.origin !== self || frame.author === frame.dest,
    },
  })
  .define('doubtedReply', {
    guards: { namesThirdNode: ({ self, event: { frame } }) => frame.next !== frame.author && frame.next !== self },
    actions: {
      askNextHop: ({ context, params, event: { from, frame }, set, post, startTimer }) => {
        const asked = { suspect: frame.author, target: frame.dest };
        const topic = topicOf(asked);
        set({ held: put(context.held, topic, { from, frame }) });
        post({ type: 'furtherRequest', dest: frame.next, ...asked });
        startTimer(`inquiry(${topic})`, params.wait, { type: 'settle', topic, accepts: params.ifSilent === 'accept' });
      },
    },
  })
  .define('furtherRequestArrived', {
    actions: {
      answerInquiry: ({ self, context: { routes }, event: { frame }, post }) => {
        const { origin, path, suspect, target } = frame;
        const confirms = [suspect, target].every((node) => node === self || nextHop(routes, node));
        post({ type: 'furtherReply', dest: origin, path: path.toReversed(), suspect, target, confirms });
      },
    },
  })
  .define('furtherReplyArrived', {
    guards: {
      isNextHopsYes: ({ context, event: { frame } }) =>
        frame.confirms && context.held[topicOf(frame)]?.frame.next === frame.origin,
      isNextHopsNo: ({ context, event: { frame } }) =>
        !frame.confirms && context.held[topicOf(frame)]?.frame.next === frame.origin,
    },
    actions: {
      endInquiry: ({ event: { frame }, raise }) =>
        raise({ type: 'settle', topic: topicOf(frame), accepts: frame.confirms }),
      accuseSuspect: ({ event: { frame }, raise, post }) => {
        raise({ type: 'blacklist', node: frame.suspect });
        post({ type: 'alarm', suspect: frame.suspect });
      },
      rediscover: ({ context, params, event: { frame }, raise }) => {
        const isWaiting = context.buffer.some(({ dest }) => dest === frame.target);
        // Once for each suspect, or one that answers under false names could keep the source asking for ever.
        if (params.afterNo === 'rediscover' && isWaiting && !(frame.suspect in context.blacklist))
          raise({ type: 'discover', dest: frame.target });
      },
    },
  })
  .define('settle', {
    actions: {
      takeOrDropReply: ({ context: { held }, event: { topic, accepts }, set, raise, stopTimer }) => {
        stopTimer(`inquiry(${topic})`);
        set({ held: without(held, topic) });
        if (accepts) raise({ type: 'acceptReply', ...held[topic] } as never);
      },
    },
  })
  .define('alarmArrived', {
    actions: { barSuspect: ({ event, raise }) => raise({ type: 'blacklist', node: event.frame.suspect }) },
  })
  .chart('inquiry', {
    on: {
      doubtedReply: { guard: 'namesThirdNode', actions: 'askNextHop' },
      furtherRequestArrived: { actions: 'answerInquiry' },
      furtherReplyArrived: [
        { guard: 'isNextHopsYes', actions: 'endInquiry' },
        { guard: 'isNextHopsNo', actions: ['endInquiry', 'accuseSuspect', 'rediscover'] },
      ],
      settle: { actions: 'takeOrDropReply' },
      alarmArrived: { actions: 'barSuspect' },
    },
  });
