// A repair of our own for risaodv and mac-id, off by default. See docs/repairs.md.
// With dataPath=pinned, replies record their path, and data follows that of the chosen one.
import {
  type Model,
  mapTable,
  type NodeId,
  type NodeSet,
  type NodeTable,
  nodesOf,
  put,
  without,
} from '../../../src/model/index.js';
import { invalidate, nextHop, seqOf } from '../aodv/routes.js';
import { winner } from './ballot.js';
import type { ReplyBuffer } from './reply-buffer.js';

type Base = ReplyBuffer['types'];

const pinning = (paper: ReplyBuffer) =>
  paper
    .extend({
      id: paper.id,
      context: {
        /** At a source: the path to each destination. */
        pinned: {} as NodeTable<readonly NodeId[]>,
        /** At a relay: where pinned data for each destination has gone, which its table need not say. */
        carriedTo: {} as NodeTable<NodeSet>,
      },
    })
    .provide({
      guards: { canForward: ({ event, inherited }) => event.frame.path?.[0] !== undefined || inherited() },
      actions: {
        releaseWinner: ({ context: { ballots, pinned }, key, set, inherited }) => {
          const { path } = winner(ballots[key]!).frame;
          if (path) set({ pinned: put(pinned, key, path) });
          inherited();
        },
        sendData: ({ context, event: { packet }, unicast, inherited }) => {
          const [next, ...path] = context.pinned[packet.dest] ?? [];
          if (next) unicast(next, { type: 'data', packet, path });
          else inherited();
        },
        forwardData: ({ context: { carriedTo }, event: { frame }, set, relay, inherited }) => {
          const [next, ...path] = frame.path ?? [];
          const { dest } = frame.packet;
          if (!next) return inherited();
          if (!carriedTo[dest]?.[next])
            set({ carriedTo: put(carriedTo, dest, put(carriedTo[dest] ?? {}, next, true)) });
          relay({ ...frame, path }, next);
        },
        expireRoutes: ({ set, inherited }) => {
          set({ carriedTo: {} });
          inherited();
        },
      },
    })
    .stamp('rrep', {
      created: ({ self, params }) => ({ path: params.dataPath === 'pinned' ? [self] : undefined }),
      relayed: ({ self, params, frame }) => ({
        path: params.dataPath === 'pinned' ? [self, ...(frame.path ?? [])] : undefined,
      }),
    })
    .define(['linkFailure', 'rerr'], {
      guards: { pinsData: ({ params }) => params.dataPath === 'pinned' },
      actions: {
        /** A source gives up the route with the path. A relay tells those before it, by an error that changes no table. */
        dropBrokenPaths: ({ context: { pinned, carriedTo, routes }, event, set, broadcast }) => {
          const hop = event.type === 'rerr' ? event.from : event.to;
          const numberIf = (usesHop: boolean, dest: NodeId): number | undefined =>
            usesHop && (event.type !== 'rerr' || dest in event.frame.unreachable) ? seqOf(routes, dest) : undefined;
          const own = mapTable(pinned, ([first], dest) => numberIf(first === hop, dest));
          const unreachable = mapTable(carriedTo, (hops, dest) => numberIf(hop in hops, dest));
          if (nodesOf(own).length > 0) set({ routes: invalidate(routes, own) });
          if (nodesOf(unreachable).length === 0) return;
          set({
            carriedTo: mapTable(carriedTo, (hops, dest) => {
              const left = dest in unreachable ? without(hops, hop) : hops;
              return nodesOf(left).length > 0 ? left : undefined;
            }),
          });
          broadcast({ type: 'rerr', unreachable });
        },
      },
    })
    .define({
      guards: {
        hasPinWithoutRoute: ({ context: { pinned, routes } }) => nodesOf(pinned).some((dest) => !nextHop(routes, dest)),
      },
      actions: {
        unpinLostRoutes: ({ context: { pinned, routes }, set }) =>
          set({ pinned: mapTable(pinned, (path, dest) => nextHop(routes, dest) && path) }),
      },
    })
    .chart('pinnedPaths', {
      initial: 'keeping',
      states: {
        keeping: {
          always: { guard: 'hasPinWithoutRoute', actions: 'unpinLostRoutes' },
          on: {
            linkFailure: { guard: 'pinsData', actions: 'dropBrokenPaths' },
            rerr: { guard: 'pinsData', actions: 'dropBrokenPaths' },
          },
        },
      },
    });

type Pinning = ReturnType<typeof pinning>['types'];
type Added = {
  [K in 'context' | 'guards' | 'actions']: {
    [N in Exclude<keyof Pinning[K], keyof Base[K]>]: Pinning[K][N];
  };
};

/** The casts keep the type of the scheme's identifier: the compiler cannot check rules against an unknown `T`. */
export function withPinnedPaths<T extends Base>(paper: Model<T>): Model<T & Added> {
  return pinning(paper as never) as never;
}
