// The hash chain and the signature that each routing frame carries.

import { field } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import { chainFields } from '../shared/hash-chain.js';
import { parameters } from './parameters.js';

const protection = { ...chainFields, signature: field.signature({ except: ['hops', 'hash'] }) };

export const declared = aodv.extend({
  id: 'eaodv',
  parameters,
  authenticatesSenders: ({ hopAuth }) => hopAuth,
  frames: {
    rreq: { fields: protection },
    rrep: { fields: protection },
    rerr: { fields: { signature: field.signature() } },
  },
});
