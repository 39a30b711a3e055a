// Losing paths: a route lives until its last one is gone.
import { isNewer, mapTable, nodesOf, without } from '../../../src/model/index.js';
import { raised } from '../aodv/routes.js';
import { withDiscovery } from './discovery.js';
import { removeOver, routesIn, type Table, timedOut } from './paths.js';

export const withUpkeep = withDiscovery
  .provide({
    actions: {
      boot: (scope) => {
        const { self, inherited, set } = scope;
        inherited();
        // A preloaded route does not name its last hop. This is right up to two hops, and disjoint by its first link.
        const pathLists = mapTable(scope.context.routes, ({ next, hops }) => ({
          paths: [{ next, hops, last: hops === 1 ? self : next }],
        }));
        set({ pathLists });
      },
      reportBrokenLink: ({ context, params, event, set, broadcast }) => {
        const { table, lost } = removeOver(context, event.to, (seq) =>
          params.brokenRoute === 'raise' ? raised(seq, params) : seq,
        );
        set(table);
        if (nodesOf(lost).length > 0) broadcast({ type: 'rerr', unreachable: lost });
      },
      passErrorOn: ({ context, params, event: { from, frame }, set, broadcast }) => {
        const { table, lost } = removeOver(context, from, (seq, dest) => {
          const listed = frame.unreachable[dest];
          if (listed === undefined || !isNewer(seq, listed, params.seqCompare)) return listed;
          return params.heedErrors === 'always' ? seq : undefined;
        });
        set(table);
        if (nodesOf(lost).length > 0) broadcast({ type: 'rerr', unreachable: lost });
      },
      bar: ({ self, context, params, event: { node }, set, broadcast, inherited }) => {
        if (node === self) return;
        const breaks = params.barredRoute === 'break';
        const { table, lost } = removeOver(context, node, (seq) => (breaks ? raised(seq, params) : seq));
        set(table);
        if (breaks && nodesOf(lost).length > 0) broadcast({ type: 'rerr', unreachable: lost });
        inherited();
      },
      wipeTable: ({ set }) => set({ routes: {}, pathLists: {} }),
      expireRoute: ({ context, params, event, set }) => set(timedOut(context, event.dest, params)),
      expireRoutes: ({ context, params, set }) => {
        const table = nodesOf(context.pathLists).reduce<Table>((left, dest) => timedOut(left, dest, params), context);
        set({ ...table, usedPaths: {} });
      },
      forgetRequests: (scope) => {
        scope.inherited();
        const { seen, usedPaths } = scope.context;
        const old = Object.keys(usedPaths).filter((request) => !(request in seen));
        scope.set({ usedPaths: old.reduce(without, usedPaths) });
      },
    },
  })
  .view('routes', ({ context }) => routesIn(context));
