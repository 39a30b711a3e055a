// What the planted defences build on.
import { aodv, field, put, verifies } from 'holecheck';

const line = (f) => [f.origin, ...f.path, f.dest];
const distinct = (list) => list.every((n, i) => list.indexOf(n) === i);
export const signed = ({ frame, sign, signedPart }) => ({ sig: sign(signedPart(frame, 'sig')) });
export const signedBy = ({ event: { frame }, signedPart }, who) => verifies(frame.sig, who, signedPart(frame, 'sig'));

// The core: signed requests collect a path, the destination signs its reply, and the reply retraces the path.
export const signedPaths = (unsigned = ['hops']) =>
  aodv
    .extend({
      id: 'signed-paths',
      authenticatesSenders: true,
      context: { asked: {}, upstream: {}, floor: 0 },
      frames: {
        rreq: { fields: { path: field.path, sig: field.signature({ except: ['hops', 'path'] }) } },
        rrep: { fields: { id: field.id, path: field.path, sig: field.signature({ except: unsigned }) } },
      },
    })
    .stamp('rreq', {
      created: (h) => ({
        path: [],
        ...signed({ sign: h.sign, signedPart: h.signedPart, frame: { ...h.frame, path: [] } }),
      }),
    })
    .stamp('rrep', { created: signed })
    .provide({
      guards: {
        mayAnswer: () => false,
        forwardsEveryReply: () => true,
        listens: (h) => {
          const {
            self,
            context,
            event: { from, frame },
          } = h;
          const { type } = frame; // Here event.type is always 'ignored'.
          if (!h.inherited()) return false;
          if (type === 'data') return frame.packet.dest === self || context.upstream[from] === true;
          if (type !== 'rreq') return true;
          if (!signedBy(h, frame.origin) || frame.origin === self) return false;
          const sofar = [frame.origin, ...frame.path];
          return (
            sofar.at(-1) === from && !sofar.includes(self) && distinct(line(frame)) && frame.hops === frame.path.length
          );
        },
        trustReply: (h) => {
          const {
            self,
            context,
            event: { from, frame },
          } = h;
          if (!signedBy(h, frame.dest)) return false;
          if (
            frame.origin === self ? frame.id <= context.floor : context.asked[frame.origin]?.[frame.dest] !== frame.id
          )
            return false;
          const all = line(frame);
          const at = all.indexOf(self);
          return at >= 0 && all[at + 1] === from && distinct(all) && frame.hops === all.length - at - 2;
        },
      },
      actions: {
        learnReverseRoute: () => {},
        forwardRequest: ({ self, context: { asked }, event: { frame }, set, relay }) => {
          set({ asked: put(asked, frame.origin, put(asked[frame.origin] ?? {}, frame.dest, frame.id)) });
          relay({ ...frame, hops: frame.hops + 1, path: [...frame.path, self] });
        },
        answerAsDestination: ({ self, context, event: { from, frame }, unicast }) =>
          unicast(from, {
            type: 'rrep',
            origin: frame.origin,
            dest: self,
            seq: context.seq,
            hops: 0,
            id: frame.id,
            path: frame.path,
          }),
        forwardReply: ({ self, context, event: { frame }, set, relay }) => {
          if (frame.origin === self) return;
          const back = line(frame)[line(frame).indexOf(self) - 1];
          set({ upstream: put(context.upstream, back, true) });
          relay({ ...frame, hops: frame.hops + 1 }, back);
        },
      },
    })
    .chart('rounds', {
      on: { newRound: { actions: ({ context, set }) => set({ asked: {}, upstream: {}, floor: context.requestId }) } },
    });
