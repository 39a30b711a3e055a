// A signed request carries a nonce, which the destination signs into its reply. The source blacklists a neighbour
// that brings it a reply with a bad signature or a nonce for another destination.
// Weakness: the source remembers one nonce only. With two flows from it and no attacker, it blames an honest
// neighbour for the reply to the earlier request (no-false-accusation).
import { aodv, field, nextSeq, same, verifies } from 'holecheck';

const seal = ({ frame, sign, signedPart }, nonce) => ({ nonce, seal: sign(signedPart({ ...frame, nonce }, 'seal')) });
const isSealed = ({ event: { frame }, signedPart }, signer) =>
  verifies(frame.seal, frame[signer], signedPart(frame, 'seal'));

export default aodv
  .extend({
    id: 'one-nonce',
    blacklists: true,
    authenticatesSenders: true,
    context: { awaited: null },
    frames: {
      rreq: { fields: { nonce: field.secret, seal: field.signature({ except: ['hops', 'destSeq'] }) } },
      rrep: { fields: { nonce: field.secret, seal: field.signature({ except: ['hops'] }) } },
    },
  })
  .stamp('rreq', { created: (args) => seal(args, args.secret(args.frame.dest)) })
  .stamp('rrep', { created: (args) => seal(args, args.event.frame.nonce) })
  .provide({
    guards: {
      listens: (args) => args.inherited() && (args.event.frame.type !== 'rreq' || isSealed(args, 'origin')),
      mayAnswer: () => false,
      trustReply: (args) => {
        const { self, context, event } = args;
        return isSealed(args, 'dest') && (event.frame.origin !== self || same(event.frame.nonce, context.awaited));
      },
      isBetterRoute: ({ context, event: { frame } }) => frame.seq > (context.routes[frame.dest]?.seq ?? 0),
    },
    actions: {
      raiseOwnNumber: ({ context, event, set }) => set({ seq: nextSeq(Math.max(context.seq, event.frame.destSeq)) }),
    },
  })
  .chart('nonce', {
    on: {
      discover: { actions: ({ event, secret, set }) => set({ awaited: secret(event.dest) }) },
      doubtedReply: { actions: ({ event, raise }) => raise({ type: 'blacklist', node: event.from }) },
    },
  });
