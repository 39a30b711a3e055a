// The paper's claim and charts. The model is built up from frames.ts, rules.ts and repairs.ts.
import { withRepairs } from './repairs.js';

export default withRepairs
  .extend({
    id: 'eaodv',
    summary: 'Signatures protect the fixed fields of routing frames, and hash chains their hop counts',
    source: 'Sudarsanan and Megha, HASH Mechanism to Secure the AODV Protocol in MANETs, 2014',
    claim: 'Secures AODV against altered numbers and hop counts, black holes, spoofing and false errors.',
    rules: [
      'The creator of a request or reply starts a hash chain, and signs all but the hop count and the hash.',
      'Before anything else, a receiver checks the chain, and that the origin signed a request or the destination a reply.',
      'A relay hashes once for the hop that it adds, and leaves the requested number alone.',
      'Relays never reply from their tables.',
      'Each node signs the errors that it sends. They invalidate routes whatever their numbers, and change none.',
    ],
    assumptions: ['Each node has one key pair, and knows every public key.'],
  })
  .chart('packetRejecter', {
    initial: 'rejecting',
    states: { rejecting: { on: { ignored: { guard: 'passesFailedRequestOn', actions: 'rebroadcastOnce' } } } },
  });
