import { digest, field, type Hash, type Keys, type NodeId, type Signature, verifies } from '../../src/model/index.js';
import dsr from './dsr/index.js';
import type { Routed } from './dsr/paths.js';
import { neighbourCheck } from './shared/on-demand.js';

type Query = Routed & { readonly id: number };

const header = ({ origin, dest, id }: Query): [NodeId, NodeId, number] => [origin, dest, id];

/** What a relay signs: the request as it sends it. The latest signature stands for all before it, which it covers. */
const signedRequest = (frame: Query, hash: Hash, signatures: readonly Signature[]): Hash =>
  digest(header(frame), hash, frame.path, signatures.at(-1) ?? null);

/** The per-hop hash and the signatures of a request that has really gone along its path. */
function chainOf(frame: Query, { mac, signature }: Keys): { hash: Hash; signatures: Signature[] } {
  let hash = digest(mac(frame.origin, frame.dest, header(frame)));
  const signatures: Signature[] = [];
  for (const [i, relay] of frame.path.entries()) {
    hash = digest(relay, hash);
    const { origin, dest, id } = frame;
    signatures.push(
      signature(relay, signedRequest({ origin, dest, id, path: frame.path.slice(0, i + 1) }, hash, signatures)),
    );
  }
  return { hash, signatures };
}

const signatures = field.proof((frame: Query, keys): readonly Signature[] => chainOf(frame, keys).signatures);

export default dsr
  .extend({
    id: 'ariadne',
    summary: 'DSR in which each relay hashes its name into the request and signs it',
    source: 'Hu, Perrig and Johnson, Ariadne, 2002: the variant with signatures, as Buttyán and Vajda 2004 give it',
    claim: 'No attacker can add an honest node to a path, or take one out.',
    rules: [
      'The source starts a per-hop hash from a code that only the destination can check.',
      'Each relay hashes its name into that, adds itself to the path, and signs the request.',
      'The destination checks the hash and all signatures. It signs a reply that carries the path and those signatures.',
      "The source checks the destination's signature, and that the id is of its latest request.",
    ],
    assumptions: [
      'The ends of each flow share a key. Each node has one key pair, and knows every public key.',
      'Route errors are not authenticated.',
    ],
    parameters: { neighbourCheck: neighbourCheck(true) },
    frames: {
      rreq: { fields: { hash: field.proof((frame: Query, keys) => chainOf(frame, keys).hash), signatures } },
      rrep: { fields: { signatures, signature: field.signature() } },
    },
  })
  .stamp('rreq', {
    created: ({ frame, mac }) => ({ hash: digest(mac(frame.dest, header(frame))), signatures: [] }),
    relayed: ({ self, frame, sign }) => {
      const hash = digest(self, frame.hash);
      return { hash, signatures: [...frame.signatures, sign(signedRequest(frame, hash, frame.signatures))] };
    },
  })
  .stamp('rrep', {
    created: ({ event }) => (event.type === 'newRequest' ? { signatures: event.frame.signatures } : {}),
  })
  .stamp('rrep', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .provide({
    guards: {
      trustRequest: ({ event: { frame }, check, isProved }) =>
        !check('isDestination') || (isProved(frame, 'hash') && isProved(frame, 'signatures')),
      trustReply: ({ event: { frame }, check, signedPart }) =>
        check('isForOther') ||
        (check('answersOwnRequest') && verifies(frame.signature, frame.dest, signedPart(frame, 'signature'))),
    },
  });
