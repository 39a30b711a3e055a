import {
  entriesOf,
  field,
  type GuardScope,
  mapTable,
  type NodeId,
  param,
  payload,
  put,
  UNCOUNTED,
  verifies,
  without,
} from '../../src/model/index.js';
import {
  FIRST_ROUND,
  freshFields,
  inNextRound,
  isFresh,
  stampOf,
  withHeard,
  withNextSerial,
} from './shared/fresh-errors.js';
import { neighbourCheck, onDemand } from './shared/on-demand.js';

/** The creator's signature, and around it that of the node which sent this copy. */
const signatures = { signature: field.signature({ except: ['hopSignature'] }), hopSignature: field.signature() };

type Ends = { readonly origin: NodeId; readonly dest: NodeId };
const pairOf = ({ origin, dest }: Ends): string => `${origin}>${dest}`;
const discoveryOf = (frame: Ends & { id: number }): string => `${pairOf(frame)}#${frame.id}`;

const declared = onDemand.extend({
  id: 'aran',
  summary: 'The creator signs each request and reply, and each relay signs them in place of the relay before',
  source: 'Sanzgiri, Dahill, Levine, Shields and Belding-Royer, A Secure Routing Protocol for Ad Hoc Networks, 2002',
  claims: [
    {
      says: 'Authenticates every hop of a route, with no hop count or sequence number to lie about.',
      attacker: 'general',
      set: { budget: 1, about: 'flows', pathLength: 2 },
      properties: ['route-validity', 'no-forged-route'],
    },
  ],
  rules: [
    'A receiver checks both signatures, and takes the outer signer as the previous hop.',
    'Each node handles the first copy of a request. Only the destination replies.',
    'The reply retraces that way. Each node takes only the first reply to a request that it has passed on.',
    'A route is for one source and destination, since no sequence number could rank the routes of two sources.',
    'A node that cannot forward data signs an error. Its neighbours drop their routes over it, and sign errors in turn.',
    'An error carries a nonce and a time stamp, so it counts once.',
  ],
  assumptions: [
    'Each node has one key pair, and knows every public key.',
    ({ errors }) => errors === 'replayable' && 'Errors carry no nonce and no time stamp.',
  ],
  parameters: {
    neighbourCheck: neighbourCheck(true),
    errors: param.choice(
      ['fresh', 'replayable'],
      'a signed error counts once and in its own round, or whenever it is heard',
      { before: 'replayable', readings: [] },
    ),
  },
  frames: {
    rreq: { fields: signatures },
    rrep: { fields: signatures },
    rerr: { role: 'error', fields: { dest: field.node, signature: field.signature() } },
  },
  events: { routeLost: payload<{ dest: NodeId }>() },
  context: {
    /** For each discovery that awaits its reply: the previous hop. */
    back: {} as Readonly<Record<string, NodeId>>,
    /** The routes of other sources. */
    onward: {} as Readonly<Record<string, Ends & { readonly next: NodeId }>>,
  },
});

type Signing = Pick<GuardScope<typeof declared.types>, 'sign' | 'signedPart'> & { frame: { type: string } };
const signInner = ({ frame, sign, signedPart }: Signing) => ({ signature: sign(signedPart(frame, 'signature')) });
const signOuter = ({ frame, sign, signedPart }: Signing) => ({ hopSignature: sign(signedPart(frame, 'hopSignature')) });

const signed = declared
  .view('routes', ({ self, context: { routes, onward } }) =>
    [...entriesOf(routes).map(([dest, { next }]) => ({ origin: self, dest, next })), ...Object.values(onward)].map(
      (route) => ({ ...route, hops: UNCOUNTED, seq: 0, valid: true }),
    ),
  )
  .stamp('rreq', { created: signInner })
  .stamp('rrep', { created: signInner })
  .stamp('rreq', { created: signOuter, relayed: signOuter })
  .stamp('rrep', { created: signOuter, relayed: signOuter })
  .provide({
    guards: {
      listens: ({ event: { from, frame }, signedPart }) => {
        if (frame.type === 'data') return true;
        const creator = frame.type === 'rreq' ? frame.origin : frame.type === 'rrep' ? frame.dest : from;
        if (!verifies(frame.signature, creator, signedPart(frame, 'signature'))) return false;
        return frame.type === 'rerr' || verifies(frame.hopSignature, from, signedPart(frame, 'hopSignature'));
      },
    },
  })
  .define('rrep', {
    guards: {
      isAwaited: ({ context, event, check }) => check('answersOwnRequest') || discoveryOf(event.frame) in context.back,
    },
  })
  .define(['rreq', 'rrep'], {
    actions: {
      checkSender: ({ event, raise }) =>
        raise({
          type: 'ifNeighbours',
          nodes: [event.from],
          event: { ...event, type: event.type === 'rreq' ? 'newRequest' : 'acceptReply' },
        }),
    },
  })
  .define('newRequest', {
    actions: {
      answer: ({ event: { from, frame }, unicast }) =>
        unicast(from, { type: 'rrep', origin: frame.origin, dest: frame.dest, id: frame.id }),
      forwardRequest: ({ context, event: { from, frame }, set, relay }) => {
        set({ back: put(context.back, discoveryOf(frame), from) });
        relay(frame);
      },
    },
  })
  .define('acceptReply', {
    actions: {
      takeReply: ({ self, context: { back, asked, routes, onward }, event: { from, frame }, set, relay }) => {
        const { origin, dest } = frame;
        if (origin === self) return set({ routes: put(routes, dest, { next: from }), asked: without(asked, dest) });
        set({
          onward: put(onward, pairOf(frame), { origin, dest, next: from }),
          back: without(back, discoveryOf(frame)),
        });
        relay(frame, back[discoveryOf(frame)]);
      },
    },
  })
  .define('routeLost', {
    actions: { sendError: ({ event, broadcast }) => broadcast({ type: 'rerr', dest: event.dest }) },
  })
  .define('data', {
    actions: {
      carryData: ({ self, context, event: { frame }, deliver, relay, discard, run }) => {
        const { packet } = frame;
        if (packet.dest === self) return deliver(packet);
        const route = packet.origin === self ? context.routes[packet.dest] : context.onward[pairOf(packet)];
        if (route) return relay(frame, route.next);
        discard(packet, 'no route');
        run('sendError', { type: 'routeLost', dest: packet.dest });
      },
    },
  })
  .define(['linkFailure', 'rerr'], {
    actions: {
      endRoute: ({ context: { routes, onward }, event, set, run }) => {
        const { frame } = event;
        const dest = frame.type === 'data' ? frame.packet.dest : frame.type === 'rerr' && frame.dest;
        const lost = event.type === 'rerr' ? event.from : event.to;
        const isLost = (route: { dest: NodeId; next?: NodeId }): boolean => route.dest === dest && route.next === lost;
        if (!dest || ![{ dest, ...routes[dest] }, ...Object.values(onward)].some(isLost)) return;
        set({
          routes: mapTable(routes, (route, to) => (isLost({ dest: to, ...route }) ? undefined : route)),
          onward: Object.fromEntries(Object.entries(onward).filter(([, route]) => !isLost(route))),
        });
        run('sendError', { type: 'routeLost', dest });
      },
    },
  })
  .chart('router', {
    on: {
      rreq: [{ guard: 'isDuplicate' }, { actions: 'checkSender' }],
      newRequest: [
        { guard: 'isDestination', actions: ['markSeen', 'answer'] },
        { actions: ['markSeen', 'forwardRequest'] },
      ],
      rrep: { guard: 'isAwaited', actions: 'checkSender' },
      acceptReply: { actions: 'takeReply' },
      data: { actions: 'carryData' },
      linkFailure: { actions: 'endRoute' },
      rerr: { actions: 'endRoute' },
      newRound: { actions: ({ set }) => set({ back: {}, onward: {} }) },
    },
  });

const withFreshErrors = (aran: typeof signed) =>
  aran
    .extend({ id: 'aran', frames: { rerr: { fields: freshFields } }, context: { freshness: FIRST_ROUND } })
    .stamp('rerr', { created: ({ context }) => stampOf(context.freshness) })
    .provide({
      guards: {
        listens: ({ context, event: { from, frame }, inherited }) =>
          inherited() && (frame.type !== 'rerr' || isFresh(context.freshness, from, frame)),
      },
      actions: {
        sendError: ({ context, set, inherited }) => {
          set({ freshness: withNextSerial(context.freshness) });
          inherited();
        },
        endRoute: ({ context, event, set, inherited }) => {
          if (event.type === 'rerr') set({ freshness: withHeard(context.freshness, event.from, event.frame) });
          inherited();
        },
        expireRoutes: ({ context, set, inherited }) => {
          set({ freshness: inNextRound(context.freshness) });
          inherited();
        },
      },
    });

export default signed.when(({ errors }) => errors === 'fresh', withFreshErrors).stamp('rerr', { created: signInner });
