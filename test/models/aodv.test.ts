// The rules that a check with the default bounds never reaches.
import { describe, expect, it } from 'vitest';
import { check, MAX_SEQ } from '../../src/index.js';
import { A, B, C, D, lone, packet, S } from '../helpers/node.js';

const toD = { dest: D, next: B, hops: 2, seq: 5 };
const toS = { dest: S, next: C, hops: 2, seq: 2 };
const request = (more) => ({ type: 'rreq', origin: S, id: 1, originSeq: 2, dest: D, destSeq: 0, hops: 1, ...more });
const reply = (more) => ({ type: 'rrep', origin: S, dest: D, seq: 5, hops: 1, ...more });
const error = (unreachable) => ({ type: 'rerr', unreachable });
const data = { type: 'data', packet: packet() };
const relay = (routes, options) => lone('aodv', A, { routes, ...options });

describe('a request', () => {
  it.each([0, 5])('for number %i is answered from a table that is fresh enough', async (destSeq) => {
    expect((await relay([toD])).hear(C, request({ destSeq })).sends).toEqual([{ to: C, frame: reply({ hops: 2 }) }]);
  });

  it.each([
    ['too old', toD, 6, 6],
    ['invalid', { ...toD, valid: false }, 3, 5],
    ['of unknown number', { ...toD, seq: 0 }, 0, 0],
  ])('is passed on with the newer number if the route is %s', async (_, route, destSeq, passed) => {
    expect((await relay([route])).hear(C, request({ destSeq })).sends).toEqual([
      { frame: request({ hops: 2, destSeq: passed }) },
    ]);
  });

  it('is handled once', async () => {
    const node = await relay([]);
    expect([node.hear(C, request()).sends.length, node.hear(B, request({ hops: 0 })).sends.length]).toEqual([1, 0]);
    expect(node.context.routes[S].next).toBe(C);
  });

  it.each([
    [9, 9],
    [2, 4],
  ])('for number %i gets %i from a destination that is at 4', async (destSeq, seq) => {
    expect((await lone('aodv', D, { seq: 4 })).hear(C, request({ destSeq })).sends).toEqual([
      { to: C, frame: reply({ seq, hops: 0 }) },
    ]);
  });
});

describe('a reply', () => {
  it.each([
    ['newer', toD, { seq: 6, hops: 9 }, true],
    ['equal and shorter', toD, { hops: 0 }, true],
    ['equal to an invalid route', { ...toD, valid: false }, { hops: 9 }, true],
    ['equal and as long', toD, {}, false],
    ['older', toD, { seq: 4, hops: 0 }, false],
  ])('that is %s', async (_, route, more, isTaken) => {
    const node = await relay([route, toS]);
    expect(node.hear(C, reply(more)).sends).toHaveLength(Number(isTaken));
    expect(node.context.routes[D].next).toBe(isTaken ? C : B);
  });

  it('is dropped with no valid way back', async () => {
    expect((await relay([{ ...toS, valid: false }])).hear(B, reply()).sends).toEqual([]);
  });

  it('from the destination itself is judged before the neighbour rule, which still applies', async () => {
    const [shorter, older] = [await relay([toD, toS]), await relay([toD, toS])];
    expect(shorter.hear(D, reply({ hops: 0 })).sends).toHaveLength(1);
    expect(older.hear(D, reply({ hops: 0, seq: 1 })).sends).toEqual([]);
    expect(older.context.routes[D]).toEqual({ seq: 5, hops: 1, next: D, valid: true });
  });

  it('never gives a node a route to itself', async () => {
    const node = await relay([]);
    node.hear(B, reply({ dest: A }));
    expect(node.context.routes).toEqual({});
  });
});

describe('errors', () => {
  it.each([
    [[], 1],
    [[{ ...toD, valid: false }], 6],
  ])('data with no valid route is dropped, and reported with the stored number + 1', async (routes, seq) => {
    expect((await relay(routes)).hear(C, data).sends).toEqual([{ frame: error({ [D]: seq }) }]);
  });

  it('a link failure invalidates the routes over it, raises their numbers and is reported once', async () => {
    const node = await relay([toD, toS]);
    const fail = () => node.receive({ type: 'linkFailure', from: A, to: B, frame: data }).sends;
    expect([fail(), fail()]).toEqual([[{ frame: error({ [D]: 6 }) }], []]);
    expect(node.context.routes).toMatchObject({ [D]: { seq: 6, valid: false }, [S]: { seq: 2, valid: true } });
  });

  it('numbers stop at the largest', async () => {
    const node = await relay([{ ...toD, seq: MAX_SEQ }]);
    expect(node.receive({ type: 'linkFailure', from: A, to: B, frame: data }).sends).toEqual([
      { frame: error({ [D]: MAX_SEQ }) },
    ]);
  });

  it('an error from the next hop is taken and passed on, for the routes over that hop only', async () => {
    const node = await relay([toD, toS]);
    expect(node.hear(B, error({ [D]: 8, [S]: 8 })).sends).toEqual([{ frame: error({ [D]: 8 }) }]);
    expect(node.context.routes).toMatchObject({ [D]: { seq: 8, valid: false }, [S]: { valid: true } });
  });

  it('an error with no newer number changes nothing', async () => {
    const node = await relay([toD]);
    expect(node.hear(B, error({ [D]: 5 })).sends).toEqual([]);
    expect(node.context.routes[D].valid).toBe(true);
  });
});

describe('a source', () => {
  it('asks once with its last known number, and sends all that waits when the route is valid', async () => {
    const node = await lone('aodv', S, { routes: [{ ...toD, valid: false }] });
    const send = (id) => node.receive({ type: 'send', packet: packet(id) }).sends;
    expect([send(1), send(2)]).toEqual([[{ frame: request({ destSeq: 5, hops: 0 }) }], []]);
    expect(node.hear(A, reply()).sends.map(({ to, frame }) => [to, frame.packet.id])).toEqual([
      [A, 1],
      [A, 2],
    ]);
  });

  it('loses its routes and its waiting data in a new round, and keeps the numbers', async () => {
    const node = await lone('aodv', S, { routes: [{ dest: B, next: B, hops: 1, seq: 3 }] });
    node.receive({ type: 'send', packet: packet() });
    node.receive({ type: 'newRound' });
    expect(node.context).toMatchObject({ seq: 2, buffer: [], routes: { [B]: { seq: 3, valid: false } } });
    expect(node.receive({ type: 'send', packet: packet(2) }).sends[0].frame).toMatchObject({ id: 2, originSeq: 3 });
  });
});

it.each([
  ['a lost unicast', { losses: 1 }],
  ['a broken link', { linkChanges: 1 }],
])('%s reaches the rules for errors on a network', async (_, bounds) => {
  const [{ neverTaken }] = (await check('aodv', { attacker: 'none', nodes: 3, property: 'loop-freedom', ...bounds }))
    .results;
  expect(neverTaken).toContain('router.up: wipe');
  expect(neverTaken).not.toContain('router.up: linkFailure');
  expect(neverTaken).not.toContain('router.up: rerr');
});
