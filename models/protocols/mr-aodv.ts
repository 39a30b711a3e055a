import { type GuardScope, type NodeId, param, put } from '../../src/model/index.js';
import aodv from './aodv/index.js';
import { seqOf } from './aodv/routes.js';

const declared = aodv.extend({
  id: 'mr-aodv',
  summary: 'Each node blacklists whoever bids above PEAK, a ceiling that grows with the traffic that it has handled',
  source: 'MR-AODV, as described by Khajuria and Kumar 2014 (their reference 7), whose sections are cited',
  claims: [
    { says: 'Isolates a black hole during discovery, with no extra frames.', properties: ['no-capture'] },
    { says: 'Isolates a gray hole in the same way.', attacker: 'gray-hole', properties: ['no-forged-route'] },
  ],
  rules: [
    'Each node counts the requests that it sends or rebroadcasts, and the replies that it receives.',
    "For each reply, PEAK is the sum of both counts and the stored number of the reply's destination.",
    'A bid above PEAK is dropped, and its sender is blacklisted.',
  ],
  parameters: {
    peakForm: param.choice(
      ['sum', 'cumulative'],
      'PEAK is the sum of its three terms, or that added to the last PEAK',
      {
        literal: { value: 'cumulative', section: 'III' },
      },
    ),
    firstPeak: param.integer(0, 'what PEAK starts from, which the paper does not give', { readings: [0, 10] }),
    countSent: param.choice(['all', 'own'], 'whether rebroadcasts count as sent requests', {
      literal: { value: 'all', section: 'III: "sent out"' },
    }),
    countReceived: param.choice(
      ['tested', 'all', 'earlier'],
      'the replies that count: those tested, also those dropped untested, or those tested before this one',
      { literal: { value: 'all', section: 'III: "every received"' } },
    ),
    isolation: param.choice(['full', 'repliesOnly'], 'a blacklisted node is shut out, or only its replies are', {
      literal: { value: 'repliesOnly', section: 'IV, steps 9 to 12' },
    }),
    forwardReplies: param.choice(['ifChanged', 'always'], 'a relay passes on a reply that changed its table, or any', {
      literal: { value: 'always', section: 'IV, step 23' },
    }),
  },
  blacklists: true,
  // The first PEAK: one request and one reply. Later ones rise with numbers that an attacker hears.
  thresholds: ({ firstPeak }) => [firstPeak + 2],
  /** `peak` is the last PEAK where the next one builds on it, and else 0. */
  context: { sent: 0, received: 0, peak: 0 },
});

/** The ceiling for a reply that has come but is not yet counted. */
function peakFor(
  { context, params }: Pick<GuardScope<typeof declared.types>, 'context' | 'params'>,
  dest: NodeId,
): number {
  const received = context.received + (params.countReceived === 'earlier' ? 0 : 1);
  return (context.peak || params.firstPeak) + context.sent + received + seqOf(context.routes, dest);
}

export default declared
  .provide({
    guards: {
      listens: ({ self, params, event, inherited }) =>
        (params.isolation === 'repliesOnly' && event.frame.type !== 'rrep' && event.from !== self) || inherited(),
      // Each reply is tested before it may change a table.
      trustReply: () => false,
    },
    actions: {
      sendRequest: ({ context, set, inherited }) => {
        set({ sent: context.sent + 1 });
        inherited();
      },
      forwardRequest: ({ context, params, set, inherited }) => {
        if (params.countSent === 'all') set({ sent: context.sent + 1 });
        inherited();
      },
      bar: ({ self, context, params, event: { node }, set, inherited }) => {
        if (params.isolation === 'full') inherited();
        else if (node !== self) set({ blacklist: put(context.blacklist, node, true) });
      },
    },
  })
  .define('doubtedReply', {
    guards: { isAbovePeak: (scope) => scope.event.frame.seq > peakFor(scope, scope.event.frame.dest) },
    actions: {
      countReply: ({ context, params, event, set }) => {
        const peak = params.peakForm === 'cumulative' ? peakFor({ context, params }, event.frame.dest) : 0;
        set({ received: context.received + 1, peak });
      },
      blameForBid: ({ event, raise }) => raise({ type: 'blacklist', node: event.from }),
      passReply: ({ event, raise }) => raise({ ...event, type: 'acceptReply' }),
    },
  })
  .define('ignored', {
    guards: { countsUntested: ({ params, event }) => params.countReceived === 'all' && event.frame.type === 'rrep' },
    actions: { countUntested: ({ context, set }) => set({ received: context.received + 1 }) },
  })
  .chart('peak', {
    initial: 'screening',
    states: {
      screening: {
        on: {
          doubtedReply: [
            { guard: 'isAbovePeak', actions: ['countReply', 'blameForBid'] },
            { actions: ['countReply', 'passReply'] },
          ],
          ignored: { guard: 'countsUntested', actions: 'countUntested' },
        },
      },
    },
  });
