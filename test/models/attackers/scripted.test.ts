import { describe, expect, it } from 'vitest';
import { aodv, check, field, hash, MAX_SEQ, payload, unusedAddress, verifies } from '../../../src/index.js';
import { makeSecret, makeSignature } from '../../../src/model/tokens.js';
import { A, B, D, lone, M, packet, S } from '../../helpers/node.js';
import * as frames from '../../helpers/scheme.js';

const request = (more = {}) => frames.request({ hops: 1, ...more });
const reply = (more = {}) => frames.reply({ hops: 1, ...more });
const data = { type: 'data', packet: packet() };
const attacker = (id, set = {}, protocol = 'aodv') => lone(protocol, M, { attacker: id, set });
const overhear = (node, from, frame) => node.receive({ type: 'overheard', from, to: S, frame });

/** A user's scheme, whose fields have names that no attacker knows. */
const sealed = aodv.extend({
  id: 'sealed',
  frames: {
    rrep: {
      fields: {
        author: field.node,
        trail: field.path,
        token: field.secret,
        chain: field.hash((frame) => frame.hops),
        seal: field.signature({ except: ['hops', 'chain'] }),
      },
    },
  },
});
const token = makeSecret(D, []);
const sealedReply = reply({ author: D, trail: [D], token, chain: hash(token), seal: makeSignature(D, 'reply') });

describe.each(['max-seq', 'bait-aware', 'replay', 'gray-hole', 'wormhole', 'hop-cheat', 'spoofer'])('%s', (id) => {
  it('drops data', async () => {
    expect((await attacker(id)).hear(A, data)).toMatchObject({ sends: [], acted: true });
  });
});

describe('max-seq', () => {
  it('answers the first copy with the largest number', async () => {
    const node = await attacker('max-seq');
    expect(node.hear(A, request()).sends).toEqual([{ frame: reply({ seq: MAX_SEQ, hops: 0 }), to: A, forged: true }]);
    expect(node.hear(B, request()).sends).toEqual([]);
  });
});

describe('bait-aware', () => {
  it("bids low for a flow's destination, and for no other", async () => {
    const node = await attacker('bait-aware');
    expect(node.hear(A, request({ dest: unusedAddress(S, 1) })).sends).toEqual([]);
    expect(node.hear(A, request({ origin: A, dest: S })).sends).toEqual([]);
    expect(node.hear(A, request({ id: 2 })).sends).toMatchObject([{ frame: { seq: 1, hops: 0 }, to: A }]);
  });
});

describe('spoofer', () => {
  it("writes the destination's name into a reply, even to a bait, and signs as itself", async () => {
    const node = await attacker('spoofer', {}, sealed);
    const dest = unusedAddress(S, 1);
    const [sent] = node.hear(A, request({ dest })).sends;
    expect(sent.frame).toMatchObject({ origin: S, dest, author: D, trail: [M], seq: 100, seal: { signer: M } });
    expect(sent.as).toBeUndefined();
  });

  it('claims to be the sender too with fakeSender', async () => {
    expect((await attacker('spoofer', { 'attacker.fakeSender': true })).hear(A, request()).sends[0].as).toBe(D);
  });
});

describe('replay', () => {
  it('answers the sender of the first copy once, as soon as it holds a reply', async () => {
    const node = await attacker('replay');
    expect([...node.hear(S, request()).sends, ...node.hear(B, request()).sends]).toEqual([]);
    expect(overhear(node, A, reply()).sends).toEqual([{ frame: reply(), to: S, forged: true }]);
    expect(overhear(node, B, reply({ seq: 2 })).sends).toEqual([]);
    expect(node.hear(B, request({ id: 2 })).sends).toMatchObject([{ frame: { seq: 2 }, to: B }]);
  });

  it('forgets the replies of the last round', async () => {
    const node = await attacker('replay');
    overhear(node, A, reply());
    node.receive({ type: 'newRound' });
    expect(node.hear(S, request()).sends).toEqual([]);
  });

  it('uses only a reply of an earlier round with laterRound', async () => {
    const node = await attacker('replay', { 'attacker.when': 'laterRound' });
    overhear(node, A, reply());
    expect(node.hear(S, request()).sends).toEqual([]);
    expect(node.receive({ type: 'newRound' }).sends).toEqual([]);
    overhear(node, A, reply({ seq: 2 }));
    expect(node.hear(S, request({ id: 2 })).sends).toMatchObject([{ frame: { seq: 1 } }]);
  });

  it('copies secrets, signatures and hashes into the reply of classic', async () => {
    const node = await attacker('replay', { 'attacker.mode': 'copy' }, sealed);
    overhear(node, A, sealedReply);
    const forged = { ...sealedReply, seq: 100, hops: 0, author: M, trail: [M] };
    expect(node.hear(S, request()).sends[0].frame).toEqual(forged);
  });

  it('does not keep its own reply when a relay passes it on', async () => {
    const node = await attacker('replay');
    overhear(node, A, reply());
    node.hear(B, request());
    overhear(node, B, reply({ hops: 2 }));
    expect(node.hear(B, request({ id: 2 })).sends[0].frame.hops).toBe(1);
  });
});

describe('gray-hole', () => {
  it.each([
    [0, { frame: request({ hops: 2 }) }],
    [1, { frame: reply({ hops: 0 }), to: A, forged: true }],
    [2, { frame: reply({ seq: 100, hops: 0 }), to: A, forged: true }],
  ])('follows, bids low or bids high, and stores the way back: choice %i', async (choice, sent) => {
    const node = await attacker('gray-hole');
    expect(node.hear(A, request(), choice).sends).toEqual([sent]);
    expect(node.hear(B, request(), 2).sends).toEqual([]);
    expect(node.hear(D, reply()).sends).toEqual([{ frame: reply({ hops: 2 }), to: A }]);
  });

  it('may forward data if it has a route, and sends no error if it has none', async () => {
    const node = await attacker('gray-hole');
    expect(node.hear(A, data, 1).sends).toEqual([]);
    node.hear(D, reply());
    expect(node.hear(A, data, 1)).toMatchObject({ sends: [{ frame: data, to: D }], acted: false });
    const failure = { type: 'linkFailure', from: M, to: D, frame: data };
    expect(node.receive(failure).sends).toMatchObject([{ frame: { type: 'rerr' } }]);
  });
});

describe('wormhole', () => {
  const partner = A;

  it('tunnels the first copy of a request and each reply, from honest senders only', async () => {
    const node = await attacker('wormhole');
    expect([...node.hear(partner, request()).sends, ...node.hear(partner, reply()).sends]).toEqual([]);
    expect(node.hear(B, request()).sends).toEqual([{ frame: request(), to: partner, tunnel: true }]);
    expect(node.hear(S, request()).sends).toEqual([]);
    expect(node.hear(D, reply()).sends).toEqual([{ frame: reply(), to: partner, tunnel: true }]);
  });

  it('broadcasts a tunnelled request unchanged, and ignores its echo', async () => {
    const node = await attacker('wormhole');
    expect(node.receive({ type: 'tunnelled', from: partner, frame: request() }).sends).toEqual([
      { frame: request(), forged: true },
    ]);
    expect(node.hear(B, request({ hops: 2 })).sends).toEqual([]);
  });

  it('hands a tunnelled reply to the sender of its first copy', async () => {
    const node = await attacker('wormhole');
    node.hear(B, request());
    node.hear(S, request());
    expect(node.receive({ type: 'tunnelled', from: partner, frame: reply() }).sends).toEqual([
      { frame: reply(), to: B, forged: true },
    ]);
  });
});

describe('hop-cheat', () => {
  it.each([
    ['keep', 1],
    ['zero', 0],
  ])('passes on requests and replies without its hop: %s', async (cheat, hops) => {
    const node = await attacker('hop-cheat', { 'attacker.cheat': cheat });
    expect(node.hear(A, request()).sends).toEqual([{ frame: request({ hops }), forged: true }]);
    expect(node.hear(B, reply()).sends).toEqual([{ frame: reply({ hops }), to: A, forged: true }]);
  });

  const chained = sealed.stamp('rrep', { relayed: ({ frame }) => ({ chain: hash(frame.chain) }) });
  const holding = chained.extend({ id: 'holding', events: { later: payload() } }).provide({
    actions: { doubtReply: ({ event, startTimer }) => startTimer('hold', 1, { type: 'later', held: event }) },
    guards: { trustReply: () => false },
  });

  it('leaves a hash as it came', async () => {
    const node = await attacker('hop-cheat', {}, chained);
    node.hear(A, request());
    expect(node.hear(B, sealedReply).sends[0].frame).toEqual(sealedReply);
  });

  it('does so too for a reply that the scheme holds for a while', async () => {
    const release = ({ event, run }) => run('forwardReply', event.held);
    const node = await attacker('hop-cheat', {}, holding.chart('release', { on: { later: { actions: release } } }));
    node.hear(A, request());
    node.hear(B, sealedReply);
    expect(node.fire().sends[0].frame).toEqual(sealedReply);
  });

  it('signs its lie where each relay signs', async () => {
    const signing = aodv
      .extend({ id: 'signing', frames: { rreq: { fields: { by: field.signature() } } } })
      .stamp('rreq', { relayed: ({ frame, sign, signedPart }) => ({ by: sign(signedPart(frame, 'by')) }) });
    const node = await attacker('hop-cheat', {}, signing);
    const { by } = node.hear(A, request({ by: makeSignature(A, 'request') })).sends[0].frame;
    expect(verifies(by, M, request())).toBe(true);
  });
});

describe('error-forger', () => {
  it("follows the protocol, and once forges an error with the next number under another's name", async () => {
    const node = await attacker('error-forger');
    expect(node.hear(A, request({ destSeq: 3 })).sends).toEqual([{ frame: request({ destSeq: 3, hops: 2 }) }]);
    node.hear(B, reply({ seq: 7 }));
    expect(node.hear(A, data).sends).toEqual([{ frame: data, to: B }]);
    expect(node.receive({ type: 'move' }, 1).sends).toEqual([
      { frame: { type: 'rerr', unreachable: { [D]: 8 } }, as: D, forged: true },
    ]);
    expect(node.receive({ type: 'move' }).sends).toEqual([]);
  });
});

it.each([
  ['max-seq', 'S-D,S-M', 'no-capture'],
  ['bait-aware', 'S-D,S-M', 'no-capture'],
  ['spoofer', 'S-D,S-M', 'no-capture'],
  ['gray-hole', 'S-D,S-M', 'no-capture'],
  ['replay', 'S-A,A-D,S-M,D-M', 'no-capture'],
  ['hop-cheat', 'S-M,M-D', 'hop-integrity'],
  ['wormhole', 'S-A,A-D,S-M1,D-M2', 'no-forged-route'],
  ['error-forger', 'S-A,A-D,S-B,B-M,M-D', 'delivery'],
])('%s on %s breaks %s in plain aodv', async (id, topology, property) => {
  const { results } = await check('aodv', { attacker: id, topology, property });
  expect(results[0].verdict).toBe('violated');
});
