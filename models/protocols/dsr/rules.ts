// The frames and decisions of DSR: RFC 4728, sections 3.1 and 3.2.
import {
  type Carries,
  field,
  mapTable,
  type NodeId,
  type NodeSet,
  type NodeTable,
  type Packet,
  payload,
  put,
} from '../../../src/model/index.js';
import { onDemand, REMEMBERED_IDS } from '../shared/on-demand.js';
import { beside, hasLink, hasLoop, type Routed, someLink } from './paths.js';
import { isSameQuery, type Query, queryOf } from './queries.js';

const routed = { means: { route: 'path' }, fields: { path: field.path } };
const routeOf = ({ packet: { origin, dest }, path }: { packet: Packet; path: readonly NodeId[] }): Routed => ({
  origin,
  dest,
  path,
});

export const withRules = onDemand
  .extend({
    id: 'dsr',
    frames: {
      rreq: routed,
      rrep: routed,
      data: { fields: { path: field.path } },
      /** From the node that found the link broken, `origin`, back to the source of the data. */
      rerr: {
        role: 'error',
        means: { breaks: ['origin', 'unreachable'] },
        fields: { origin: field.node, dest: field.node, unreachable: field.node, path: field.path },
      },
    },
    context: {
      blacklist: {} as NodeSet,
      /** The latest requests of each origin. An id alone does not make a duplicate: the target must agree too. */
      queries: {} as NodeTable<readonly Query[]>,
    },
    /** Milestone: `trustReply` turned a reply down. It changed nothing, and a defence may hold it. */
    events: { doubtedReply: payload<Carries<'rrep'>>() },
  })
  .stamp('rreq', { created: () => ({ path: [] }) })
  .stamp('data', { created: ({ context, frame }) => ({ path: context.routes[frame.packet.dest]!.path }) })
  .provide({
    guards: {
      listens: ({ context, event }) => !(event.from in context.blacklist),
      isDuplicate: ({ self, context, event: { frame } }) =>
        frame.origin === self || (context.queries[frame.origin] ?? []).some((query) => isSameQuery(query, frame)),
    },
    actions: {
      markSeen: ({ context: { queries }, event: { frame }, set, inherited }) => {
        const latest = [...(queries[frame.origin] ?? []), queryOf(frame)].slice(-REMEMBERED_IDS);
        set({ queries: put(queries, frame.origin, latest) });
        inherited();
      },
    },
  })
  .define(['rreq', 'newRequest'], { guards: { trustRequest: () => true, answersEveryCopy: () => true } })
  .define(['rreq', 'newRequest'], {
    guards: {
      isSpent: ({ self, event: { frame }, check }) =>
        hasLoop(frame) ||
        frame.path.includes(self) ||
        (check('isDuplicate') && !(check('isDestination') && check('answersEveryCopy'))),
    },
    actions: {
      /** The last node on the route must be the one that it came from. */
      checkLastHop: ({ params, event, raise }) => {
        const last = event.frame.path.at(-1) ?? event.frame.origin;
        if (params.neighbourCheck && last !== event.from) return;
        raise({ type: 'ifNeighbours', nodes: [last], event: { ...event, type: 'newRequest' } });
      },
      forwardRequest: ({ self, event: { frame }, relay }) => relay({ ...frame, path: [...frame.path, self] }),
      answerAsDestination: ({ event: { frame }, unicast }) => {
        const { origin, dest, id, path } = frame;
        unicast(path.at(-1) ?? origin, { type: 'rrep', origin, dest, id, path });
      },
    },
  })
  .define(['rrep', 'acceptReply'], {
    guards: {
      trustReply: () => true,
      isOffRoute: ({ self, event }) => beside(event.frame, self, 1) === undefined,
      isForOther: ({ self, event }) => event.frame.origin !== self,
      isBetterRoute: ({ context, event: { frame }, isLinkBarred }) =>
        !frame.path.some((node) => node in context.blacklist) &&
        !someLink(frame, isLinkBarred) &&
        frame.path.length < (context.routes[frame.dest]?.path?.length ?? Infinity),
    },
    actions: {
      doubtReply: ({ event, raise }) => raise({ ...event, type: 'doubtedReply' }),
      checkOwnLinks: ({ self, params, event, raise }) => {
        const [before, after] = [beside(event.frame, self, -1), beside(event.frame, self, 1)!];
        if (params.neighbourCheck && after !== event.from) return;
        raise({
          type: 'ifNeighbours',
          nodes: before ? [before, after] : [after],
          event: { ...event, type: 'acceptReply' },
        });
      },
      forwardReply: ({ self, event: { frame }, relay }) => relay(frame, beside(frame, self, -1)),
      learnRoute: ({ context, event: { frame }, set }) =>
        set({ routes: put(context.routes, frame.dest, { next: frame.path[0] ?? frame.dest, path: frame.path }) }),
    },
  })
  .define('data', {
    guards: {
      hasArrived: ({ self, event }) => event.frame.packet.dest === self,
      canForward: ({ self, event: { frame } }) => frame.path.includes(self) && !hasLoop(routeOf(frame)),
    },
    actions: {
      deliverData: ({ event, deliver }) => deliver(event.frame.packet),
      forwardData: ({ self, event: { frame }, relay }) => relay(frame, beside(routeOf(frame), self, 1)),
      dropStrayData: ({ event, discard }) => discard(event.frame.packet, 'no route'),
    },
  })
  .define('rerr', {
    guards: { trustError: () => true },
    actions: {
      forgetLink: ({ self, context, event: { frame }, set }) =>
        set({
          routes: mapTable(context.routes, (route, dest) =>
            hasLink({ origin: self, dest, path: route.path! }, frame.origin, frame.unreachable) ? undefined : route,
          ),
        }),
      passErrorOn: ({ self, event: { frame }, relay }) => {
        const next = frame.path.includes(self) && beside(frame, self, 1);
        if (next) relay(frame, next);
      },
    },
  })
  .define('linkFailure', {
    actions: {
      reportBrokenLink: ({ self, event: { frame, to }, run, unicast }) => {
        const [source, relays] = frame.type === 'data' ? [frame.packet.origin, frame.path] : [self, []];
        const path = relays.slice(0, Math.max(relays.indexOf(self), 0)).reverse();
        const error = { type: 'rerr', origin: self, dest: source, unreachable: to, path } as const;
        run('forgetLink', { type: 'rerr', from: self, frame: error });
        if (source !== self) unicast(path[0] ?? source, error);
      },
    },
  })
  .define('blacklistLink', {
    actions: {
      forgetBarredLinks: ({ self, context, isLinkBarred, set }) =>
        set({
          routes: mapTable(context.routes, (route, dest) =>
            someLink({ origin: self, dest, path: route.path! }, isLinkBarred) ? undefined : route,
          ),
        }),
    },
  })
  .define('blacklist', {
    actions: {
      bar: ({ self, context: { routes, blacklist }, event: { node }, set }) => {
        const kept = mapTable(routes, (route) =>
          route.next === node || route.path!.includes(node) ? undefined : route,
        );
        if (node !== self) set({ blacklist: put(blacklist, node, true), routes: kept });
      },
    },
  });
