// An invalid route is deleted in the end, and its number with it: RFC 3561, section 6.11.
import { mapTable, type NodeId, payload, without } from '../../../../src/model/index.js';
import type { Core } from '../core.js';
import { lifetimeTimer } from '../lifetime.js';

/** DELETE_PERIOD, in route lifetimes. */
const DELETE_PERIOD = 5;

export const withDeletion = (aodv: Core) =>
  aodv
    .extend({ id: 'aodv', events: { routeObsolete: payload<{ dest: NodeId }>() } })
    .provide({
      actions: {
        expireRoutes: ({ context, set, inherited }) => {
          set({ routes: mapTable(context.routes, (route) => (route.valid ? route : undefined)) });
          inherited();
        },
        expireRoute: ({ params, event: { dest }, units, startTimer, inherited }) => {
          inherited();
          const period = units(DELETE_PERIOD * Number(params.routeLifetimeMs));
          startTimer(lifetimeTimer(dest), period, { type: 'routeObsolete', dest });
        },
      },
    })
    .define('routeObsolete', {
      actions: {
        deleteRoute: ({ context: { routes, buffer }, event: { dest }, set }) => {
          const isWanted = routes[dest]?.valid || buffer.some((packet) => packet.dest === dest);
          if (!isWanted) set({ routes: without(routes, dest) });
        },
      },
    })
    .chart('deletion', { initial: 'up', states: { up: { on: { routeObsolete: { actions: 'deleteRoute' } } } } });
