// A discovery of ns-3. Its phase is a flag in the routing table, and only a reply or the timer lets waiting packets go.
import { type ActionScope, type NodeId, put, without } from '../../../../src/model/index.js';
import { ringWaitMs } from '../upkeep.js';
import { type Declared, NET_DIAMETER } from './frames.js';
import { falseSource, transmit } from './ip.js';
import { type Entry, isSearching, type Table, UNSET } from './table.js';

type Scope = Pick<ActionScope<Declared['types']>, 'context' | 'set'>;

/** TtlStart, TtlIncrement and TtlThreshold. */
const RING = { start: 1, increment: 2, threshold: 7 };

function nextTtl(entry: Entry | undefined): number {
  if (!entry) return RING.start;
  const ttl = entry.hops + RING.increment;
  return isSearching(entry) && ttl > RING.threshold ? NET_DIAMETER : Math.min(ttl, NET_DIAMETER);
}

function forgetDeferred({ context, set }: Scope, dest: NodeId): void {
  const others = context.deferredFrames?.filter((each) => each.dest !== dest);
  set({ deferredFrames: others?.length ? others : undefined });
}

const ask = ['beginSearch', 'startDiscovery'] as const;

// In the discovery chart, `key` is the destination.
export const withSearch = (aodv: Declared) =>
  aodv
    .provide({
      guards: {
        mayRetry: ({ context, params, key }) => {
          const entry = (context.routes as Table)[key];
          return isSearching(entry) && entry!.floods! <= Number(params.requestRetries);
        },
      },
      actions: {
        sendBuffered: (scope) => {
          const { context, key, set, run } = scope;
          const packets = context.buffer.filter(({ dest }) => dest === key);
          const frames = context.deferredFrames?.filter(({ dest }) => dest === key) ?? [];
          set({ buffer: context.buffer.filter(({ dest }) => dest !== key) });
          forgetDeferred(scope, key);
          for (let at = 0; at <= packets.length; at++) {
            for (const { frame, isRelayed, behind } of frames)
              if (Math.min(behind, packets.length) === at)
                transmit(scope, key, { ...frame, ipSource: falseSource(scope, key) }, isRelayed);
            if (at < packets.length) run('sendData', { type: 'send', packet: packets[at]! });
          }
        },
        dropBuffered: (scope) => {
          scope.inherited();
          forgetDeferred(scope, scope.key);
        },
      },
    })
    .define({
      guards: {
        isSearching: ({ context, key }) => isSearching(context.routes[key]),
        hasEntry: ({ context, key }) => key in context.routes,
      },
      actions: {
        beginSearch: ({ context, params, key, set, units, startTimer }) => {
          const old = (context.routes as Table)[key];
          const hops = params.expandingRing ? nextTtl(old) : NET_DIAMETER;
          const floods = (isSearching(old) ? old!.floods! : 0) + Number(hops === NET_DIAMETER);
          const kept = old ?? ({ seq: 0, isSeqUnknown: true, next: UNSET, hasNoSource: true } as const);
          set({ routes: put<NodeId, Entry>(context.routes, key, { ...kept, hops, floods, valid: false }) });
          if (params.requestRetries === 'none' && hops === NET_DIAMETER) return;
          const wait = hops < NET_DIAMETER ? ringWaitMs(hops) : params.requestWaitMs * 2 ** (floods - 1);
          startTimer(`request(${key})`, units(wait), { type: 'unanswered', dest: key, retries: 0, newest: 0 });
        },
        deleteEntry: ({ context, key, set }) => set({ routes: without(context.routes, key) }),
      },
    })
    .define('send', {
      actions: {
        /** It overtakes those that wait. */
        sendAtOnce: ({ context, set, run }) => {
          set({ buffer: context.buffer.slice(0, -1) });
          run('sendData');
        },
      },
    })
    .chart('discovery', {
      per: {
        send: ({ packet }) => packet.dest,
        frameDeferred: ({ dest }) => dest,
        ownReply: ({ dest }) => dest,
        waitEnded: ({ dest }) => dest,
        unanswered: ({ dest }) => dest,
      },
      initial: 'ready',
      states: {
        ready: {
          on: {
            send: [
              { guard: 'hasRoute', actions: ['sendAtOnce', 'keepOwnRoute'] },
              { guard: 'isSearching', actions: 'trimBuffer' },
              { actions: ['trimBuffer', ...ask] },
            ],
            frameDeferred: [{ guard: 'isSearching' }, { actions: ask }],
            ownReply: [{ guard: 'isSearching' }, { guard: 'hasEntry', actions: 'sendBuffered' }],
            waitEnded: { guard: 'hasRoute', actions: 'sendBuffered' },
            unanswered: [
              { guard: 'hasRoute', actions: 'sendBuffered' },
              { guard: 'mayRetry', actions: ask },
              { actions: ['deleteEntry', 'dropBuffered'] },
            ],
          },
        },
      },
    });
