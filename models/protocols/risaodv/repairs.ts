// Repairs of our own, which the paper does not have. Each is off by default. See docs/repairs.md.
import { field, param, verifies } from '../../../src/model/index.js';
import { withPinnedPaths } from '../shared/pinned-paths.js';
import type { withNonce } from './frames.js';

const signature = field.optional(
  field.signature({ except: ['hops', 'path'] }),
  (params) => params.signedReplies === true,
);

export const withRepairs = (paper: ReturnType<typeof withNonce>) =>
  withPinnedPaths(paper)
    .extend({
      id: 'risaodv',
      parameters: {
        signedReplies: param.flag(false, 'repair: the destination signs its replies, and every node checks', {
          readings: [],
        }),
      },
      frames: { rrep: { fields: { signature } } },
    })
    .stamp('rrep', {
      created: ({ params, frame, sign, signedPart }) =>
        params.signedReplies ? { signature: sign(signedPart(frame, 'signature')) } : {},
    })
    .provide({
      guards: {
        listens: ({ params, event: { frame }, signedPart, inherited }) =>
          inherited() &&
          (!params.signedReplies ||
            frame.type !== 'rrep' ||
            verifies(frame.signature, frame.dest, signedPart(frame, 'signature'))),
      },
    });
