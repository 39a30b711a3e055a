import { describe, expect, it } from 'vitest';
import { macId } from '../../src/index.js';
import { makeSecret } from '../../src/model/tokens.js';
import { A, D, lone, M, packet, S } from '../helpers/node.js';
import { framesOf, itFalls, itIsSound, reply, request, verdictOf } from '../helpers/scheme.js';

const wrong = makeSecret(M, []);
const tagOf = (dest, id) => framesOf(dest.hear(A, request({ id })))[0].tag;

describe('mac-id', () => {
  it('uses one tag in every discovery', async () => {
    const dest = await lone('mac-id', D);
    expect(tagOf(dest, 1)).toMatchObject({ $: 'secret' });
    expect(tagOf(dest, 2)).toEqual(tagOf(dest, 3));
  });

  it.each([
    ['known', 100, A],
    ['known', 1, A],
    ['compare', 100, A],
    ['compare', 1, M],
  ])('with tagCheck=%s, weighs a wrong tag that bids %i', async (tagCheck, seq, next) => {
    const source = await lone('mac-id', S, { set: { tagCheck } });
    source.receive({ type: 'send', packet: packet() });
    source.hear(M, reply({ tag: wrong, seq }));
    source.hear(A, reply({ tag: tagOf(await lone('mac-id', D), 1), hops: 2 }));
    expect(source.fire().sends).toMatchObject([{ to: next }]);
  });

  it('stops a black hole by the tag', async () => {
    const trusting = macId.provide({ guards: { trustReply: () => true } });
    const blind = macId.provide({ guards: { hasWrongTag: () => false } });
    const run = (protocol, attacker) => verdictOf(protocol, attacker, 'S-A,A-D,S-M', 'delivery');
    expect([await run('aodv', 'classic'), await run(macId, 'classic'), await run(trusting, 'classic')]).toEqual([
      'violated',
      'holds',
      'violated',
    ]);
    expect([await run(macId, 'low-seq'), await run(blind, 'low-seq')]).toEqual(['holds', 'violated']);
  });

  it('falls to a remembered tag where risaodv holds, as Sundar and Kittur claim', async () => {
    const options = { rounds: 2, set: { 'attacker.mode': 'copy', 'attacker.when': 'laterRound' } };
    expect(await verdictOf('mac-id', 'replay', 'S-A,A-D,S-M,A-M', 'no-capture', options)).toBe('violated');
    expect(await verdictOf('risaodv', 'replay', 'S-A,A-D,S-M,A-M', 'no-capture', options)).toBe('holds');
  });

  itIsSound('mac-id', 'low-seq');

  itFalls('mac-id', [
    ['classic', 'S-A,A-D,A-M', 'no-capture'],
    ['replay', 'S-A,A-D,S-M,A-M', 'no-capture', { set: { 'attacker.mode': 'copy' } }],
  ]);
});
