// Signed paths. A node that gets a badly signed reply bars the sender and tells its neighbours, who bar it on two signed accusations.
// Weakness: two colluding attackers are a quorum, and can have an honest node barred.
import { field, put } from 'holecheck';
import { signed, signedBy, signedPaths } from './signed-paths.js';

export default signedPaths()
  .extend({
    id: 'quorum',
    blacklists: true,
    context: { accused: {} },
    frames: {
      accuse: {
        fields: {
          accuser: field.node,
          suspect: field.node,
          origin: field.node,
          dest: field.node,
          seq: field.seq,
          id: field.id,
          sig: field.signature(),
        },
      },
    },
  })
  .stamp('accuse', { created: signed })
  .chart('jury', {
    on: {
      doubtedReply: {
        actions: (h) => {
          const {
            from,
            frame: { origin, dest, seq, id },
          } = h.event;
          if (signedBy(h, dest)) return;
          h.raise({ type: 'blacklist', node: from });
          h.broadcast({ type: 'accuse', accuser: h.self, suspect: from, origin, dest, seq, id });
        },
      },
      accuse: {
        actions: (h) => {
          const { from, frame } = h.event;
          if (frame.accuser !== from || !signedBy(h, from) || frame.suspect === h.self || frame.suspect === from)
            return;
          const first = h.context.accused[frame.suspect];
          if (first === undefined) h.set({ accused: put(h.context.accused, frame.suspect, from) });
          else if (first !== from) h.raise({ type: 'blacklist', node: frame.suspect });
        },
      },
    },
  });
