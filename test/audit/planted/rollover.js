// Signed paths. A destination also refreshes its neighbours' routes. Three units after a discovery the source reloads the destination's key, for one unit.
// Weakness: during that unit a refresh signed by any neighbour is believed.
import { aodv, field, put, verifies } from 'holecheck';

const line = (f) => [f.origin, ...f.path, f.dest];
const distinct = (list) => list.every((n, i) => list.indexOf(n) === i);
const signed = ({ frame, sign, signedPart }) => ({ sig: sign(signedPart(frame, 'sig')) });
const signedBy = ({ event: { frame }, signedPart }, who) => verifies(frame.sig, who, signedPart(frame, 'sig'));

// The core: signed requests collect a path, the destination signs its reply, and the reply retraces the path.
const core = aodv
  .extend({
    id: 'rollover',
    authenticatesSenders: true,
    context: { asked: {}, upstream: {}, floor: 0 },
    frames: {
      rreq: { fields: { path: field.path, sig: field.signature({ except: ['hops', 'path'] }) } },
      rrep: { fields: { id: field.id, path: field.path, sig: field.signature({ except: ['hops'] }) } },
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
        if (frame.origin === self ? frame.id <= context.floor : context.asked[frame.origin]?.[frame.dest] !== frame.id)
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

const adopt = ({ self, raise }, from, dest, seq, hops) =>
  raise({ type: 'acceptReply', from, frame: { type: 'rrep', origin: self, dest, seq, hops, id: 0, path: [] } });

const take = (h) => adopt(h, h.event.from, h.event.frame.dest, h.event.frame.seq, h.event.frame.hops);
const own = (h) => h.event.frame.via === h.event.from && signedBy(h, h.event.from);
const strict = {
  guard: (h) => own(h) && h.event.from === h.event.frame.dest && h.event.frame.hops === 0,
  actions: take,
};

export default core
  .extend({
    id: 'rollover',
    frames: {
      refresh: {
        fields: {
          dest: field.node,
          via: field.node,
          origin: field.node,
          id: field.id,
          seq: field.seq,
          hops: field.hops,
          urgent: field.flag,
          sig: field.signature(),
        },
      },
    },
  })
  .stamp('refresh', { created: signed })
  .provide({
    actions: {
      answerAsDestination: ({ self, context, event: { frame }, inherited, broadcast }) => {
        inherited();
        broadcast({
          type: 'refresh',
          dest: self,
          via: self,
          origin: frame.origin,
          id: frame.id,
          seq: context.seq,
          hops: 0,
          urgent: false,
        });
      },
    },
  })
  .chart('keys', {
    per: { discover: ({ dest }) => dest, refresh: ({ frame }) => frame.dest },
    delays: { settle: () => 3, reload: () => 1, cool: () => 2 },
    initial: 'idle',
    states: {
      idle: { on: { discover: 'settling', refresh: strict } },
      settling: { on: { refresh: strict }, after: { settle: 'reloading' } },
      reloading: {
        on: {
          refresh: { guard: (h) => own(h) && h.event.frame.urgent && h.event.frame.origin === h.self, actions: take },
        },
        after: { reload: 'cooling' },
      },
      cooling: { on: { refresh: strict }, after: { cool: 'idle' } },
    },
  });
