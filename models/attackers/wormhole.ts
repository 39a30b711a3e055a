import {
  defineAttacker,
  type Frame,
  type Knowledge,
  type NodeId,
  type Request,
  requestKey,
} from '../../src/model/index.js';
import { fieldsOfKind, hasRole, remember, routeIn, withRoute } from './forging.js';

/** Equal for a request and its replies. Where a reply repeats no id, it belongs to the latest request. */
function exchangeOf(knows: Knowledge, frame: Frame): string {
  const type = knows.frames[frame.type]!.answer ?? frame.type;
  const id = fieldsOfKind(knows, type, 'id').includes('id') ? `#${frame.id}` : '';
  return `${type}:${frame.origin}>${frame.dest}${id}`;
}

interface Tools {
  readonly self: NodeId;
  readonly knows: Knowledge;
  readonly invent: (type: string, fields: Readonly<Record<string, unknown>>) => Frame;
}

/** A reply retraces the route that its request lists, so both ends of the tunnel must stand on that. */
function onward({ self, knows, invent }: Tools, frame: Frame): Frame {
  const route = hasRole(knows, frame, 'request') && routeIn(knows, frame);
  return route ? invent(frame.type, withRoute(knows, frame, [...route, self])) : frame;
}

export default defineAttacker({
  id: 'wormhole',
  summary: 'Two attackers that carry requests and replies unchanged through a private tunnel, and drop all data',
  rules: [
    'Each puts the first copy of each request, and each reply addressed to it, from an honest sender into the tunnel.',
    'The other broadcasts the request, or sends the reply to the sender of its own first copy of that request.',
    'No field changes, so signatures and hashes verify. Both drop all data.',
    'Where a request lists its route, each adds itself as a relay would.',
  ],
  nodes: 2,
  tunnel: true,
  context: { seen: {} as Readonly<Record<string, true>>, wayBack: {} as Readonly<Record<string, NodeId>> },
})
  .define(['request', 'reply'], {
    guards: { isFromHonest: ({ knows, event }) => !(event.from in knows.partners) },
    actions: { sendThrough: (scope) => scope.tunnel(onward(scope, scope.event.frame)) },
  })
  .define('request', {
    guards: {
      isFirstHonestCopy: ({ context, event, check }) =>
        check('isFromHonest') && !(requestKey(event.frame) in context.seen),
    },
    actions: {
      noteWayBack: ({ knows, context, event: { from, frame }, set }) =>
        set({ wayBack: remember(knows, context.wayBack, exchangeOf(knows, frame), from) }),
    },
  })
  .define(['request', 'tunnelled'], {
    actions: {
      markSeen: ({ knows, context, event, set }) =>
        set({ seen: remember(knows, context.seen, requestKey(event.frame as Request), true) }),
    },
  })
  .define('tunnelled', {
    guards: { isRequest: ({ knows, event }) => hasRole(knows, event.frame, 'request') },
    actions: {
      rebroadcast: (scope) => scope.forge(onward(scope, scope.event.frame)),
      sendBack: ({ knows, context, event: { frame }, forge }) => {
        const to = context.wayBack[exchangeOf(knows, frame)];
        if (to) forge(frame, { to });
      },
    },
  })
  .define('data', { actions: { swallow: ({ event, drop }) => drop(event.frame) } })
  .define('newRound', { actions: { forgetWaysBack: ({ set }) => set({ wayBack: {} }) } })
  .chart('tunnelEnd', {
    initial: 'open',
    states: {
      open: {
        on: {
          request: { guard: 'isFirstHonestCopy', actions: ['markSeen', 'noteWayBack', 'sendThrough'] },
          reply: { guard: 'isFromHonest', actions: 'sendThrough' },
          // A request that it rebroadcasts counts as seen, or its echo would go back through the tunnel.
          tunnelled: [{ guard: 'isRequest', actions: ['markSeen', 'rebroadcast'] }, { actions: 'sendBack' }],
          data: { actions: 'swallow' },
          newRound: { actions: 'forgetWaysBack' },
        },
      },
    },
  });
