// Data: parts and copies over the selected paths, and what makes the source forget one.
import {
  type ActionScope,
  cut,
  entriesOf,
  mapTable,
  type NodeId,
  nodesOf,
  same,
  UNCOUNTED,
  without,
} from '../../../src/model/index.js';
import { expire, pathsTo, routesIn, type Table } from '../aomdv/paths.js';
import { declared } from './frames.js';

type Scope = Pick<ActionScope<typeof declared.types>, 'self' | 'context' | 'params' | 'set' | 'unicast'>;

// A forged path may name a node twice. Going on from its last mention and back from its first, no frame circles.
function nextOn(path: readonly NodeId[] | undefined, self: NodeId): NodeId | undefined {
  return path?.includes(self) ? path[path.lastIndexOf(self) + 1] : undefined;
}

/** A source that loses its last selected path has no route, whatever its table still holds. */
function forget({ context, set }: Scope, isLost: (path: readonly NodeId[], dest: NodeId) => boolean): void {
  const selected = mapTable(context.selected, (paths, dest) => {
    const left = paths.filter(({ path }) => !isLost(path, dest));
    return left.length > 0 ? left : undefined;
  });
  const lost = nodesOf(context.selected).filter((dest) => !(dest in selected));
  set({ ...lost.reduce<Table>(expire, context), selected });
}

function reportPath(scope: Scope, dest: NodeId, broken?: readonly NodeId[]): void {
  const { self, params, unicast } = scope;
  if (params.brokenPath === 'silent' || !broken?.includes(self)) return;
  const back = broken[broken.indexOf(self) - 1];
  if (back) unicast(back, { type: 'rerr', unreachable: { [dest]: 0 }, broken });
  else forget(scope, (path, to) => to === dest && same(path, broken.slice(1)));
}

/** A source sends over the paths that it has selected, even those that its table has refused. */
const showingPaths = declared.view('routes', ({ context }) => {
  const stored = routesIn(context);
  const selected = entriesOf(context.selected).flatMap(([dest, paths]) =>
    paths.map(({ path }) => ({
      dest,
      next: path[0]!,
      hops: UNCOUNTED,
      seq: 0,
      valid: true,
      path: path.filter((node) => node !== dest),
    })),
  );
  return [
    ...stored,
    ...selected.filter(
      ({ dest, next }) => !stored.some((route) => route.valid && route.dest === dest && route.next === next),
    ),
  ];
});

export const withMultipath = showingPaths.provide({
  guards: {
    hasRoute: ({ context, key, inherited }) => key in context.selected || inherited(),
    canForward: ({ self, event, inherited }) => nextOn(event.frame.path, self) !== undefined || inherited(),
  },
  actions: {
    sendData: ({ self, context, params, event: { packet }, unicast }) => {
      // A route that the node learnt in passing spares it the discovery (4.1), and gives first hops only.
      const paths =
        context.selected[packet.dest]?.map(({ path }) => path) ??
        pathsTo(context, packet.dest).map(({ next }) => [next]);
      const parts = cut(packet, Math.min(params.groups, paths.length));
      for (const [i, path] of paths.entries()) {
        const pinned = params.dataPath === 'pinned' ? [self, ...path] : undefined;
        unicast(path[0]!, { type: 'data', packet: parts[i % parts.length]!, path: pinned });
      }
    },
    forwardData: ({ self, event, relay, inherited }) => {
      const next = nextOn(event.frame.path, self);
      if (next) relay(event.frame, next);
      else inherited({ ...event, frame: { ...event.frame, path: undefined } });
    },
    reportNoRoute: (scope) => {
      scope.inherited();
      reportPath(scope, scope.event.frame.packet.dest, scope.event.frame.path);
    },
    reportBrokenLink: (scope) => {
      const { to, frame } = scope.event;
      scope.inherited();
      forget(scope, ([first]) => first === to);
      if (frame.type === 'data') reportPath(scope, frame.packet.dest, frame.path);
    },
    passErrorOn: (scope) => {
      const { from, frame } = scope.event;
      if (frame.broken) {
        const [dest, ...more] = nodesOf(frame.unreachable);
        if (dest && more.length === 0) reportPath(scope, dest, frame.broken);
        return;
      }
      scope.inherited();
      forget(scope, ([first], dest) => first === from && dest in frame.unreachable);
    },
    bar: (scope) => {
      scope.inherited();
      if (scope.event.node !== scope.self) forget(scope, ([first]) => first === scope.event.node);
    },
    wipeTable: ({ set, inherited }) => {
      set({ selected: {} });
      inherited();
    },
    expireRoute: ({ context, event, set, inherited }) => {
      set({ selected: without(context.selected, event.dest) });
      inherited();
    },
    expireRoutes: ({ set, inherited }) => {
      set({ selected: {} });
      inherited();
    },
  },
});
