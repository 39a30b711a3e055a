// The hash chain and the signature that each routing frame carries.

import { field, hash } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import { chainFields, startChain } from '../shared/hash-chain.js';
import { parameters } from './parameters.js';

const protection = { ...chainFields, signature: field.signature({ except: ['hops', 'hash'] }) };

export const declared = aodv
  .extend({
    id: 'eaodv',
    parameters,
    authenticatesSenders: ({ hopAuth }) => hopAuth,
    frames: {
      rreq: { fields: protection },
      rrep: { fields: protection },
      rerr: { fields: { signature: field.signature() } },
    },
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
  .stamp('rreq', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .stamp('rrep', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .stamp('rerr', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) });
