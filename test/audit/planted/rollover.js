// Signed paths. A destination also refreshes its neighbours' routes. Three units after a discovery the source reloads the destination's key, for one unit.
// Weakness: during that unit a refresh signed by any neighbour is believed.
import { field } from 'holecheck';
import { signed, signedBy, signedPaths } from './signed-paths.js';

const adopt = ({ self, raise }, from, dest, seq, hops) =>
  raise({ type: 'acceptReply', from, frame: { type: 'rrep', origin: self, dest, seq, hops, id: 0, path: [] } });

const take = (h) => adopt(h, h.event.from, h.event.frame.dest, h.event.frame.seq, h.event.frame.hops);
const own = (h) => h.event.frame.via === h.event.from && signedBy(h, h.event.from);
const strict = {
  guard: (h) => own(h) && h.event.from === h.event.frame.dest && h.event.frame.hops === 0,
  actions: take,
};

export default signedPaths()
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
