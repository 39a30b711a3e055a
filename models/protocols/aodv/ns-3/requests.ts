// How ns-3 handles a request.
import { put, requestKey } from '../../../../src/model/index.js';
import { renewRoute } from '../lifetime.js';
import { type Declared, NET_DIAMETER } from './frames.js';
import { sendTo } from './ip.js';
import {
  improves,
  isAhead,
  isSearching,
  plusOne,
  type Readings,
  type Table,
  validated,
  withPrecursor,
  withSender,
} from './table.js';

type Request = { readonly dest: keyof Table; readonly destSeq: number; readonly unknownSeq?: boolean };

function isFreshEnough(table: Table, { dest, destSeq, unknownSeq }: Request, params: Readings): boolean {
  const entry = table[dest];
  return entry !== undefined && !entry.isSeqUnknown && (unknownSeq === true || !isAhead(destSeq, entry.seq, params));
}

export const withRequests = (aodv: Declared) =>
  aodv.provide({
    guards: {
      mayAnswer: ({ context: { routes }, params, event: { from, frame } }) =>
        routes[frame.dest]?.valid === true &&
        routes[frame.dest]!.next !== from &&
        isFreshEnough(routes, frame, params) &&
        !frame.destinationOnly,
      // It also drops a request that comes from its own next hop to the destination.
      isAtEdgeOfRing: ({ context, event: { from, frame } }) =>
        context.routes[frame.dest]?.next === from || frame.ipTtl === 1,
    },
    actions: {
      sendRequest: ({ self, context, event: { dest }, set, broadcast }) => {
        const entry = (context.routes as Table)[dest];
        const [seq, id] = [plusOne(context.seq), context.requestId + 1];
        const request = { type: 'rreq', origin: self, id, originSeq: seq, dest, hops: 0 } as const;
        const asked = !entry || entry.isSeqUnknown ? { destSeq: 0, unknownSeq: true } : { destSeq: entry.seq };
        set({ seq, requestId: id, seen: put(context.seen, requestKey(request), true) });
        broadcast({ ...request, ...asked, ipTtl: isSearching(entry) ? entry!.hops : NET_DIAMETER });
      },
      noteNeighbour: (scope) => {
        const { context, params, event, set } = scope;
        set({ routes: withSender(context.routes, event.from, params) });
        renewRoute(scope, event.from);
      },
      /** A new request always turns the reverse route toward its sender, and never makes an invalid one valid. */
      learnReverseRoute: ({ self, context, params, event: { from, frame }, set }) => {
        const table: Table = context.routes;
        const old = table[frame.origin];
        const offer = { seq: frame.originSeq, hops: frame.hops + 1, next: from };
        if (params.ns3Repair) {
          if (frame.origin !== self && improves(offer, old, params))
            set({
              routes: validated(table, frame.origin, { ...offer, isSeqUnknown: undefined, hasNoSource: undefined }),
            });
          return;
        }
        const seq = old && !old.isSeqUnknown && !isAhead(offer.seq, old.seq, params) ? old.seq : offer.seq;
        const turned = put(table, frame.origin, { valid: true, ...old, ...offer, seq, isSeqUnknown: undefined });
        set({ routes: validated(turned, from, { seq: offer.seq, isSeqUnknown: true, hops: 1, next: from }) });
      },
      raiseOwnNumber: ({ context, params, event: { frame }, set }) => {
        const rises = params.ns3Repair
          ? isAhead(frame.destSeq, context.seq, params)
          : frame.destSeq === plusOne(context.seq);
        if (rises && !frame.unknownSeq) set({ seq: frame.destSeq });
      },
      answerAsDestination: (scope) => {
        const { self, context, event } = scope;
        const { origin } = event.frame;
        const back = context.routes[origin];
        if (back)
          sendTo(scope, back.next, { type: 'rrep', origin, dest: self, seq: context.seq, hops: 0, ipTtl: back.hops });
      },
      answerFromTable: (scope) => {
        const { routes } = scope.context;
        const { origin, dest, gratuitous } = scope.event.frame;
        const [back, ahead] = [routes[origin], routes[dest]];
        if (!back || !ahead) return;
        scope.set({ routes: withPrecursor(withPrecursor(routes, dest, back.next), origin, ahead.next) });
        const ackRequired = ahead.hops === 1 || undefined;
        sendTo(scope, back.next, {
          type: 'rrep',
          origin,
          dest,
          seq: ahead.seq,
          hops: ahead.hops,
          ackRequired,
          ipTtl: back.hops,
        });
        if (gratuitous)
          sendTo(scope, ahead.next, {
            type: 'rrep',
            origin: dest,
            dest: origin,
            seq: back.seq,
            hops: back.hops,
            ipTtl: ahead.hops,
          });
      },
      forwardRequest: ({ context: { routes }, params, event: { frame }, relay }) => {
        const known = isFreshEnough(routes, frame, params) && {
          destSeq: routes[frame.dest]!.seq,
          unknownSeq: undefined,
        };
        relay({ ...frame, ...known, hops: frame.hops + 1 });
      },
    },
  });
