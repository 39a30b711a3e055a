// A reply says how long its route lasts: RFC 3561, sections 6.6 and 6.7.
import { field } from '../../../../src/model/index.js';
import type { Core } from '../core.js';
import { NEW, startLifetime } from '../lifetime.js';

const TRIED_MS = [60_000, 0];

export const withReplyLifetime = (aodv: Core) =>
  aodv
    .extend({
      id: 'aodv',
      frames: { rrep: { fields: { lifetimeMs: { ...field.optional(field.number(TRIED_MS[0]!)), tried: TRIED_MS } } } },
    })
    .stamp('rrep', {
      // A node cannot read its timers, so a relay gives one lifetime for what is left of its route.
      created: ({ self, params, frame }) => ({
        lifetimeMs: (frame.dest === self ? NEW : 1) * Number(params.routeLifetimeMs),
      }),
    })
    .provide({
      actions: {
        keepForwardRoute: (scope) => startLifetime(scope, scope.event.frame.dest, scope.event.frame.lifetimeMs ?? 0),
      },
    });
