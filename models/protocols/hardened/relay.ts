// A node's work for other sources, as a relay or as the destination. Every frame here has passed the checks.
import { put, same } from '../../../src/model/index.js';
import { beside, isRetraced, routeOf, withChecks } from './checks.js';
import { flowOf } from './frames.js';

export const withRelay = withChecks
  .define('rreq', {
    guards: { isDestination: ({ self, event }) => event.frame.dest === self },
    actions: {
      noteRequest: ({ context, event: { frame }, set }) =>
        set({ asked: put(context.asked, flowOf(frame), { id: frame.id }) }),
      answerRequest: ({ event: { from, frame }, broadcast, unicast }) => {
        const { origin, dest, id, flood, path } = frame;
        const reply = { type: 'rrep', origin, dest, id, flood, path, astray: false } as const;
        if (flood) broadcast(reply);
        else unicast(from, reply);
      },
      forwardRequest: ({ self, event: { frame }, relay }) => relay({ ...frame, path: [...frame.path, self] }),
    },
  })
  .define('rrep', {
    guards: { isFloodForOther: ({ self, event: { frame } }) => frame.flood && frame.origin !== self },
    actions: {
      noteReply: ({ self, params, context, event, set }) => {
        const reply = isRetraced({ self, params }, event) ? 'retraced' : 'astray';
        set({ asked: put(context.asked, flowOf(event.frame), { id: event.frame.id, reply }) });
      },
      floodReply: ({ self, params, event, relay }) =>
        relay({ ...event.frame, astray: !isRetraced({ self, params }, event) }),
    },
  })
  .define('data', {
    guards: { hasArrived: ({ self, event }) => event.frame.packet.dest === self },
    actions: {
      noteData: ({ context, event: { frame }, set }) =>
        set({ carried: put(context.carried, flowOf(frame.packet), { serial: frame.serial, path: frame.path }) }),
      deliverData: ({ event, deliver }) => deliver(event.frame.packet),
      acknowledge: ({ self, event: { frame }, unicast }) =>
        unicast(beside(self, routeOf(frame), -1)!, { type: 'ack', ...routeOf(frame), serial: frame.serial }),
      forwardData: ({ self, event: { frame }, relay }) => relay(frame, beside(self, routeOf(frame), 1)),
    },
  })
  .define(['rrep', 'ack', 'rerr'], {
    guards: { isForOther: ({ self, event }) => event.frame.origin !== self },
    actions: { passBack: ({ self, event: { frame }, relay }) => relay(frame, beside(self, frame, -1)) },
  })
  .define('rerr', {
    actions: { giveUpRoute: ({ event, raise }) => raise({ type: 'routeBroke', dest: event.frame.dest }) },
  })
  .define('linkFailure', {
    actions: {
      reportBrokenLink: ({ self, context, event: { frame }, raise, unicast }) => {
        if (frame.type !== 'data') return;
        const route = routeOf(frame);
        const back = beside(self, route, -1);
        if (back) unicast(back, { type: 'rerr', ...route, serial: frame.serial });
        else if (route.origin === self && same(context.sessions[route.dest]?.route?.path, route.path)) {
          raise({ type: 'routeBroke', dest: route.dest });
        }
      },
    },
  });
