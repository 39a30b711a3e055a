import { describe, expect, it } from 'vitest';
import { dthmp } from '../../src/index.js';
import { nodeId } from '../../src/model/node-id.js';
import { A, B, C, D, lone, M, packet, S } from '../helpers/node.js';
import { framesOf, itFalls, itIsSound, reply, request, verdictOf } from '../helpers/scheme.js';

const bid = (creator, seq, fields) => reply({ id: 1, lastHop: creator, creator, path: [creator], seq, ...fields });
const send = (source, id = 1) => source.receive({ type: 'send', packet: packet(id) });

async function relayWith(set) {
  const relay = await lone('dthmp', A, { set });
  relay.hear(S, request({ firstHop: S }));
  return relay;
}

/** A source that has selected the paths over A and B, and sent its first packet. */
async function sourceWith(set) {
  const source = await lone('dthmp', S, { set });
  send(source);
  for (const next of [A, B]) source.hear(next, bid(D, 1, { hops: 1, lastHop: next, path: [next, D] }));
  source.fire();
  return source;
}

describe('the filter of dthmp', () => {
  const [e, h, i, j, K] = [6, 7, 8, 9, 10].map(nodeId);
  it.each([
    ['as printed', i, [e, h]],
    ['if the second "i" is another node', j, [e, h, j]],
  ])("condemns the destination in the paper's Table 1, %s", async (_, fourth, survivors) => {
    const relay = await relayWith();
    const table = [bid(e, 30), bid(h, 20), bid(i, 50), bid(fourth, 30), bid(D, 50), bid(K, 40)];
    const frames = table.flatMap((frame) => framesOf(relay.hear(frame.creator, frame)));
    expect(frames.map(({ path }) => path)).toEqual(survivors.map((creator) => [A, creator]));
    expect(relay.context.blacklist).toEqual({ [i]: true, [D]: true, [K]: true });
    expect([relay.timers.size, relay.context.windows]).toEqual([0, {}]);
  });

  it('closes a deeper window sooner, and copies each survivor over every reverse path', async () => {
    const relay = await lone('dthmp', A);
    for (const from of [B, C]) relay.hear(from, request({ hops: 1, firstHop: from }));
    expect([...relay.timers.values()].map(({ duration }) => duration)).toEqual([33]);
    relay.hear(D, bid(D, 1));
    expect(relay.fire().sends).toEqual([B, C].map((to) => ({ to, frame: bid(D, 1, { hops: 1, path: [A, D] }) })));
  });

  it.each([
    ['drop', 0, {}],
    ['test', 1, { [M]: true }],
  ])('handles late replies with lateReplies=%s', async (lateReplies, passed, blacklist) => {
    const relay = await relayWith({ lateReplies });
    relay.hear(D, bid(D, 5));
    relay.fire();
    expect(relay.hear(B, bid(B, 5)).sends).toHaveLength(passed);
    expect(relay.hear(M, bid(M, 6)).sends).toEqual([]);
    expect(relay.context.blacklist).toEqual(blacklist);
  });

  it.each([{ window: 'count' }, { lateReplies: 'test' }])('forgets a window with its request, with %j', async (set) => {
    const relay = await relayWith({ requestMemoryMs: 5600, ...set });
    relay.hear(D, bid(D, 1));
    expect(Object.keys(relay.context.windows)).toHaveLength(1);
    while (relay.timers.size > 0) relay.fire();
    expect(relay.context.windows).toEqual({});
  });
});

describe('the paths of dthmp', () => {
  it("deals the 120 shortest of 200 paths into 6 groups of 20, as in the paper's example", async () => {
    const source = await lone('dthmp', S, { set: { groups: 6, maxReplies: 200 } });
    send(source);
    const replies = Array.from({ length: 200 }, (_, n) => bid(nodeId(10 + n), 1, { hops: 199 - n }));
    const sends = replies.flatMap((frame) => source.hear(frame.creator, frame).sends);
    expect(sends.map(({ to }) => to)).toEqual(Array.from({ length: 120 }, (_, n) => nodeId(209 - n)));
    for (const part of [0, 1, 2, 3, 4, 5]) {
      expect(sends.filter(({ frame }) => frame.packet.part[0] === part)).toHaveLength(20);
    }
  });

  it.each([
    ['allSurvivors', [A, B]],
    ['newest', [B]],
  ])('selects among differing bids with sourceKeeps=%s', async (sourceKeeps, firstHops) => {
    const source = await lone('dthmp', S, { set: { sourceKeeps, filterAt: 'relays' } });
    send(source);
    source.hear(A, bid(A, 1));
    source.hear(B, bid(B, 2));
    expect(source.fire().sends.map(({ to }) => to)).toEqual(firstHops);
  });

  it('deals the rest again when a path is lost, and discovers anew when all are', async () => {
    const source = await sourceWith({ groups: 2 });
    source.hear(A, { type: 'rerr', unreachable: { [D]: 2 } });
    const frame = { type: 'data', packet: packet(2), path: [S, B, D] };
    expect(send(source, 2).sends).toEqual([{ to: B, frame }]);
    source.receive({ type: 'linkFailure', from: S, to: B, frame });
    expect(framesOf(send(source, 3))).toMatchObject([{ type: 'rreq', id: 2, destSeq: 2 }]);
  });

  it('tells the source of a break beyond the first hop, with brokenPath=reported', async () => {
    const set = { brokenPath: 'reported' };
    const [source, relay] = [await sourceWith(set), await lone('dthmp', A, { set })];
    const [{ frame }] = send(source, 2).sends;
    const { sends } = relay.receive({ type: 'linkFailure', from: A, to: D, frame });
    expect(sends.map(({ to }) => to)).toEqual([S]);
    source.hear(A, sends[0].frame);
    expect(send(source, 3).sends.map(({ to }) => to)).toEqual([B]);
  });

  it('lets unused paths expire', async () => {
    const source = await sourceWith({ routeLifetimeMs: 3000 });
    source.fire();
    expect(framesOf(send(source, 2))).toMatchObject([{ type: 'rreq' }]);
  });

  it('sends at once over a route that it learnt in passing', async () => {
    const source = await lone('dthmp', S, { routes: [{ dest: D, next: A, hops: 2, seq: 1 }] });
    expect(send(source).sends).toMatchObject([{ to: A, frame: { type: 'data' } }]);
  });
});

describe('dthmp', () => {
  it('stops the black hole by its filter', async () => {
    const blind = { set: { margin: 1000 } };
    expect(await verdictOf('aomdv', 'classic', 'S-A,A-D,A-M', 'no-capture')).toBe('violated');
    expect(await verdictOf(dthmp, 'classic', 'S-A,A-D,A-M', 'detection')).toBe('holds');
    expect(await verdictOf(dthmp, 'classic', 5, ['no-capture', 'delivery', 'no-false-accusation'])).toBe('holds');
    expect(await verdictOf(dthmp, 'classic', 'S-A,A-D,A-M', 'no-capture', blind)).toBe('violated');
  });

  it('outlasts an equal bid by its copies', async () => {
    expect(await verdictOf('aomdv', 'low-seq', 'S-D,S-M', 'delivery')).toBe('violated');
    expect(await verdictOf(dthmp, 'low-seq', 'S-D,S-M', 'delivery')).toBe('holds');
    expect(await verdictOf(dthmp, 'low-seq', 'S-D,S-M', 'delivery', { set: { maxSelected: 1 } })).toBe('violated');
  });

  itIsSound('dthmp', 'low-seq');

  const stale = { initialSeq: 2, routes: [{ node: 'A', dest: 'D', next: 'D', hops: 1, seq: 1 }] };
  itFalls('dthmp', [
    ['low-seq', 'S-D,S-M', 'no-capture'],
    ['low-seq', 'S-D,S-M', 'delivery', { set: { groups: 2 } }],
    ['low-seq', 'S-D,S-M', 'no-false-accusation', { initialSeq: 2 }],
    ['low-seq', 'S-D,S-M', 'delivery', { initialSeq: 2 }],
    ['none', 'S-A,A-D,S-D', 'no-false-accusation', stale],
    ['classic+max-seq', 'S-D,S-M1,S-M2', 'no-capture'],
    ['spoofer', 'S-D,S-M', 'no-false-accusation'],
    ['spoofer', 'S-D,S-M', 'delivery'],
    ['classic', 'S-D,S-M', 'no-capture', { set: { filterAt: 'relays' } }],
    ['none', 'S-A,A-D', 'delivery', { set: { window: 'count' } }],
    ['none', 'S-A,A-D', 'delivery', { set: { reading: 'literal' } }],
  ]);
});
