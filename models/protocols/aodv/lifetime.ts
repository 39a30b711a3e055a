import type { ActionScope, NodeId } from '../../../src/model/index.js';
import type { declared } from './frames.js';

export type Upkeep = Pick<ActionScope<typeof declared.types>, 'context' | 'params' | 'units' | 'startTimer'>;

/** A new route lasts two lifetimes, as MY_ROUTE_TIMEOUT does, so that it is still there when the data comes. */
export const NEW = 2;

/** Starts the lifetime of the route to `dest` anew. */
export function renewRoute({ params, units, startTimer }: Upkeep, dest: NodeId, lifetimes = 1): void {
  if (params.routeLifetimeMs === 'none') return;
  startTimer(`route(${dest})`, units(lifetimes * params.routeLifetimeMs), { type: 'routeExpired', dest });
}
