// How ns-3 handles a reply. One whose origin is its destination counts as a HELLO.
import { type NodeId, put } from '../../../../src/model/index.js';
import type { Declared } from './frames.js';
import { sendTo } from './ip.js';
import { improves, isSearching, type Table, withHello, withPrecursor, withSender } from './table.js';

/** Both ends, and the next hop to each, get the neighbour on the other side as a precursor. */
function withPrecursors(table: Table, origin: NodeId, dest: NodeId): Table {
  const [back, ahead] = [table[origin]!, table[dest]];
  if (!ahead?.valid) return table;
  const forward = withPrecursor(withPrecursor(table, dest, back.next), ahead.next, back.next);
  // ns-3 writes back an earlier copy of the origin's entry.
  return withPrecursor(withPrecursor(put(forward, origin, back), origin, ahead.next), back.next, ahead.next);
}

export const withReplies = (aodv: Declared) =>
  aodv.provide({
    guards: {
      isBetterRoute: ({ self, context, params, event: { from, frame } }) => {
        const old = withSender(context.routes, from, params)[frame.dest];
        const isBetter = improves({ seq: frame.seq, hops: frame.hops + 1, next: from }, old, params);
        if (params.ns3Repair) return isBetter && frame.dest !== self;
        // A source that is searching takes any reply, even an older one.
        return isBetter || frame.origin === frame.dest || (frame.origin === self && isSearching(old));
      },
    },
    actions: {
      learnForwardRoute: ({ self, context, event: { frame }, set, stopTimer, inherited }) => {
        const table: Table = context.routes;
        if (frame.origin === frame.dest) return set({ routes: withHello(table, frame.dest, frame.seq) });
        if (frame.origin === self && isSearching(table[frame.dest])) stopTimer(`request(${frame.dest})`);
        inherited();
      },
      forwardReply: (scope) => {
        const { self, event, set, raise } = scope;
        const { from, frame } = event;
        if (frame.origin === frame.dest) return;
        if (frame.ackRequired) sendTo(scope, from, { type: 'rrepAck' });
        if (frame.origin === self) return raise({ type: 'ownReply', dest: frame.dest });
        const table: Table = scope.context.routes;
        const back = table[frame.origin];
        if (!back || isSearching(back)) return;
        set({ routes: withPrecursors(table, frame.origin, frame.dest) });
        if (frame.ipTtl !== 1)
          sendTo(scope, back.next, { ...frame, hops: frame.hops + 1, ackRequired: undefined }, true);
      },
    },
  });
