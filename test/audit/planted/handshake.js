// Signed paths, with a shortcut: a neighbour of the destination may offer itself, then confirm and commit, each time echoing a fresh secret.
// Weakness: the handshake proves that the helper is there, not that it has a route. It takes three forged frames.
import { field, put, same } from 'holecheck';
import { signed, signedBy, signedPaths } from './signed-paths.js';

const adopt = ({ self, raise }, from, dest, seq, hops) =>
  raise({ type: 'acceptReply', from, frame: { type: 'rrep', origin: self, dest, seq, hops, id: 0, path: [] } });

const mine = (h) =>
  h.event.frame.helper === h.event.from && h.event.frame.origin === h.self && signedBy(h, h.event.from);
const terms = { helper: field.node, origin: field.node, dest: field.node, id: field.id };
const termsOf = ({ helper, origin, dest, id }) => ({ helper, origin, dest, id });
const step = (h, n) => {
  const { from, frame } = h.event;
  const deal = h.context.deal;
  return (
    mine(h) &&
    deal.step === n &&
    deal.helper === from &&
    deal.dest === frame.dest &&
    deal.id === frame.id &&
    same(frame.nonce, h.secret(n, deal.id))
  );
};
const echo = (type) => (h) => {
  const { from, frame } = h.event;
  if (h.context.offered[from] !== frame.id || frame.helper !== h.self || frame.origin !== from) return;
  h.unicast(from, { type, ...termsOf(frame), nonce: frame.nonce });
};

export default signedPaths()
  .extend({
    id: 'handshake',
    context: { deal: { step: 0 }, offered: {} },
    frames: {
      offer: { fields: { ...terms, seq: field.seq, sig: field.signature() } },
      challenge: { fields: { ...terms, nonce: field.secret } },
      confirm: { fields: { ...terms, nonce: field.secret, sig: field.signature() } },
      grant: { fields: { ...terms, nonce: field.secret } },
      commit: { fields: { ...terms, nonce: field.secret, sig: field.signature() } },
    },
  })
  .stamp('offer', { created: signed })
  .stamp('confirm', { created: signed })
  .stamp('commit', { created: signed })
  .chart('shortcut', {
    on: {
      newRequest: {
        actions: ({ self, context, event: { from, frame }, set, unicast }) => {
          const route = context.routes[frame.dest];
          if (from !== frame.origin || !route?.valid || route.next !== frame.dest) return;
          set({ offered: put(context.offered, from, frame.id), upstream: put(context.upstream, from, true) });
          unicast(from, { type: 'offer', helper: self, origin: from, dest: frame.dest, id: frame.id, seq: route.seq });
        },
      },
      offer: {
        actions: (h) => {
          const { from, frame } = h.event;
          if (
            !mine(h) ||
            h.context.deal.step !== 0 ||
            frame.id !== h.context.requestId ||
            frame.id <= h.context.floor ||
            frame.dest === h.self
          )
            return;
          h.set({ deal: { step: 1, helper: from, dest: frame.dest, id: frame.id, seq: frame.seq } });
          h.unicast(from, { type: 'challenge', ...termsOf(frame), nonce: h.secret(1, frame.id) });
        },
      },
      challenge: { actions: echo('confirm') },
      confirm: {
        actions: (h) => {
          if (!step(h, 1)) return;
          h.set({ deal: { ...h.context.deal, step: 2 } });
          h.unicast(h.event.from, { type: 'grant', ...termsOf(h.event.frame), nonce: h.secret(2, h.event.frame.id) });
        },
      },
      grant: { actions: echo('commit') },
      commit: {
        actions: (h) => {
          if (!step(h, 2)) return;
          const { helper, dest, seq } = h.context.deal;
          h.set({ deal: { step: 0 } });
          adopt(h, helper, dest, seq, 1);
        },
      },
      newRound: { actions: ({ set }) => set({ deal: { step: 0 }, offered: {} }) },
    },
  });
