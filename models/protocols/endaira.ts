import { field, type Signature } from '../../src/model/index.js';
import dsr from './dsr/index.js';
import { lineOf, type Routed } from './dsr/paths.js';
import { neighbourCheck } from './shared/on-demand.js';

type Reply = Routed & { readonly id: number; readonly hops: number };

/** What a node signs. The latest signature stands for all before it, which it covers. */
const signedReply = ({ origin, dest, id, path }: Reply, signatures: readonly Signature[]): unknown[] => [
  origin,
  dest,
  id,
  path,
  signatures.at(-1) ?? null,
];

export default dsr
  .extend({
    id: 'endaira',
    summary: 'DSR in which each relay checks its own links on the path, and signs the reply',
    source: 'Ács, Buttyán and Vajda, Provably Secure On-demand Source Routing in Mobile Ad Hoc Networks, 2006',
    claim: 'A source accepts only paths that exist, whatever one attacker does.',
    rules: [
      'The request is plain. The destination signs the path in its reply.',
      'Each relay checks that the nodes beside it on the path are its neighbours, and that all after it have signed. Then it signs too.',
      'The source checks the same, and that the id is of its latest request.',
    ],
    assumptions: ['Each node has one key pair, and knows every public key.', 'Route errors are not authenticated.'],
    parameters: { neighbourCheck: neighbourCheck(true) },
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
