// How ns-3 handles data, broken links and errors. No route changes its number when it ends.
import { mapTable, type NodeTable, nodesOf, put } from '../../../../src/model/index.js';
import { invalidate } from '../routes.js';
import type { Declared } from './frames.js';
import { falseSource, reportNoRoute, type Sending, sendTo, sourceOf } from './ip.js';
import { entriesOver, isAhead, plusOne, type Table, withSender } from './table.js';

/** `stored` has the numbers that the routes keep. */
function endRoutes(scope: Sending, unreachable: NodeTable<number>, stored: NodeTable<number>): void {
  const table: Table = scope.context.routes;
  const users = [...new Set(nodesOf(unreachable).flatMap((dest) => nodesOf(table[dest]!.precursors ?? {})))];
  scope.set({ routes: invalidate(table, stored) });
  if (!users.some((user) => table[user]?.valid)) return;
  if (users.length === 1) sendTo(scope, users[0]!, { type: 'rerr', unreachable });
  else scope.broadcast({ type: 'rerr', unreachable });
}

export const withErrors = (aodv: Declared) =>
  aodv.provide({
    guards: {
      dropsReturnedData: ({ self, params, event }) =>
        params.ownData === 'drop' && sourceOf(event.from, event.frame) === self,
    },
    actions: {
      sendData: (scope) => {
        const { packet } = scope.event;
        scope.unicast(scope.context.routes[packet.dest]!.next, {
          type: 'data',
          packet,
          ipSource: falseSource(scope, packet.dest),
        });
      },
      reportNoRoute: (scope) => {
        const { from, frame } = scope.event;
        scope.discard(frame.packet, 'no route');
        reportNoRoute(scope, sourceOf(from, frame), frame.packet.dest);
      },
      reportBrokenLink: (scope) => {
        const { context, params, event, check } = scope;
        const table: Table = context.routes;
        const neighbour = table[event.to];
        if (!neighbour) return;
        const raises = params.brokenRoute === 'raise' && check('usesErrorNumbers');
        const unreachable = mapTable(
          put(entriesOver(table, event.to), event.to, neighbour),
          ({ seq, valid, isSeqUnknown }) => (raises && valid && !isSeqUnknown ? plusOne(seq) : seq),
        );
        endRoutes(scope, unreachable, unreachable);
      },
      passErrorOn: (scope) => {
        const { params, event, check, set } = scope;
        const table = withSender(scope.context.routes, event.from, params);
        const unreachable = mapTable(entriesOver(table, event.from), (_, dest) => event.frame.unreachable[dest]);
        const raises = params.brokenRoute === 'raise' && check('usesErrorNumbers');
        const stored = mapTable(unreachable, (listed, dest) => {
          const { seq, valid, isSeqUnknown } = table[dest]!;
          if (!raises || !valid || isSeqUnknown) return seq;
          return isAhead(listed, seq, params) ? listed : plusOne(seq);
        });
        set({ routes: table });
        endRoutes(scope, unreachable, stored);
      },
    },
  });
