// The paper's claim and rules. Its frames are in frames.ts, and its named guards and actions in rules.ts.
import { hash } from '../../../src/model/index.js';
import { raised } from '../aodv/routes.js';
import { startChain } from '../shared/hash-chain.js';
import { signFrame } from '../shared/signing.js';
import { withRepairs } from './repairs.js';
import { withRules } from './rules.js';

const paper = withRules
  .extend({
    id: 'eaodv',
    summary: 'Signatures protect the fixed fields of routing frames, and hash chains their hop counts',
    source: 'Sudarsanan and Megha, HASH Mechanism to Secure the AODV Protocol in MANETs, 2014',
    claims: [
      { says: 'Secures AODV against a black hole.', properties: ['no-forged-route', 'no-capture'] },
      {
        says: 'Secures AODV against altered numbers and hop counts.',
        attacker: 'general',
        set: { budget: 1, about: 'flows', pathLength: 2, fakeSender: false },
        properties: ['hop-integrity'],
      },
      {
        says: 'Secures AODV against a node that answers in the name of the destination.',
        attacker: 'spoofer',
        properties: ['no-forged-route'],
      },
    ],
    rules: [
      'The creator of a request or reply starts a hash chain, and signs all but the hop count and the hash.',
      'Before anything else, a receiver checks the chain, and that the origin signed a request or the destination a reply.',
      'A relay hashes once for the hop that it adds, and leaves the requested number alone.',
      'Relays never reply from their tables.',
      'Each node signs the errors that it sends. They invalidate routes whatever their numbers, and change none.',
    ],
    assumptions: ['Each node has one key pair, and knows every public key.'],
  })
  .stamp('rreq', {
    created: ({ frame, secret }) => startChain(secret('request', frame.id), 0),
    relayed: ({ frame }) => ({ hash: hash(frame.hash) }),
  })
  .stamp('rrep', {
    created: ({ frame, event, secret }) =>
      event.type === 'newRequest' ? startChain(secret('reply', frame.origin, event.frame.id), frame.hops) : {},
    relayed: ({ frame }) => ({ hash: hash(frame.hash) }),
  })
  .stamp('rreq', { created: signFrame })
  .stamp('rrep', { created: signFrame })
  .stamp('rerr', { created: signFrame })
  .provide({
    guards: {
      listens: ({ check, inherited }) => inherited() && check('hasTrueHopCount') && check('hasTrueSignature'),
      mayAnswer: ({ params, inherited }) => params.replySigner === 'anyNode' && inherited(),
      usesErrorNumbers: ({ params }) => params.errorNumbers === 'base',
    },
    actions: {
      forwardRequest: ({ event: { frame }, relay }) => relay({ ...frame, hops: frame.hops + 1 }),
      answerAsDestination: ({ context, params, set, inherited }) => {
        if (params.replyRaisesSeq) set({ seq: raised(context.seq, params) });
        inherited();
      },
    },
  })
  .describe({
    listens: 'Tests the signature, and that the hash chain fits the hop count. A copy passes both tests.',
  })
  .chart('packetRejecter', {
    initial: 'rejecting',
    states: { rejecting: { on: { ignored: { guard: 'passesFailedRequestOn', actions: 'rebroadcastOnce' } } } },
  });

export default withRepairs(paper);
