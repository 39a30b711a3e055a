// Repairs of our own, which the paper does not have. Each is off by default. See docs/repairs.md.
import { field, type NodeId, param, put, requestKey } from '../../../src/model/index.js';
import type { withRules } from './rules.js';

const flowKey = ({ origin, dest }: { origin: NodeId; dest: NodeId }): string => `${origin}>${dest}`;

export const withRepairs = (paper: typeof withRules) =>
  paper
    .extend({
      id: 'eaodv',
      parameters: {
        freshReplies: param.flag(false, 'repair: a reply names its request, and counts only while that is the latest', {
          readings: [],
        }),
        firstHopCheck: param.flag(
          false,
          'repair: a hop count of 0 is believed only from the node that signed the frame',
          { readings: [] },
        ),
      },
      frames: { rrep: { fields: { id: field.optional(field.id, (params) => params.freshReplies === true) } } },
      /** For each source and destination, the id of the latest request. Kept only for `freshReplies`. */
      context: { latest: {} as Readonly<Record<string, number>> },
    })
    .stamp('rrep', {
      created: ({ params, event, frame, sign, signedPart }) => {
        if (!params.freshReplies || event.type !== 'newRequest') return {};
        const { id } = event.frame;
        return { id, signature: sign(signedPart({ ...frame, id } as typeof frame, 'signature')) };
      },
    })
    .define('ignored', {
      guards: {
        isStaleReply: ({ context, params, event: { frame } }) =>
          params.freshReplies &&
          frame.type === 'rrep' &&
          (frame.id === undefined ||
            frame.id !== context.latest[flowKey(frame)] ||
            !(requestKey({ type: 'rreq', origin: frame.origin, id: frame.id }) in context.seen)),
        skipsFirstHop: ({ params, event: { from, frame } }) =>
          params.firstHopCheck && 'hops' in frame && frame.hops === 0 && from !== frame.signature.signer,
      },
    })
    .provide({
      guards: { listens: ({ check, inherited }) => inherited() && !check('isStaleReply') && !check('skipsFirstHop') },
      actions: {
        sendRequest: (scope) => {
          scope.inherited();
          const { self, context, params, event, set } = scope;
          if (params.freshReplies)
            set({ latest: put(context.latest, flowKey({ origin: self, dest: event.dest }), context.requestId) });
        },
        markSeen: ({ context: { latest }, params, event: { frame }, set, inherited }) => {
          const flow = flowKey(frame);
          if (params.freshReplies) set({ latest: put(latest, flow, Math.max(frame.id, latest[flow] ?? 0)) });
          inherited();
        },
        expireRoutes: ({ set, inherited }) => {
          set({ latest: {} });
          inherited();
        },
      },
    });
