// Signed paths. The first relay also broadcasts a signed receipt, and the source bars a relay that vouches for a discovery of an earlier round.
// Weakness: it bars the signer, not the sender, so a receipt replayed in a later round frames an honest relay.
import { field } from 'holecheck';
import { signed, signedBy, signedPaths } from './signed-paths.js';

export default signedPaths()
  .extend({
    id: 'stale-receipt',
    blacklists: true,
    frames: {
      receipt: {
        fields: {
          relay: field.node,
          origin: field.node,
          dest: field.node,
          id: field.id,
          seq: field.seq,
          hops: field.hops,
          sig: field.signature(),
        },
      },
    },
  })
  .stamp('receipt', { created: signed })
  .provide({
    actions: {
      forwardReply: ({ self, event: { frame }, inherited, broadcast }) => {
        inherited();
        const { origin, dest, id, seq, hops } = frame;
        if (frame.path[0] === self) broadcast({ type: 'receipt', relay: self, origin, dest, id, seq, hops });
      },
    },
  })
  .chart('audit', {
    on: {
      receipt: {
        actions: (h) => {
          const { frame } = h.event;
          if (frame.origin === h.self && signedBy(h, frame.relay) && frame.id <= h.context.floor)
            h.raise({ type: 'blacklist', node: frame.relay });
        },
      },
    },
  });
