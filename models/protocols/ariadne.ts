import { digest, field, type Hash, type Keys, type Signature, verifies } from '../../src/model/index.js';
import type { Routed } from './dsr/paths.js';
import { headerOf, type Query, queryOf } from './dsr/queries.js';
import { signingDsr } from './dsr/secured.js';

type Request = Routed & Query;

/** What a relay signs: the request as it sends it. The latest signature stands for all before it, which it covers. */
const signedRequest = (frame: Request, hash: Hash, signatures: readonly Signature[]): Hash =>
  digest(headerOf(frame), hash, frame.path, signatures.at(-1) ?? null);

/** The per-hop hash and the signatures of a request that has really gone along its path. */
function chainOf(frame: Request, { mac, signature }: Keys): { hash: Hash; signatures: Signature[] } {
  let hash = digest(mac(frame.origin, frame.dest, headerOf(frame)));
  const signatures: Signature[] = [];
  for (const [i, relay] of frame.path.entries()) {
    hash = digest(relay, hash);
    signatures.push(
      signature(relay, signedRequest({ ...queryOf(frame), path: frame.path.slice(0, i + 1) }, hash, signatures)),
    );
  }
  return { hash, signatures };
}

const signatures = field.proof((frame: Request, keys): readonly Signature[] => chainOf(frame, keys).signatures);

export default signingDsr('ariadne')
  .extend({
    id: 'ariadne',
    summary: 'DSR in which each relay hashes its name into the request and signs it',
    source: 'Hu, Perrig and Johnson, Ariadne, 2002: the variant with signatures, as Buttyán and Vajda 2004 give it',
    claims: [
      {
        says: 'No attacker can add an honest node to a path, or take one out.',
        attacker: 'general',
        set: { budget: 2, about: 'flows', pathLength: 2 },
        properties: ['route-validity'],
      },
    ],
    rules: [
      'A request has a random id. The source starts a per-hop hash from a code that only the destination can check.',
      'Each relay hashes its name into that, adds itself to the path, and signs the request.',
      'The destination checks the hash and all signatures. It signs a reply that carries the path and those signatures.',
      "The source checks the destination's signature, and that the id is of its latest request.",
      'A node that finds a link broken signs its error. Each node on the way back takes that once.',
    ],
    assumptions: ['The ends of each flow share a key. Each node has one key pair, and knows every public key.'],
    frames: {
      rreq: { fields: { hash: field.proof((frame: Request, keys) => chainOf(frame, keys).hash), signatures } },
      rrep: { fields: { signatures, signature: field.signature() } },
    },
  })
  .stamp('rreq', {
    created: ({ frame, mac }) => ({ hash: digest(mac(frame.dest, headerOf(frame))), signatures: [] }),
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
