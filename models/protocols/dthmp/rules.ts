// Replies: a window for each request, the filter of section 4.1.1, and the forwarding of section 4.1.2.
import { type ActionScope, type NodeSet, put, requestKey, without } from '../../../src/model/index.js';
import { pathsTo } from '../aomdv/paths.js';
import { isAbove, meanOf, type Threshold } from './filter.js';
import type { Asked, HeldReply } from './frames.js';
import { withMultipath } from './multipath.js';
import { select } from './selection.js';

type Scope = Pick<ActionScope<typeof withMultipath.types>, 'self' | 'context' | 'params' | 'key' | 'set' | 'raise'>;

const isBarred = ({ from, frame }: HeldReply, blacklist: NodeSet): boolean =>
  from in blacklist || frame.creator in blacklist;

function filters({ self, params: { filterAt } }: Pick<Scope, 'self' | 'params'>, { origin }: Asked): boolean {
  return filterAt === 'all' || (filterAt === 'source') === (origin === self);
}

export function judge(scope: Scope, replies: readonly HeldReply[], threshold: Threshold): void {
  const { context, params, key, raise } = scope;
  const { request } = context.windows[key]!;
  const above = filters(scope, request) ? replies.filter((reply) => isAbove(reply, threshold)) : [];
  if (params.onExcess === 'blacklist') for (const { frame } of above) raise({ type: 'blacklist', node: frame.creator });
  raise({ type: 'filtered', request, replies: replies.filter((reply) => !above.includes(reply)) });
}

/** All that a closed window keeps is the threshold for late replies. */
export function closeWindow({ context: { windows }, key, set }: Scope, threshold: Threshold): void {
  set({ windows: put(windows, key, { request: windows[key]!.request, replies: [], threshold }) });
}

export const withRules = withMultipath
  .provide({
    guards: {
      listens: ({ context, event: { frame }, inherited }) =>
        inherited() && !(frame.type === 'rrep' && frame.creator in context.blacklist),
    },
    actions: {
      sendRequest: (scope) => {
        scope.inherited();
        const request = { origin: scope.self, id: scope.context.requestId, dest: scope.event.dest };
        scope.raise({ type: 'asked', request, hops: 0 });
      },
      forwardRequest: (scope) => {
        scope.inherited();
        const { origin, id, dest } = scope.event.frame;
        scope.raise({
          type: 'asked',
          request: { origin, id, dest },
          hops: scope.context.pathLists[origin]!.advertised!,
        });
      },
    },
  })
  .stamp('rrep', {
    created: ({ self }) => ({ creator: self, path: [self] }),
    relayed: ({ self, frame }) => ({ path: [self, ...frame.path] }),
  })
  .define('asked', {
    guards: { waitsForCount: (scope) => scope.params.window === 'count' && filters(scope, scope.event.request) },
    actions: {
      openWindow: ({ context, key, event: { request }, set }) =>
        set({ windows: put(context.windows, key, { request, replies: [] }) }),
    },
  })
  .define('doubtedReply', {
    // Nothing else stops a late reply from circling on forged reverse paths.
    guards: { isFirstVisit: ({ self, event }) => !event.frame.path.includes(self) },
    actions: {
      holdReply: ({ context: { windows }, key, event: { from, frame }, set }) => {
        const window = windows[key]!;
        set({ windows: put(windows, key, { ...window, replies: [...window.replies, { from, frame }] }) });
      },
      filterLateReply: (scope) => {
        const { from, frame } = scope.event;
        judge(scope, [{ from, frame }], scope.context.windows[scope.key]!.threshold!);
      },
    },
  })
  .define('filtered', {
    guards: { isOwnRequest: ({ self, event }) => event.request.origin === self },
    actions: {
      storePaths: ({ context, event, run }) => {
        for (const reply of event.replies) {
          if (isBarred(reply, context.blacklist)) continue;
          run('learnForwardRoute', { type: 'acceptReply', ...reply });
          run('keepForwardRoute', { type: 'acceptReply', ...reply });
        }
      },
      forwardSurvivors: ({ context, event: { request, replies }, relay }) => {
        for (const { frame } of replies.filter((reply) => !isBarred(reply, context.blacklist))) {
          for (const { next } of pathsTo(context, request.origin)) relay({ ...frame, hops: frame.hops + 1 }, next);
        }
      },
      selectPaths: ({ context: { selected, blacklist }, params, event: { request, replies }, set, raise }) => {
        const offers = replies
          .filter((reply) => !isBarred(reply, blacklist))
          .map(({ from, frame: { path, hops, seq } }) => {
            // Tables know only the neighbour that a reply came from, whatever its path says.
            const startsRight = params.dataPath === 'pinned' ? path.length > 0 : path[0] === from;
            return { path: startsRight ? path : [from, ...path], hops, seq };
          });
        const paths = select([...(selected[request.dest] ?? []), ...offers], params);
        if (paths.length > 0) set({ selected: put(selected, request.dest, paths) });
        raise({ type: 'waitEnded', dest: request.dest });
      },
    },
  })
  .define({
    guards: {
      isFull: ({ context, params, key }) => context.windows[key]!.replies.length >= params.maxReplies,
      testsLateReplies: ({ context, params, key }) =>
        params.lateReplies === 'test' && context.windows[key]!.replies.length > 0,
      isForgotten: ({ context, key }) =>
        !(requestKey({ type: 'rreq', ...context.windows[key]!.request }) in context.seen),
    },
    actions: {
      filterReplies: (scope) => {
        const { replies } = scope.context.windows[scope.key]!;
        judge(scope, replies, meanOf(replies));
      },
      keepThreshold: (scope) => closeWindow(scope, meanOf(scope.context.windows[scope.key]!.replies)),
      forgetWindow: ({ context, key, set }) => set({ windows: without(context.windows, key) }),
    },
  });
