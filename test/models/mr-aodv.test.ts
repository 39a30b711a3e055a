import { describe, expect, it } from 'vitest';
import { mrAodv } from '../../src/index.js';
import { A, B, C, D, lone, M, packet, S } from '../helpers/node.js';
import { itFalls, itIsSound, reply, request, verdictOf } from '../helpers/scheme.js';

/** A relay that has passed on some requests. */
async function relayAfter(requests, set = {}, routes = []) {
  const relay = await lone('mr-aodv', A, { set, routes });
  for (let id = 1; id <= requests; id++) relay.hear(S, request({ id, destSeq: 99 }));
  return relay;
}

/** The highest bid that passes, found by trying each on a node that `prepare` makes anew. */
async function peakOf(prepare) {
  for (let seq = 1; seq < 20; seq++) {
    const node = await prepare();
    node.hear(B, reply({ seq }));
    if (B in node.context.blacklist) return seq - 1;
  }
}

/** Counts as a reply, and leaves no entry for D. */
const otherReply = reply({ dest: C });

describe('mr-aodv', () => {
  it('has a first PEAK of 2 at the source', async () => {
    const peak = await peakOf(async () => {
      const source = await lone('mr-aodv', S);
      source.receive({ type: 'send', packet: packet() });
      return source;
    });
    expect(peak).toBe(2);
  });

  it.each([
    ['sum', [3, 4, 5]],
    ['cumulative', [3, 7, 12]],
  ])('with peakForm=%s, three replies meet %j', async (peakForm, peaks) => {
    const after = (count) => async () => {
      const relay = await relayAfter(2, { peakForm });
      for (const dest of [C, M].slice(0, count)) relay.hear(C, reply({ dest }));
      return relay;
    };
    expect([await peakOf(after(0)), await peakOf(after(1)), await peakOf(after(2))]).toEqual(peaks);
  });

  it('adds the stored number, even of an invalid route', async () => {
    expect(await peakOf(() => relayAfter(1, {}, [{ dest: D, next: C, hops: 2, seq: 7, valid: false }]))).toBe(9);
  });

  it.each([
    [{}, 4],
    [{ countSent: 'own' }, 2],
    [{ countReceived: 'all' }, 5],
    [{ countReceived: 'earlier' }, 3],
  ])('counts two rebroadcasts, a high bid and a barred reply with %j', async (set, peak) => {
    const prepare = async () => {
      const relay = await relayAfter(2, set);
      relay.hear(M, reply({ seq: 100 }));
      relay.hear(M, otherReply);
      return relay;
    };
    expect(await peakOf(prepare)).toBe(peak);
  });

  it.each([
    ['full', false],
    ['repliesOnly', true],
  ])('isolates as isolation=%s says', async (isolation, isHeard) => {
    const relay = await relayAfter(1, { isolation }, [{ dest: C, next: M, hops: 2, seq: 1 }]);
    relay.hear(M, reply({ seq: 100 }));
    expect(relay.hear(M, reply()).sends).toEqual([]);
    expect(relay.context.routes[C].valid).toBe(isHeard);
    expect(relay.hear(M, request({ id: 2 })).sends.length > 0).toBe(isHeard);
  });

  it.each([
    ['ifChanged', 0],
    ['always', 1],
  ])('forwards a useless reply as forwardReplies=%s says', async (forwardReplies, count) => {
    const relay = await relayAfter(1, { forwardReplies });
    expect([B, C].map((from) => relay.hear(from, reply()).sends.length)).toEqual([1, count]);
  });

  it('stops and catches a black hole by PEAK', async () => {
    const lax = mrAodv.provide({ guards: { isAbovePeak: () => false } });
    expect(await verdictOf('aodv', 'classic', 'S-A,A-D,A-M', 'delivery')).toBe('violated');
    expect(await verdictOf(mrAodv, 'classic', 5, undefined)).toBe('holds');
    expect(await verdictOf(lax, 'classic', 'S-A,A-D,A-M', 'delivery')).toBe('violated');
  });

  itIsSound('mr-aodv', 'low-seq');

  itFalls('mr-aodv', [
    ['low-seq', 'S-D,S-M', 'no-capture'],
    ['low-seq', 'S-D,S-M', 'detection'],
    ['none', 'S-D', 'no-false-accusation', { initialSeq: 3 }],
    ['none', 'S-D', 'delivery', { initialSeq: 3 }],
  ]);
});
