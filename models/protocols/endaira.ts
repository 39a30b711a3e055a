import { field, type Signature } from '../../src/model/index.js';
import { lineOf, type Routed } from './dsr/paths.js';
import { headerOf, type Query } from './dsr/queries.js';
import { signingDsr } from './dsr/secured.js';

type Reply = Routed & Query & { readonly hops: number };

/** What a node signs. The latest signature stands for all before it, which it covers. */
const signedReply = (frame: Reply, signatures: readonly Signature[]): unknown[] => [
  ...headerOf(frame),
  frame.path,
  signatures.at(-1) ?? null,
];

export default signingDsr('endaira')
  .extend({
    id: 'endaira',
    summary: 'DSR in which each relay checks its own links on the path, and signs the reply',
    source: 'Ács, Buttyán and Vajda, Provably Secure On-demand Source Routing in Mobile Ad Hoc Networks, 2006',
    claims: [
      {
        says: 'A source accepts only paths that exist, whatever one attacker does.',
        attacker: 'general',
        set: { budget: 1, about: 'flows', pathLength: 2, otherFrames: false },
        properties: ['route-validity'],
      },
    ],
    rules: [
      'The request is plain, and has a random id. The destination signs the path in its reply.',
      'Each relay checks that the nodes beside it on the path are its neighbours, and that all after it have signed. Then it signs too.',
      'The source checks the same, and that the id is of its latest request.',
    ],
    assumptions: [
      'Each node has one key pair, and knows every public key.',
      'Route errors are signed as in Ariadne, unless errors=believed. That is our choice: the claim is about discovery alone.',
    ],
    frames: {
      rrep: {
        fields: {
          /** How many relays have signed. */
          hops: field.hops,
          signatures: field.proof((frame: Reply, { signature }): readonly Signature[] =>
            lineOf(frame)
              .reverse()
              .slice(0, frame.hops + 1)
              .reduce<Signature[]>(
                (earlier, signer) => earlier.concat(signature(signer, signedReply(frame, earlier))),
                [],
              ),
          ),
        },
      },
    },
  })
  .stamp('rrep', {
    created: ({ frame, sign }) => ({ hops: 0, signatures: [sign(signedReply(frame, []))] }),
    relayed: ({ frame, sign }) => ({
      hops: frame.hops + 1,
      signatures: [...frame.signatures, sign(signedReply(frame, frame.signatures))],
    }),
  })
  .provide({
    guards: {
      trustReply: ({ self, event: { frame }, check, isProved }) =>
        (check('isForOther') || check('answersOwnRequest')) &&
        frame.hops === frame.path.length - lineOf(frame).indexOf(self) &&
        isProved(frame, 'signatures'),
    },
  });
