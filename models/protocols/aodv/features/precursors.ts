// Errors go only to the neighbours that use a route: RFC 3561, sections 6.6.2, 6.7 and 6.11.
import { mapTable, type NodeId, type NodeSet, type NodeTable, nodesOf, put } from '../../../../src/model/index.js';
import type { Core } from '../core.js';
import { nextHop } from '../routes.js';

type Precursors = NodeTable<NodeSet>;

function added(precursors: Precursors, dest: NodeId | undefined, neighbour: NodeId | undefined): Precursors {
  return dest && neighbour ? put(precursors, dest, put(precursors[dest] ?? {}, neighbour, true)) : precursors;
}

/** For each destination, a node notes the neighbours to which it has offered its route. */
export const notingPrecursors = (aodv: Core) =>
  aodv.extend({ id: 'aodv', context: { precursors: {} as Precursors } }).provide({
    actions: {
      answerFromTable: ({ context: { routes, precursors }, event: { frame }, set, inherited }) => {
        const ahead = added(precursors, frame.dest, nextHop(routes, frame.origin));
        set({ precursors: added(ahead, frame.origin, nextHop(routes, frame.dest)) });
        inherited();
      },
      forwardReply: ({ context: { routes, precursors }, params, event: { frame }, set, inherited }) => {
        const back = nextHop(routes, frame.origin);
        const ahead = added(precursors, frame.dest, back);
        // ns-2 leaves out the route to the next hop.
        set({ precursors: params.implementation === 'ns-2' ? ahead : added(ahead, nextHop(routes, frame.dest), back) });
        inherited();
      },
    },
  });

export const withPrecursors = (aodv: Core) =>
  notingPrecursors(aodv)
    .define('routesLost', {
      actions: {
        tellPrecursors: ({ context: { precursors }, event, broadcast, unicast }) => {
          const unreachable = mapTable(event.unreachable, (seq, dest) => precursors[dest] && seq);
          const users = new Set(nodesOf(unreachable).flatMap((dest) => nodesOf(precursors[dest]!)));
          if (users.size > 1) broadcast({ type: 'rerr', unreachable });
          else for (const user of users) unicast(user, { type: 'rerr', unreachable });
        },
      },
    })
    .chart('precursors', { initial: 'up', states: { up: { on: { routesLost: { actions: 'tellPrecursors' } } } } });
