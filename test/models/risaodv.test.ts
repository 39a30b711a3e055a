import { describe, expect, it } from 'vitest';
import { risaodv } from '../../src/index.js';
import { makePacket, makeSecret } from '../../src/model/tokens.js';
import { A, B, C, D, lone, M, packet, S } from '../helpers/node.js';
import { framesOf, itFalls, itIsSound, reply, request, verdictOf } from '../helpers/scheme.js';

const [x, y] = [makeSecret(D, []), makeSecret(M, [])];
const pinned = { dataPath: 'pinned' };

/** Which of the replies, each as nonce, bid and hops, gets the data. */
async function chosen(replies, set = {}) {
  const [source, senders] = [await lone('risaodv', S, { set }), [A, B, C]];
  source.receive({ type: 'send', packet: packet() });
  for (const [i, [nonce, seq, hops]] of replies.entries()) {
    expect(source.hear(senders[i], reply({ nonce, seq, hops })).sends).toEqual([]);
  }
  return senders.indexOf(source.fire().sends[0].to);
}

describe('risaodv', () => {
  it('picks a reply by steps 1 to 8', async () => {
    expect(await chosen([[x, 100, 0]])).toBe(0);
    expect(
      await chosen([
        [x, 5, 3],
        [x, 5, 2],
      ]),
    ).toBe(1);
    expect(
      await chosen([
        [y, 100, 0],
        [x, 5, 3],
        [x, 5, 2],
      ]),
    ).toBe(2);
    expect(
      await chosen([
        [x, 5, 2],
        [x, 100, 0],
      ]),
    ).toBe(1);
  });

  it('reads step 8 literally as a choice among identifiers', async () => {
    const replies = [
      [y, 50, 0],
      [x, 5, 3],
      [x, 100, 1],
    ];
    expect(await chosen(replies)).toBe(1);
    expect(await chosen(replies, { reading: 'literal' })).toBe(2);
  });

  it('breaks ties as told', async () => {
    const replies = [
      [x, 1, 1],
      [y, 1, 1],
    ];
    expect([await chosen(replies), await chosen(replies, { tieBreak: 'latest' })]).toEqual([0, 1]);
  });

  it.each([
    ['drop', A],
    ['offer', M],
  ])('treats a late reply as lateReplies=%s says', async (lateReplies, next) => {
    const source = await lone('risaodv', S, { set: { lateReplies } });
    source.receive({ type: 'send', packet: packet() });
    source.hear(A, reply({ nonce: x }));
    source.fire();
    source.hear(M, reply({ nonce: y, seq: 100 }));
    expect(source.context.routes[D].next).toBe(next);
  });

  it('answers every copy of a request with one nonce, and the next request with another', async () => {
    const dest = await lone('risaodv', D);
    const answers = [
      [A, 1],
      [B, 1],
      [A, 2],
    ].map(([from, id]) => dest.hear(from, request({ id })).sends[0]);
    expect(answers.map(({ to }) => to)).toEqual([A, B, A]);
    expect(answers[1].frame.nonce).toEqual(answers[0].frame.nonce);
    expect(answers[2].frame.nonce).not.toEqual(answers[0].frame.nonce);

    const terse = await lone('risaodv', D, { set: { destAnswers: 'firstCopy' } });
    expect([A, B].map((from) => terse.hear(from, request()).sends.length)).toEqual([1, 0]);
  });

  it('relays every reply within the range, and never answers from a table', async () => {
    const relay = await lone('risaodv', A, { set: { relayRange: 3 }, routes: [{ dest: D, next: B, hops: 2, seq: 5 }] });
    expect(framesOf(relay.hear(S, request()))).toMatchObject([{ type: 'rreq' }]);
    expect([9, 1, 8].map((seq) => relay.hear(C, reply({ nonce: x, seq })).sends.length)).toEqual([0, 1, 1]);
  });

  it('collects for each destination apart, and keeps nothing afterwards', async () => {
    const source = await lone('risaodv', S);
    for (const [dest, from] of [
      [D, A],
      [C, B],
    ]) {
      source.receive({ type: 'send', packet: makePacket(S, dest, 1) });
      source.hear(from, reply({ dest, nonce: x }));
    }
    expect([source.fire(), source.fire()].map(({ sends: [{ to, frame }] }) => [frame.packet.dest, to])).toEqual([
      [D, A],
      [C, B],
    ]);
    expect(source.context.ballots).toEqual({});
  });

  it('lets go of a pinned path whose first link fails, or whose route ends', async () => {
    for (const event of [
      { type: 'linkFailure', from: S, to: A, frame: { type: 'data', packet: packet() } },
      { type: 'newRound' },
    ]) {
      const source = await lone('risaodv', S, { set: pinned });
      source.receive({ type: 'send', packet: packet() });
      source.hear(A, reply({ nonce: x, hops: 1, path: [A, D] }));
      expect(source.fire().sends).toMatchObject([{ to: A, frame: { path: [D] } }]);
      source.receive(event);
      expect(source.context.pinned).toEqual({});
    }
  });

  it('reports a broken pinned path to its source, though the tables point elsewhere', async () => {
    const poisoned = { set: pinned, routes: [{ dest: D, next: M, hops: 1, seq: 100 }] };
    const [source, first, second] = [
      await lone('risaodv', S, { set: pinned }),
      await lone('risaodv', A, poisoned),
      await lone('risaodv', B, poisoned),
    ];
    source.receive({ type: 'send', packet: packet() });
    source.hear(A, reply({ nonce: x, hops: 2, path: [A, B, D] }));
    const [frame] = framesOf(second.hear(A, framesOf(first.hear(S, framesOf(source.fire())[0]))[0]));
    const [error] = framesOf(second.receive({ type: 'linkFailure', from: B, to: D, frame }));
    source.hear(A, framesOf(first.hear(B, error))[0]);
    expect(framesOf(source.receive({ type: 'send', packet: packet(2) }))).toMatchObject([{ type: 'rreq' }]);
    expect([first.context.carriedTo, first.hear(B, error).sends]).toEqual([{}, []]);
  });

  it("stops the paper's attacker by comparing replies", async () => {
    const hasty = risaodv.provide({ guards: { trustReply: () => true } });
    const verdicts = [];
    for (const protocol of ['aodv', risaodv, hasty])
      verdicts.push(await verdictOf(protocol, 'classic', 'S-A,A-D,S-M', 'delivery'));
    expect(verdicts).toEqual(['violated', 'holds', 'violated']);
  });

  itIsSound('risaodv', 'low-seq');

  itFalls('risaodv', [
    ['classic', 'S-A,A-D,A-M', 'no-capture', { set: { relayRange: 'none' } }],
    ['low-seq', 'S-D,S-M', 'no-capture'],
    ['low-seq', 'S-D,S-M', 'no-capture', { set: pinned }],
    ['replay', 'S-A,A-D,S-M,A-M', 'no-capture', { set: { 'attacker.mode': 'copy' } }],
    ['replay', 'S-A,A-D,S-M,A-M', 'no-capture', { set: { 'attacker.mode': 'copy', ...pinned } }],
    ['classic', 'S-A,A-D,A-M', 'no-capture', { set: { relayRange: 2, 'attacker.boost': 2 } }],
  ]);

  it.each(['default', 'literal'])(
    "turns away its paper's attacker up to 5 nodes under the %s reading",
    async (reading) => {
      expect(await verdictOf('risaodv', 'classic', 5, 'no-capture', { set: { reading } })).toBe('holds');
    },
  );

  it('loses to the lowest bid whoever answers first, once the true number is higher', async () => {
    const replies = [
      [x, 2, 0],
      [y, 1, 0],
    ];
    expect([await chosen(replies), await chosen(replies.toReversed())]).toEqual([1, 0]);
    expect(await verdictOf('risaodv', 'low-seq', 'S-D,S-M', 'no-capture', { initialSeq: 2 })).toBe('violated');
  });
});
