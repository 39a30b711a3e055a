// Requests and replies are signed. A relay may answer a neighbouring source from its table, but only after it has
// enrolled there by echoing a challenge.
// Weakness: anyone can enrol. Three lies (enrol, echo, reply) attract the data (no-forged-route).
import { aodv, field, nextSeq, put, same, verifies } from 'holecheck';

const seal = ({ frame, sign, signedPart }) => ({ seal: sign(signedPart(frame, 'seal')) });
const isSealed = ({ event: { frame }, signedPart }, signer) =>
  verifies(frame.seal, frame[signer], signedPart(frame, 'seal'));

export default aodv
  .extend({
    id: 'enrolment',
    authenticatesSenders: true,
    context: { members: {}, standing: {} },
    frames: {
      rreq: { fields: { seal: field.signature({ except: ['hops', 'destSeq'] }) } },
      rrep: { fields: { seal: field.signature({ except: ['hops'] }) } },
      enrol: { fields: {} },
      challenge: { fields: { nonce: field.secret } },
      echo: { fields: { nonce: field.secret } },
    },
  })
  .stamp('rreq', { created: seal })
  .stamp('rrep', { created: seal })
  .provide({
    guards: {
      listens: (args) => args.inherited() && (args.event.frame.type !== 'rreq' || isSealed(args, 'origin')),
      mayAnswer: ({ context, event: { from, frame }, inherited }) =>
        from === frame.origin && context.standing[from] === 'enrolled' && inherited(),
      trustReply: (args) => {
        const { self, context, event } = args;
        return isSealed(args, 'dest') || (event.frame.origin === self && event.from in context.members);
      },
      isBetterRoute: ({ context, event: { frame } }) => frame.seq > (context.routes[frame.dest]?.seq ?? 0),
    },
    actions: {
      raiseOwnNumber: ({ context, event, set }) => set({ seq: nextSeq(Math.max(context.seq, event.frame.destSeq)) }),
    },
  })
  .chart('enrolment', {
    on: {
      newRequest: {
        guard: ({ context, event: { from, frame } }) =>
          from === frame.origin && !context.standing[from] && context.routes[frame.dest]?.seq > 0,
        actions: ({ context, event, set, unicast }) => {
          set({ standing: put(context.standing, event.from, 'applied') });
          unicast(event.from, { type: 'enrol' });
        },
      },
      enrol: {
        actions: ({ event, secret, unicast }) => unicast(event.from, { type: 'challenge', nonce: secret(event.from) }),
      },
      challenge: {
        guard: ({ context, event }) => context.standing[event.from] === 'applied',
        actions: ({ context, event, set, unicast }) => {
          set({ standing: put(context.standing, event.from, 'enrolled') });
          unicast(event.from, { type: 'echo', nonce: event.frame.nonce });
        },
      },
      echo: {
        guard: ({ event, secret }) => same(event.frame.nonce, secret(event.from)),
        actions: ({ context, event, set }) => set({ members: put(context.members, event.from, true) }),
      },
    },
  });
