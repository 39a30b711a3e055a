// Believes any reply that carries a flag, which anybody can set.
import { aodv, field } from 'holecheck';

export default aodv
  .extend({ id: 'evil-bit', frames: { rrep: { fields: { isGenuine: field.flag } } } })
  .stamp('rrep', { created: () => ({ isGenuine: true }) })
  .provide({ guards: { trustReply: ({ event }) => event.frame.isGenuine } });
