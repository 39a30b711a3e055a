import { describe, expect, it } from 'vitest';
import { ignoreFirst } from '../../src/index.js';
import { A, B, D, lone, packet, S } from '../helpers/node.js';
import { itFalls, itIsSound, reply, verdictOf } from '../helpers/scheme.js';

const attackerFirst = { schedule: 'attacker-first' };

async function afterFirstReply(seq) {
  const source = await lone('ignore-first', S);
  source.receive({ type: 'send', packet: packet() });
  expect(source.hear(A, reply({ seq })).sends).toEqual([]);
  return source;
}

describe('ignore-first', () => {
  it.each([
    [100, 1],
    [1, 100],
  ])('takes the second of the bids %i and %i', async (first, second) => {
    const source = await afterFirstReply(first);
    expect(source.hear(B, reply({ seq: second })).sends).toMatchObject([{ to: B }]);
    expect(source.context.routes[D].seq).toBe(second);
    expect([source.timers.size, source.context.firstReplies]).toEqual([0, {}]);
  });

  it('uses a lone reply after the wait, and ignores the first of the next discovery again', async () => {
    const source = await afterFirstReply(1);
    expect(source.fire().sends).toMatchObject([{ to: A }]);
    source.receive({ type: 'newRound' });
    source.receive({ type: 'send', packet: packet(2) });
    expect(source.hear(B, reply({ seq: 2 })).sends).toEqual([]);
  });

  it('stops a black hole that answers first, by ignoring it', async () => {
    const trusting = ignoreFirst.provide({ guards: { trustReply: () => true } });
    const verdicts = [];
    for (const protocol of ['aodv', ignoreFirst, trusting])
      verdicts.push(await verdictOf(protocol, 'classic', 'S-D,S-M', 'delivery', attackerFirst));
    expect(verdicts).toEqual(['violated', 'holds', 'violated']);
  });

  itIsSound('ignore-first', 'classic');

  itFalls('ignore-first', [
    ['classic', 'S-D,S-M', 'no-capture'],
    ['classic', 'S-A,A-B,B-D,A-M', 'no-capture', attackerFirst],
    ['classic', 'S-D,S-M1,S-M2', 'no-capture', { attackers: 2, ...attackerFirst }],
    ['none', 'S-D', 'delivery', { set: { loneReply: 'discard' } }],
  ]);
});
