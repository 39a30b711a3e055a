// What only a long run needs: lifetimes, retries, the expanding ring and limits (RFC 3561, sections 6.2 to 6.4 and 10).
// Each is off when its parameter is `none` or false, and then leaves no trace in a node's state.
import { type ActionScope, type NodeId, put, without } from '../../../src/model/index.js';
import { withForwarding } from './forwarding.js';
import { NEW, renewRoute, type Upkeep } from './lifetime.js';
import { expiredSeq } from './routes.js';

type Waiting = Upkeep & Pick<ActionScope<typeof withForwarding.types>, 'set'>;

/** TTL_START, TTL_INCREMENT and TTL_THRESHOLD of section 10. The rings count as retries below 0. */
const RINGS = [1, 3, 5, 7];

/** RING_TRAVERSAL_TIME. */
export const ringWaitMs = (hops: number): number => 2 * 40 * (hops + 2);

function limitRing({ context, params, set }: Waiting, dest: NodeId, hops: number | undefined): void {
  if (!params.expandingRing) return;
  const limits = context.ringLimits ?? {};
  set({ ringLimits: hops === undefined ? without(limits, dest) : put(limits, dest, hops) });
}

function awaitReply(scope: Waiting, dest: NodeId, retries: number): void {
  const { context, params, units, startTimer } = scope;
  const ring = retries < 0 ? RINGS.at(retries) : undefined;
  limitRing(scope, dest, ring);
  if (ring === undefined && params.requestRetries === 'none') return;
  const newest = context.buffer.findLast((packet) => packet.dest === dest)?.id ?? 0;
  const event = { type: 'unanswered', dest, retries, newest } as const;
  const wait = ring === undefined ? params.requestWaitMs * 2 ** retries : ringWaitMs(ring);
  startTimer(`request(${dest})`, units(wait), event);
}

export const withUpkeep = withForwarding
  .define('rreq', { actions: { keepReverseRoute: (scope) => renewRoute(scope, scope.event.frame.origin, NEW) } })
  .define(['rrep', 'acceptReply'], {
    actions: { keepForwardRoute: (scope) => renewRoute(scope, scope.event.frame.dest, NEW) },
  })
  .define('data', { actions: { keepUsedRoute: (scope) => renewRoute(scope, scope.event.frame.packet.dest) } })
  .define('routeExpired', {
    actions: {
      expireRoute: ({ context: { routes }, params, event: { dest }, set }) => {
        const route = routes[dest];
        if (route?.valid)
          set({ routes: put(routes, dest, { ...route, seq: expiredSeq(route, params), valid: false }) });
      },
    },
  })
  // In the discovery chart, `key` is the destination.
  .define({
    guards: { retriesRequests: ({ params }) => params.requestRetries !== 'none' || params.expandingRing },
    actions: {
      keepOwnRoute: (scope) => renewRoute(scope, scope.key),
      trimBuffer: ({ context: { buffer }, params: { bufferLimit }, set, discard }) => {
        if (bufferLimit === 'none' || buffer.length <= bufferLimit) return;
        discard(buffer[0]!, 'buffer full');
        set({ buffer: buffer.slice(1) });
      },
      awaitReply: (scope) => awaitReply(scope, scope.key, scope.params.expandingRing ? -RINGS.length : 0),
      stopWaiting: (scope) => {
        const { params, key, stopTimer } = scope;
        limitRing(scope, key, undefined);
        if (params.requestRetries !== 'none' || params.expandingRing) stopTimer(`request(${key})`);
      },
      /** One timer serves all request ids: each firing forgets those that the last one saw. */
      ageRequests: ({ context, params, units, set, startTimer }) => {
        if (params.requestMemoryMs === 'none' || context.isAgeing) return;
        set({ isAgeing: true });
        startTimer('requests', units(params.requestMemoryMs), { type: 'requestsAged', old: context.seen });
      },
    },
  })
  .define('unanswered', {
    guards: {
      mayRetry: ({ params, event }) => event.retries < 0 || event.retries < Number(params.requestRetries),
      /** No request has gone out for a packet that came after the last one, so it gets a discovery of its own. */
      hasLaterData: ({ context, key, event }) =>
        context.buffer.some(({ dest, id }) => dest === key && id > event.newest),
    },
    actions: {
      awaitRetry: (scope) => awaitReply(scope, scope.key, scope.event.retries + 1),
      dropEarlierData: ({ context: { buffer }, key, event, set, discard }) => {
        const earlier = buffer.filter(({ dest, id }) => dest === key && id <= event.newest);
        set({ buffer: buffer.filter((packet) => !earlier.includes(packet)) });
        for (const packet of earlier) discard(packet, 'no route found');
      },
    },
  })
  .define('requestsAged', {
    actions: {
      forgetRequests: ({ context, event: { old }, set, run }) => {
        const recent = Object.entries(context.seen).filter(([key]) => !(key in old));
        set({ seen: Object.fromEntries(recent), isAgeing: false });
        if (recent.length > 0) run('ageRequests');
      },
    },
  });
