// Believes any reply that repeats a number from the request, which the attacker hears too.
import { aodv, field } from 'holecheck';

const CHALLENGE = 731;
const challenge = { fields: { challenge: field.number(0) } };

export default aodv
  .extend({ id: 'echo', frames: { rreq: challenge, rrep: challenge } })
  .stamp('rreq', { created: () => ({ challenge: CHALLENGE }) })
  .stamp('rrep', { created: ({ event }) => ({ challenge: event.frame.challenge }) })
  .provide({ guards: { trustReply: ({ event }) => event.frame.challenge === CHALLENGE } });
