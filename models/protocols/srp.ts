import { field, type NodeId } from '../../src/model/index.js';
import dsr from './dsr/index.js';
import type { Routed } from './dsr/paths.js';
import { neighbourCheck } from './shared/on-demand.js';

type Query = Routed & { readonly id: number };

const ofRequest = ({ origin, dest, id }: Query): [string, NodeId, NodeId, number] => ['request', origin, dest, id];
const ofReply = ({ origin, dest, id, path }: Query): unknown[] => ['reply', origin, dest, id, path];

export default dsr
  .extend({
    id: 'srp',
    summary: 'DSR in which the two ends protect requests and replies with a key that they share',
    source: 'Papadimitratos and Haas, Secure Routing for Mobile Ad hoc Networks, 2002',
    claim: 'A source accepts only true paths, as long as attackers do not collude.',
    rules: [
      'A request carries a code over its ends and its id. Only the destination checks it.',
      'The reply carries a code that covers the path too. The source checks that, and that the id is of its latest request.',
      'Relays use no key.',
    ],
    assumptions: ['The ends of each flow share a key.'],
    parameters: { neighbourCheck: neighbourCheck(true) },
    frames: {
      rreq: {
        fields: { code: field.proof((frame: Query, { mac }) => mac(frame.origin, frame.dest, ofRequest(frame))) },
      },
      rrep: { fields: { code: field.proof((frame: Query, { mac }) => mac(frame.origin, frame.dest, ofReply(frame))) } },
    },
  })
  .stamp('rreq', { created: ({ frame, mac }) => ({ code: mac(frame.dest, ofRequest(frame)) }) })
  .stamp('rrep', { created: ({ frame, mac }) => ({ code: mac(frame.origin, ofReply(frame)) }) })
  .provide({
    guards: {
      trustRequest: ({ event, check, isProved }) => !check('isDestination') || isProved(event.frame, 'code'),
      trustReply: ({ event, check, isProved }) =>
        check('isForOther') || (check('answersOwnRequest') && isProved(event.frame, 'code')),
    },
  });
