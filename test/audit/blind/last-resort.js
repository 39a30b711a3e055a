// Requests and replies are signed. For the sake of destinations that have no key, the source keeps the first badly
// signed reply, and uses it if no good one comes in time.
// Weakness: it fails open. One forged reply and one lost frame give the attacker the route (no-forged-route).
import { aodv, field, nextSeq, put, verifies, without } from 'holecheck';

const seal = ({ frame, sign, signedPart }) => ({ seal: sign(signedPart(frame, 'seal')) });
const isSealed = ({ event: { frame }, signedPart }, signer) =>
  verifies(frame.seal, frame[signer], signedPart(frame, 'seal'));

export default aodv
  .extend({
    id: 'last-resort',
    authenticatesSenders: true,
    context: { spare: {} },
    frames: {
      rreq: { fields: { seal: field.signature({ except: ['hops', 'destSeq'] }) } },
      rrep: { fields: { seal: field.signature({ except: ['hops'] }) } },
    },
  })
  .stamp('rreq', { created: seal })
  .stamp('rrep', { created: seal })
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
  .chart('fallback', {
    per: { discover: ({ dest }) => dest, doubtedReply: ({ frame }) => frame.dest },
    delays: { patience: 2 },
    initial: 'idle',
    states: {
      idle: { on: { discover: 'waiting' } },
      waiting: {
        on: {
          doubtedReply: {
            guard: ({ self, context, key, event }) => event.frame.origin === self && !context.spare[key],
            actions: ({ context, key, event: { from, frame }, set }) =>
              set({ spare: put(context.spare, key, { from, frame }) }),
          },
        },
        after: {
          patience: {
            target: 'idle',
            actions: ({ context, key, set, raise }) => {
              const reply = context.spare[key];
              set({ spare: without(context.spare, key) });
              if (reply && !context.routes[key]?.seq) raise({ type: 'acceptReply', ...reply });
            },
          },
        },
      },
    },
  });
