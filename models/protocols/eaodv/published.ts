import { field, hash, nextSeq, param, put, requestKey, verifies } from '../../../src/model/index.js';
import aodv from '../aodv/index.js';
import { chainFields, provesHops, startChain } from './hash-chain.js';

const protection = { ...chainFields, signature: field.signature({ except: ['hops', 'hash'] }) };

/** A failed request is noted apart from the true one, which it must not shut out. */
const failedKey = (request: Parameters<typeof requestKey>[0]): string => `failed ${requestKey(request)}`;

export const published = aodv
  .extend({
    id: 'eaodv',
    summary: 'Signatures protect the fixed fields of routing frames, and hash chains their hop counts',
    source: 'Sudarsanan and Megha, HASH Mechanism to Secure the AODV Protocol in MANETs, 2014',
    claim: 'Secures AODV against altered numbers and hop counts, black holes, spoofing and false errors.',
    rules: [
      'The creator of a request or reply starts a hash chain, and signs all but the hop count and the hash.',
      'Before anything else, a receiver checks the chain, and that the origin signed a request or the destination a reply.',
      'A relay hashes once for the hop that it adds, and leaves the requested number alone.',
      'Relays never reply from their tables.',
      'Each node signs the errors that it sends. They invalidate routes whatever their numbers, and change none.',
    ],
    assumptions: ['Each node has one key pair, and knows every public key.'],
    parameters: {
      replySigner: param.choice(['destination', 'anyNode'], 'who may create a reply, under its own signature', {
        literal: { value: 'destination', section: '3.2' },
      }),
      badRequest: param.choice(['drop', 'rebroadcast'], 'what becomes of a request that fails the check', {
        literal: { value: 'rebroadcast', section: '3.2' },
      }),
      hopAuth: param.flag(true, 'a frame with a false sender is dropped', {
        literal: { value: true, section: '3, assumption 1' },
      }),
      errorNumbers: param.choice(['ignore', 'base'], 'the numbers in errors are ignored, or used as in plain AODV', {
        literal: { value: 'ignore', section: '3.3' },
      }),
      replyRaisesSeq: param.flag(false, 'the destination raises its number before every reply', {
        literal: { value: true, section: '2.1' },
      }),
    },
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
  .stamp('rerr', { created: ({ frame, sign, signedPart }) => ({ signature: sign(signedPart(frame, 'signature')) }) })
  .define('ignored', {
    guards: {
      hasTrueHopCount: ({ event: { frame } }) => (frame.type !== 'rreq' && frame.type !== 'rrep') || provesHops(frame),
      hasTrueSignature: ({ params, event: { from, frame }, signedPart }) => {
        if (!('signature' in frame)) return true;
        const replier =
          frame.type === 'rrep' && (params.replySigner === 'anyNode' ? frame.signature.signer : frame.dest);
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
  })
  .provide({
    guards: {
      listens: ({ check, inherited }) => inherited() && check('hasTrueHopCount') && check('hasTrueSignature'),
      mayAnswer: ({ params, inherited }) => params.replySigner === 'anyNode' && inherited(),
      usesErrorNumbers: ({ params }) => params.errorNumbers === 'base',
    },
    actions: {
      forwardRequest: ({ event: { frame }, relay }) => relay({ ...frame, hops: frame.hops + 1 }),
      answerAsDestination: ({ context, params, set, inherited }) => {
        if (params.replyRaisesSeq) set({ seq: nextSeq(context.seq, params.seqCompare) });
        inherited();
      },
    },
  })
  .chart('packetRejecter', {
    initial: 'rejecting',
    states: { rejecting: { on: { ignored: { guard: 'passesFailedRequestOn', actions: 'rebroadcastOnce' } } } },
  });
