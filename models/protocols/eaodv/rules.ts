// What a receiver checks, and what it does with a request that fails: sections 3.2 and 3.3.
import { put, requestKey, verifies } from '../../../src/model/index.js';
import { provesHops } from '../shared/hash-chain.js';
import { declared } from './frames.js';

/** A failed request is noted apart from the true one, which it must not shut out. */
const failedKey = (request: Parameters<typeof requestKey>[0]): string => `failed ${requestKey(request)}`;

export const withRules = declared.define('ignored', {
  guards: {
    hasTrueHopCount: ({ event: { frame } }) => (frame.type !== 'rreq' && frame.type !== 'rrep') || provesHops(frame),
    hasTrueSignature: ({ params, event: { from, frame }, signedPart }) => {
      if (!('signature' in frame)) return true;
      const replier = frame.type === 'rrep' && (params.replySigner === 'anyNode' ? frame.signature.signer : frame.dest);
      const signer = frame.type === 'rreq' ? frame.origin : replier || from;
      return verifies(frame.signature, signer, signedPart(frame, 'signature'));
    },
    passesFailedRequestOn: ({ context, params, event: { frame } }) =>
      params.badRequest === 'rebroadcast' && frame.type === 'rreq' && !(failedKey(frame) in context.seen),
  },
  actions: {
    rebroadcastOnce: ({ context, event: { from, frame }, set, run }) => {
      if (frame.type !== 'rreq') return;
      set({ seen: put(context.seen, failedKey(frame), true) });
      run('forwardRequest', { type: 'rreq', from, frame });
    },
  },
});
