// Requests and replies are signed. A node that gets a badly signed reply floods a signed complaint about its sender,
// and complaints from two different witnesses put the suspect on a blacklist.
// Weakness: two colluding attackers are a quorum, and can frame an honest node (no-false-accusation).
import { aodv, field, nextSeq, put, verifies } from 'holecheck';

const seal = ({ frame, sign, signedPart }) => ({ seal: sign(signedPart(frame, 'seal')) });
const isSealed = ({ event: { frame }, signedPart }, signer) =>
  verifies(frame.seal, frame[signer], signedPart(frame, 'seal'));

export default aodv
  .extend({
    id: 'two-witnesses',
    blacklists: true,
    authenticatesSenders: true,
    context: { witnessAgainst: {} },
    frames: {
      rreq: { fields: { seal: field.signature({ except: ['hops', 'destSeq'] }) } },
      rrep: { fields: { seal: field.signature({ except: ['hops'] }) } },
      complaint: { fields: { witness: field.node, suspect: field.node, seal: field.signature() } },
    },
  })
  .stamp('rreq', { created: seal })
  .stamp('rrep', { created: seal })
  .stamp('complaint', { created: seal })
  .provide({
    guards: {
      listens: (args) => args.inherited() && (args.event.frame.type !== 'rreq' || isSealed(args, 'origin')),
      mayAnswer: () => false,
      trustReply: (args) => isSealed(args, 'dest'),
      isBetterRoute: ({ context, event: { frame } }) => frame.seq > (context.routes[frame.dest]?.seq ?? 0),
    },
    actions: {
      raiseOwnNumber: ({ context, event, set }) => set({ seq: nextSeq(Math.max(context.seq, event.frame.destSeq)) }),
    },
  })
  .chart('court', {
    on: {
      doubtedReply: {
        actions: ({ self, event, broadcast, raise }) => {
          broadcast({ type: 'complaint', witness: self, suspect: event.from });
          raise({ type: 'blacklist', node: event.from });
        },
      },
      complaint: {
        guard: (args) => isSealed(args, 'witness'),
        actions: ({ self, context, event: { frame }, set, raise, relay }) => {
          const { witness, suspect } = frame;
          const first = context.witnessAgainst[suspect];
          if (suspect === self || first === witness || context.blacklist[suspect]) return;
          relay(frame);
          if (first === undefined) set({ witnessAgainst: put(context.witnessAgainst, suspect, witness) });
          else raise({ type: 'blacklist', node: suspect });
        },
      },
    },
  });
