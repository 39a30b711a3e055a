// Requests are signed. Only the destination replies, with a ticket: its signature over the ends and the number.
// A valid route gives way only to a newer number, so an overheard ticket cannot displace it.
// Weakness: a ticket never expires. Once routes have expired, in a second round, an attacker replays one that it
// overheard in the first (no-forged-route).
import { aodv, field, verifies } from 'holecheck';

const seal = ({ frame, sign, signedPart }) => ({ seal: sign(signedPart(frame, 'seal')) });
const isSealed = ({ event: { frame }, signedPart }, signer) =>
  verifies(frame.seal, frame[signer], signedPart(frame, 'seal'));

export default aodv
  .extend({
    id: 'season-ticket',
    authenticatesSenders: true,
    frames: {
      rreq: { fields: { seal: field.signature({ except: ['hops', 'destSeq'] }) } },
      rrep: { fields: { ticket: field.signature({ except: ['hops'] }) } },
    },
  })
  .stamp('rreq', { created: seal })
  .stamp('rrep', { created: ({ frame, sign, signedPart }) => ({ ticket: sign(signedPart(frame, 'ticket')) }) })
  .provide({
    guards: {
      listens: (args) => args.inherited() && (args.event.frame.type !== 'rreq' || isSealed(args, 'origin')),
      mayAnswer: () => false,
      trustReply: ({ event: { frame }, signedPart }) => verifies(frame.ticket, frame.dest, signedPart(frame, 'ticket')),
      isBetterRoute: ({ context, event: { frame }, inherited }) => {
        const route = context.routes[frame.dest];
        return route?.valid ? frame.seq > route.seq : inherited();
      },
    },
  });
