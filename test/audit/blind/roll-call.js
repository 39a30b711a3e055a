// Requests are signed, and a reply carries the destination's signature over the asker and the sequence number.
// A source whose link breaks also floods a roll call, which the destination signs to show that it is still there.
// Weakness: both signatures cover the same message, so a roll call is a signing oracle. An attacker calls the roll
// with a high number and puts the answer into a reply (no-forged-route).
import { aodv, field, nextSeq, verifies } from 'holecheck';

const seal = ({ frame, sign, signedPart }) => ({ seal: sign(signedPart(frame, 'seal')) });
const isSealed = ({ event: { frame }, signedPart }, signer) =>
  verifies(frame.seal, frame[signer], signedPart(frame, 'seal'));

export default aodv
  .extend({
    id: 'roll-call',
    authenticatesSenders: true,
    frames: {
      rreq: { fields: { seal: field.signature({ except: ['hops', 'destSeq'] }) } },
      rrep: { fields: { voucher: field.signature({ except: ['hops', 'dest'] }) } },
    },
  })
  .message('call', { travels: 'flood', fields: { seq: field.seq } })
  .message('present', { travels: 'path', fields: { seq: field.seq, voucher: field.signature({ except: ['path'] }) } })
  .stamp('rreq', { created: seal })
  .stamp('rrep', { created: ({ frame, sign }) => ({ voucher: sign([frame.origin, frame.seq]) }) })
  .provide({
    guards: {
      listens: (args) => args.inherited() && (args.event.frame.type !== 'rreq' || isSealed(args, 'origin')),
      mayAnswer: () => false,
      trustReply: ({ event: { frame } }) => verifies(frame.voucher, frame.dest, [frame.origin, frame.seq]),
      isBetterRoute: ({ context, event: { frame } }) => frame.seq > (context.routes[frame.dest]?.seq ?? 0),
    },
    actions: {
      raiseOwnNumber: ({ context, event, set }) => set({ seq: nextSeq(Math.max(context.seq, event.frame.destSeq)) }),
    },
  })
  .chart('roll', {
    on: {
      linkFailure: {
        guard: ({ self, event: { frame } }) => frame.type === 'data' && frame.packet.source === self,
        actions: ({ context, event, post }) => post({ type: 'call', dest: event.frame.packet.dest, seq: context.seq }),
      },
      callArrived: {
        actions: ({ event: { frame }, post, sign }) => {
          const { origin, path, seq } = frame;
          post({ type: 'present', dest: origin, path: [...path].reverse(), seq, voucher: sign([origin, seq]) });
        },
      },
    },
  });
