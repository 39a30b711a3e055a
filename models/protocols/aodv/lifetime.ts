import type { ActionScope, NodeId } from '../../../src/model/index.js';
import type { declared } from './frames.js';

export type Upkeep = Pick<ActionScope<typeof declared.types>, 'context' | 'params' | 'units' | 'startTimer'>;

/** A new route lasts two lifetimes, as MY_ROUTE_TIMEOUT does, so that it is still there when the data comes. */
export const NEW = 2;

export const lifetimeTimer = (dest: NodeId): string => `route(${dest})`;

export function startLifetime({ units, startTimer }: Upkeep, dest: NodeId, milliseconds: number): void {
  startTimer(lifetimeTimer(dest), units(milliseconds), { type: 'routeExpired', dest });
}

/** Starts the lifetime of the route to `dest` anew. */
export function renewRoute(scope: Upkeep, dest: NodeId, lifetimes = 1): void {
  const { routeLifetimeMs } = scope.params;
  if (routeLifetimeMs !== 'none') startLifetime(scope, dest, lifetimes * routeLifetimeMs);
}
