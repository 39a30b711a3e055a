// The rules of the source. Its chart runs once for each destination, which is its `key`.
import { type ActionScope, type GuardScope, put, setOf, without } from '../../../src/model/index.js';
import { isRetraced } from './checks.js';
import { withRelay } from './relay.js';
import { afterFailure, afterSilence, NEW_SEARCH, NEW_SESSION, type Session } from './session.js';

type Types = typeof withRelay.types;

const NO_REQUEST = { request: undefined, withheld: undefined };

const sessionOf = ({ context, key }: Pick<GuardScope<Types>, 'context' | 'key'>): Session =>
  context.sessions[key] ?? NEW_SESSION;

function update(scope: Pick<ActionScope<Types>, 'context' | 'key' | 'set'>, change: Partial<Session>): void {
  scope.set({ sessions: put(scope.context.sessions, scope.key, { ...sessionOf(scope), ...change }) });
}

export const withSource = withRelay
  .define('send', {
    actions: {
      bufferData: (scope) => {
        const { pending } = sessionOf(scope);
        const { packet } = scope.event;
        if (pending.length < scope.params.bufferSize) update(scope, { pending: [...pending, { packet }] });
        else scope.discard(packet, 'buffer full');
      },
    },
  })
  .define('rrep', {
    guards: {
      isOwnReply: ({ self, event }) => event.frame.origin === self,
      givesRoute: (scope) => scope.event.frame.origin === scope.self && isRetraced(scope, scope.event),
    },
    actions: {
      takeRoute: (scope) => update(scope, { ...NO_REQUEST, route: { path: scope.event.frame.path, proven: false } }),
      noteWithheld: (scope) => update(scope, { withheld: scope.event.frame.path }),
    },
  })
  .define('ack', {
    guards: {
      isOwnAck: ({ self, event }) => event.frame.origin === self,
      acksOldest: (scope) =>
        scope.event.frame.origin === scope.self && sessionOf(scope).pending[0]?.serial === scope.event.frame.serial,
    },
    actions: {
      noteAck: (scope) => {
        const { path, serial } = scope.event.frame;
        const pending = sessionOf(scope).pending.filter((sent) => sent.serial !== serial);
        update(scope, { pending, route: { path, proven: true }, search: NEW_SEARCH });
      },
    },
  })
  .define({
    guards: {
      hasPlan: (scope) => sessionOf(scope).search.plans.length > 0,
      mayRestart: (scope) => sessionOf(scope).search.restarts < scope.params.retries,
      hasData: (scope) => sessionOf(scope).pending.length > 0,
      isAllAcked: (scope) => sessionOf(scope).pending.length === 0,
      isWithheld: (scope) => sessionOf(scope).withheld !== undefined,
      isProven: (scope) => sessionOf(scope).route?.proven === true,
    },
    actions: {
      sendRequest: (scope) => {
        const { plans, flood } = sessionOf(scope).search;
        const id = scope.context.requestId + 1;
        const { self: origin, key: dest } = scope;
        scope.set({ requestId: id });
        update(scope, { request: id });
        scope.broadcast({ type: 'rreq', origin, dest, id, avoid: setOf(plans[0]!), flood, path: [] });
      },
      noteSilence: (scope) =>
        update(scope, {
          ...NO_REQUEST,
          search: afterSilence(sessionOf(scope).search, scope.params.floodedReplies),
        }),
      suspectWithholders: (scope) => {
        const { search, withheld } = sessionOf(scope);
        update(scope, { ...NO_REQUEST, search: afterFailure(search, withheld!, scope.params.maxAvoided) });
      },
      sendWaiting: (scope) => {
        const session = sessionOf(scope);
        const { path } = session.route!;
        const { window } = scope.params;
        let { serial } = scope.context;
        // A whole buffer at once would jam a slow channel for longer than the wait for an acknowledgement.
        const pending = session.pending.map((entry, place) => {
          if (entry.serial !== undefined || (window !== 'none' && place >= window)) return entry;
          scope.unicast(path[0] ?? scope.key, { type: 'data', packet: entry.packet, serial: ++serial, path });
          return { ...entry, serial };
        });
        scope.set({ serial });
        update(scope, { pending });
      },
      suspectRelays: (scope) => {
        const { search, route } = sessionOf(scope);
        update(scope, { search: afterFailure(search, route!.path, scope.params.maxAvoided) });
      },
      forgetRoute: (scope) =>
        update(scope, { route: undefined, pending: sessionOf(scope).pending.map(({ packet }) => ({ packet })) }),
      restartSearch: (scope) =>
        update(scope, { search: { ...NEW_SEARCH, restarts: sessionOf(scope).search.restarts + 1 } }),
      giveUp: (scope) => {
        for (const { packet } of sessionOf(scope).pending) scope.discard(packet, 'no route found');
        scope.set({ sessions: without(scope.context.sessions, scope.key) });
      },
    },
  });
