import { describe, expect, it } from 'vitest';
import { defineAttacker, eaodv, hash } from '../../src/index.js';
import { makeSecret, makeSignature } from '../../src/model/tokens.js';
import { A, B, D, lone, M, packet, S } from '../helpers/node.js';
import { framesOf, itFalls, itIsSound, reply, verdictOf } from '../helpers/scheme.js';

const seed = makeSecret(D, []);
const toD = [{ dest: D, next: B, hops: 2, seq: 5 }];

/** A reply whose chain has five links, of which two are used. */
function signedReply(signer = D) {
  const { hops: _hops, ...fixed } = reply({ maxHops: 5, topHash: hash(seed, 5) });
  return { ...fixed, hops: 2, hash: hash(seed, 2), signature: makeSignature(signer, fixed) };
}

function signedError(signer, seq) {
  const error = { type: 'rerr', unreachable: { [D]: seq } };
  return { ...error, signature: makeSignature(signer, error) };
}

async function passes(frame, set = {}) {
  const source = await lone('eaodv', S, { set });
  source.hear(A, frame);
  return D in source.context.routes;
}

const firstRequest = async () => framesOf((await lone('eaodv', S)).receive({ type: 'send', packet: packet() }))[0];

describe('eaodv', () => {
  it('checks the hop count against the chain', async () => {
    const frame = signedReply();
    expect(await Promise.all([1, 2, 3].map((hops) => passes({ ...frame, hops })))).toEqual([false, true, false]);
    expect(await passes({ ...frame, hops: 3, hash: hash(frame.hash) })).toBe(true);
    expect(await passes({ ...frame, hops: 6, hash: hash(frame.hash, 4) })).toBe(false);
  });

  it('checks what was signed, and by whom', async () => {
    expect(await passes({ ...signedReply(), seq: 2 })).toBe(false);
    expect(await passes(signedReply(M))).toBe(false);
    expect(await passes(signedReply(M), { replySigner: 'anyNode' })).toBe(true);
  });

  it('relays a request with one more hash and the same number, even with a route', async () => {
    const [request, relay] = [await firstRequest(), await lone('eaodv', A, { routes: toD })];
    expect(framesOf(relay.hear(S, request))).toEqual([{ ...request, hops: 1, hash: hash(request.hash) }]);
  });

  it('lets a relay answer from its table where any node may sign', async () => {
    const set = { replySigner: 'anyNode' };
    const [answer] = framesOf((await lone('eaodv', A, { routes: toD, set })).hear(S, await firstRequest()));
    expect(answer).toMatchObject({ type: 'rrep', seq: 5, hops: 2 });
    expect(await passes(answer, set)).toBe(true);
  });

  it.each([
    ['drop', 0],
    ['rebroadcast', 1],
  ])('with badRequest=%s, a failed request stores nothing and hides no true one', async (badRequest, copies) => {
    const [request, relay] = [await firstRequest(), await lone('eaodv', A, { set: { badRequest } })];
    const altered = { ...request, originSeq: 9 };
    expect([relay.hear(M, altered), relay.hear(M, altered)].flatMap(framesOf)).toHaveLength(copies);
    expect(relay.context.routes).toEqual({});
    expect(relay.hear(S, request).sends).toHaveLength(1);
  });

  it('believes an error that its sender signed, whatever its number, and signs it anew', async () => {
    const relay = await lone('eaodv', A, { routes: toD });
    expect(relay.hear(B, signedError(M, 9)).sends).toEqual([]);
    expect(framesOf(relay.hear(B, signedError(B, 1)))).toEqual([signedError(A, 5)]);
    expect(relay.context.routes[D]).toMatchObject({ valid: false, seq: 5 });
  });

  it.each([
    ['ignore', 5],
    ['base', 6],
  ])('with errorNumbers=%s, a broken link leaves the number %i', async (errorNumbers, seq) => {
    const relay = await lone('eaodv', A, { routes: toD, set: { errorNumbers } });
    relay.receive({ type: 'linkFailure', from: A, to: B, frame: { type: 'data', packet: packet() } });
    expect(relay.context.routes[D]).toMatchObject({ valid: false, seq });
  });

  it('raises the number before a reply in the literal reading', async () => {
    const dest = await lone('eaodv', D, { set: { reading: 'literal' } });
    expect(framesOf(dest.hear(S, await firstRequest()))).toMatchObject([{ seq: 2 }]);
  });

  it('drops a frame with a false sender, unless hops are not authenticated', async () => {
    // It echoes the request to D under the name of S, so D answers over a link that is not there.
    const echo = defineAttacker({ id: 'echo' }).chart('echo', {
      initial: 'ready',
      states: {
        ready: {
          on: { request: { target: 'done', actions: ({ event, forge }) => forge(event.frame, { as: event.from }) } },
        },
        done: {},
      },
    });
    const run = (hopAuth) => verdictOf('eaodv', echo, 'S-A,A-D,S-M,D-M', 'delivery', { set: { hopAuth } });
    expect([await run(true), await run(false)]).toEqual(['holds', 'violated']);
  });

  it('stops a black hole by its signature, and a lowered hop count by its chain', async () => {
    const unsigned = eaodv.provide({ guards: { hasTrueSignature: () => true } });
    const unchained = eaodv.provide({ guards: { hasTrueHopCount: () => true } });
    const forge = (protocol) => verdictOf(protocol, 'classic', 'S-D,S-M', 'delivery');
    const lower = (protocol) =>
      verdictOf(protocol, 'hop-cheat', 'S-B,B-D,S-A,A-M,M-C,C-D', 'no-capture', { set: { 'attacker.cheat': 'zero' } });
    expect([await forge('aodv'), await forge(eaodv), await forge(unsigned)]).toEqual(['violated', 'holds', 'violated']);
    expect([await lower('aodv'), await lower(eaodv), await lower(unchained)]).toEqual([
      'violated',
      'holds',
      'violated',
    ]);
  });

  it.each(['classic', 'low-seq', 'max-seq'])('holds against %s up to 5 nodes', async (attacker) => {
    expect(await verdictOf('eaodv', attacker, 5, undefined)).toBe('holds');
  });

  itIsSound('eaodv', 'replay');

  itFalls('eaodv', [
    ['hop-cheat', 'S-M,M-D', 'hop-integrity'],
    ['replay', 'S-A,A-D,S-M,D-M', 'no-capture'],
    ['replay', 'S-A,A-D,A-M', 'no-forged-route', { rounds: 2, set: { 'attacker.when': 'laterRound' } }],
    ['dropper', 'S-A,A-D,S-M,D-M', 'no-capture'],
    ['dropper', 'S-A,A-D,S-M,D-M', 'delivery'],
    ['wormhole', 'S-A,A-D,S-M1,D-M2', 'no-forged-route'],
    ['classic', 'S-D,S-M', 'no-capture', { set: { replySigner: 'anyNode' } }],
  ]);
});
