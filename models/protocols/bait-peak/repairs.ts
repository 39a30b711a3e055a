// Repairs of our own, which the paper does not have. Each is off by default. See docs/repairs.md.
import { field, param, verifies } from '../../../src/model/index.js';
import type { withRules } from './rules.js';

const signature = field.optional(field.signature({ except: ['hops'] }), (params) => params.signedRecord === true);

export const withRepairs = (paper: typeof withRules) =>
  paper
    .extend({
      id: 'bait-peak',
      parameters: {
        abovePeak: param.choice(
          ['blacklist', 'drop', 'accept'],
          'repair: a bid above PEAK is only dropped, or even accepted',
          { readings: [] },
        ),
        signedRecord: param.flag(false, 'repair: the node in the record signs the reply, and every node checks', {
          readings: [],
        }),
        destinationOnly: param.flag(false, 'repair: relays pass every reply on, and create none', { readings: [] }),
        ignoreLists: param.flag(false, 'repair: no node adopts the blacklist in a request', { readings: [] }),
      },
      frames: { rrep: { fields: { signature } } },
    })
    .stamp('rrep', {
      created: ({ params, frame, sign, signedPart }) =>
        params.signedRecord ? { signature: sign(signedPart(frame, 'signature')) } : {},
      relayed: ({ params, frame, sign, signedPart }) =>
        params.signedRecord && params.recordHolds === 'lastSender'
          ? { signature: sign(signedPart(frame, 'signature')) }
          : {},
    })
    .provide({
      guards: {
        listens: ({ params, event: { frame }, signedPart, inherited }) =>
          inherited() &&
          (!params.signedRecord ||
            frame.type !== 'rrep' ||
            verifies(frame.signature, frame.record, signedPart(frame, 'signature'))),
        mayAnswer: ({ params, inherited }) => !params.destinationOnly && inherited(),
        // A relay that has the route already must not swallow the only reply.
        forwardsEveryReply: ({ params, inherited }) => params.destinationOnly || inherited(),
        isAbovePeak: ({ params, inherited }) => params.abovePeak !== 'accept' && inherited(),
      },
      actions: {
        blameForBid: ({ params, inherited }) => {
          if (params.abovePeak === 'blacklist') inherited();
        },
        adoptList: ({ params, inherited }) => {
          if (!params.ignoreLists) inherited();
        },
      },
    });
