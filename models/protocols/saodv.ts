import {
  type ActionScope,
  type FrameOf,
  field,
  type GuardScope,
  hash,
  isNewer,
  mapTable,
  param,
  verifies,
} from '../../src/model/index.js';
import aodv from './aodv/index.js';
import { seqOf } from './aodv/routes.js';
import { type Chain, chainFields, provesHops, startChain } from './shared/hash-chain.js';
import { signFrame } from './shared/signing.js';

const extension = { fields: { ...chainFields, signature: field.signature({ except: ['hops', 'hash'] }) } };

const declared = aodv.extend({
  id: 'saodv',
  summary: 'Signs the fixed fields of routing frames, and guards the hop count with a hash chain',
  source: 'Zapata and Asokan, Securing Ad hoc Routing Protocols, 2002; details from draft-guerrero-manet-saodv-06',
  claims: [
    {
      says: 'No node can attract data with a route that it does not have.',
      attacker: 'general',
      set: { budget: 1, about: 'flows', pathLength: 2, fakeSender: false },
      properties: ['no-forged-route'],
    },
    { says: 'A black hole that makes up its reply gets no data.', properties: ['no-capture'] },
  ],
  rules: [
    'The origin signs a request, and the destination a reply: all but the hop count and the hash.',
    'A relay hashes once for its hop. A receiver checks the chain and the signature before anything else.',
    'Each node signs its own errors, and no error changes a sequence number. One that lists an older number is ignored.',
    'A destination ignores the number that a request asks for.',
  ],
  assumptions: [
    'Each node has one key pair, and knows every public key.',
    'Only the destination replies: the double signature that lets a relay answer is left out.',
    ({ numbers }) =>
      numbers === 'own' &&
      'A lost or expired route keeps its number, since the destination would not follow a raised one.',
  ],
  parameters: {
    numbers: param.choice(
      ['own', 'believed'],
      'only a node itself raises its number and old errors are ignored (the draft, 11.1 and 12), or requests raise it as in AODV',
      { before: 'believed', readings: [] },
    ),
    errorRules: param.choice(['cautious'], 'no error changes a stored number'),
  },
  properties: ['route-validity'],
  frames: { rreq: extension, rrep: extension, rerr: { fields: { signature: field.signature() } } },
});

type Types = typeof declared.types;
type Sending = GuardScope<Types> & { readonly frame: FrameOf<Types, 'rreq' | 'rrep'> };
type Expiring = Pick<ActionScope<Types>, 'context' | 'set'> & { readonly inherited: () => void };

export default declared
  // The sender starts or lengthens the chain. A creator then signs.
  .stamp('rrep', { created: startOwnChain, relayed: ({ frame }) => ({ hash: hash(frame.hash) }) })
  .stamp('rreq', { created: startOwnChain, relayed: ({ frame }) => ({ hash: hash(frame.hash) }) })
  .stamp('rreq', { created: signFrame })
  .stamp('rrep', { created: signFrame })
  .stamp('rerr', { created: signFrame })
  // The receiver checks both.
  .define('ignored', {
    guards: {
      isSignedByCreator: ({ event: { from, frame }, signedPart }) => {
        if (frame.type === 'data' || !('signature' in frame)) return true;
        const creator = frame.type === 'rerr' ? from : frame.type === 'rreq' ? frame.origin : frame.dest;
        return verifies(frame.signature, creator, signedPart(frame, 'signature'));
      },
      chainProvesHops: ({ event: { frame } }) => (frame.type !== 'rreq' && frame.type !== 'rrep') || provesHops(frame),
    },
  })
  .provide({
    guards: {
      listens: ({ check, inherited }) => check('isSignedByCreator') && check('chainProvesHops') && inherited(),
      mayAnswer: () => false,
      usesErrorNumbers: () => false,
    },
    actions: {
      // The requested number is signed, so a relay cannot raise it.
      forwardRequest: ({ event: { frame }, relay }) => relay({ ...frame, hops: frame.hops + 1 }),
    },
  })
  .describe({
    isSignedByCreator:
      "Checks the creator's signature, which covers neither the hop count nor who has passed the frame on.",
    chainProvesHops:
      'Checks the hash chain. That shows if a hop count was lowered, but not if a relay has failed to raise it.',
  })
  // Sections 11.1 and 12: only a node itself raises its number.
  .when(
    ({ numbers }) => numbers === 'own',
    (model) =>
      model.provide({
        actions: {
          raiseOwnNumber: ({ context, event, inherited }) =>
            inherited({ ...event, frame: { ...event.frame, destSeq: context.seq } }),
          passErrorOn: ({ context, params, event, inherited }) => {
            const unreachable = mapTable(event.frame.unreachable, (listed, dest) =>
              isNewer(seqOf(context.routes, dest), listed, params.seqCompare) ? undefined : listed,
            );
            inherited({ ...event, frame: { ...event.frame, unreachable } });
          },
          expireRoute: expireUnraised,
          expireRoutes: expireUnraised,
        },
      }),
  );

/** Each frame has a seed of its own, or an earlier chain would give a later one away. */
function startOwnChain({ context, event, frame, secret }: Sending): Chain {
  const request = event.type === 'newRequest' ? event.frame.id : context.requestId;
  return startChain(secret(frame.type, frame.origin, request), 0);
}

/** The draft takes it for granted that no honest node holds a number above the destination's own. */
function expireUnraised(scope: Expiring): void {
  const before = scope.context.routes;
  scope.inherited();
  scope.set({ routes: mapTable(scope.context.routes, (route, dest) => ({ ...route, seq: seqOf(before, dest) })) });
}
