import { describe, expect, it } from 'vitest';
import { outdo } from '../../../scripts/outdo.mjs';
import {
  check,
  defineProperty,
  defineProtocol,
  digest,
  field,
  fuzz,
  hash,
  replay,
  reportText,
  same,
  verifies,
} from '../../../src/index.js';
import { courier } from './courier.js';

const opened = defineProperty({
  id: 'stays-shut',
  needs: ['isOpen'],
  eachNode: ({ self, view }) => view('isOpen') && `${self} has opened.`,
});

/** The source says `hint` to whoever listens, and the destination opens for a `knock` that passes `opens`. */
function door({ fields, hint = () => undefined, opens, ...traits }) {
  return defineProtocol({
    ...{ id: 'door', context: { isOpen: false, source: null }, ...traits },
    frames: { hint: { fields }, knock: { fields } },
  })
    .view('isOpen', ({ context }) => context.isOpen)
    .chart('door', {
      initial: 'up',
      states: {
        up: {
          on: {
            send: {
              actions: (scope) => {
                scope.set({ source: scope.self });
                if (hint(scope)) scope.broadcast({ type: 'hint', ...hint(scope) });
              },
            },
            knock: { guard: (scope) => opens(scope.event.frame, scope), actions: ({ set }) => set({ isOpen: true }) },
          },
        },
      },
    });
}

async function attack(protocol, set = {}, options = {}) {
  const question = { attacker: 'general', topology: 'S-M,M-D', packets: 1, property: opened, ...options };
  const [result] = (await check(protocol, { ...question, set: { 'attacker.budget': 1, ...set } })).results;
  expect(['holds', 'vacuous', 'violated']).toContain(result.verdict);
  return result.counterexample;
}
const canOpen = async (...args) => (await attack(...args)) !== undefined;

describe('what general can forge', () => {
  const bidding = (wanted, traits) =>
    door({ fields: { bid: field.seq }, hint: () => ({ bid: 40 }), opens: ({ bid }) => bid === wanted, ...traits });

  it.each([0, 39, 41, 100, 40 + 2 ** 31 - 1, 4294967295])('the bid %i, having heard 40', async (bid) => {
    expect(await canOpen(bidding(bid))).toBe(true);
  });

  it('no other bid, unless a rule names it, or it is near a threshold or among `numbers`', async () => {
    const hidden = (traits) => bidding(0, { opens: ({ bid }) => bid * bid === 5929, ...traits });
    expect(await canOpen(bidding(77))).toBe(true);
    expect(await canOpen(hidden())).toBe(false);
    expect(await canOpen(hidden({ thresholds: () => [76] }))).toBe(true);
    expect(await canOpen(hidden(), { 'attacker.numbers': '5, 77' })).toBe(true);
    await expect(attack(bidding(77), { 'attacker.numbers': '5,x' })).rejects.toThrow(/whole numbers/);
  });

  it('a secret only once it has heard it', async () => {
    const lock = { fields: { key: field.secret }, opens: ({ key }, { secret }) => same(key, secret('key')) };
    expect(await canOpen(door(lock))).toBe(false);
    expect(await canOpen(door({ ...lock, hint: ({ secret }) => ({ key: secret('key') }) }))).toBe(true);
  });

  it('a later link of a hash chain, and no earlier one', async () => {
    const chain = (wanted) =>
      door({
        fields: { hops: field.hops, link: field.hash(({ hops }) => hops) },
        hint: ({ secret }) => ({ hops: 2, link: hash(secret(), 2) }),
        opens: ({ link }, { secret }) => same(link, hash(secret(), wanted)),
      });
    expect([await canOpen(chain(1)), await canOpen(chain(2)), await canOpen(chain(3))]).toEqual([false, true, true]);
  });

  it("its own signature on anything, and another's only on what that node signed", async () => {
    const signed = (isWanted) =>
      door({
        fields: { bid: field.seq, signature: field.signature({ except: ['type'] }) },
        hint: ({ sign, signedPart }) => ({
          bid: 7,
          signature: sign(signedPart({ type: 'knock', bid: 7 }, 'signature')),
        }),
        opens: (frame, { self, signedPart }) =>
          isWanted(frame, self) && verifies(frame.signature, frame.signature.signer, signedPart(frame, 'signature')),
      });
    expect(await canOpen(signed(({ bid, signature }, self) => bid === 8 && signature.signer !== self))).toBe(true);
    const own = (wanted) => signed(({ bid, signature }, self) => bid === wanted && signature.signer === self);
    expect([await canOpen(own(7)), await canOpen(own(8))]).toEqual([true, false]);
  });

  it('any sender, unless that is switched off', async () => {
    const trusting = door({ fields: {}, opens: (_, { event, isFlowEnd }) => isFlowEnd(event.from) });
    expect(await canOpen(trusting)).toBe(true);
    expect(await canOpen(trusting, { 'attacker.fakeSender': false })).toBe(false);
  });

  it('paths of distinct names, and sets and tables of up to `entries`', async () => {
    const listing = (opens) => door({ fields: { path: field.path, set: field.nodes, table: field.seqTable }, opens });
    expect(await canOpen(listing(({ path }) => path.length === 3))).toBe(true);
    expect(
      await canOpen(
        listing(({ path }) => path.length === 3),
        { 'attacker.pathLength': 2 },
      ),
    ).toBe(false);
    expect(await canOpen(listing(({ path }) => new Set(path).size < path.length))).toBe(false);
    const pairs = listing(({ set, table }) => Object.keys(set).length === 2 && Object.keys(table).length === 2);
    expect(await canOpen(pairs)).toBe(false);
    expect(await canOpen(pairs, { 'attacker.entries': 2 })).toBe(true);
  });

  it('a frame without its optional field, even for a receiver that clones it', async () => {
    const fields = { bid: field.optional(field.seq) };
    expect(await canOpen(door({ fields, opens: (frame) => !('bid' in frame) }))).toBe(true);
    expect(await canOpen(door({ fields, opens: (frame) => structuredClone(frame).bid === 100 }))).toBe(true);
  });

  it('what its partner has heard', async () => {
    const lock = door({
      fields: { key: field.secret },
      hint: ({ secret }) => ({ key: secret('key') }),
      opens: ({ key }, { context, isFlowEnd }) => context.source === null && isFlowEnd(key.owner),
    });
    const apart = { topology: 'S-M1,S-A,A-D,D-M2' };
    expect(await canOpen(lock, { 'attacker.obeys': false }, { ...apart, attackers: 2 })).toBe(true);
    expect(await canOpen(lock, { 'attacker.obeys': false }, { ...apart, attacker: 'dropper+general' })).toBe(false);
  });

  it('no more frames than its budget', async () => {
    const twice = door({
      fields: {},
      opens: () => true,
    })
      .extend({ id: 'twice', context: { knocks: 0 } })
      .view('isOpen', ({ context }) => context.knocks === 2)
      .chart('count', { on: { knock: { actions: ({ context, set }) => set({ knocks: context.knocks + 1 }) } } });
    expect(await canOpen(twice)).toBe(false);
    const { steps, attackers } = await attack(twice, { 'attacker.budget': 2 });
    expect(steps.map(({ kind, forged }) => [kind, forged])).toEqual([
      ['move', true],
      ['move', true],
    ]);
    expect(attackers[0].parameters).toMatchObject({ budget: 2, about: 'anything', requests: true, namesOthers: true });
  });
});

describe('verdicts under general', () => {
  const options = { attacker: 'general', nodes: 3, packets: 1 };

  it('count a reply with no effect for detection and for bite', async () => {
    const deaf = courier.provide({ guards: { listens: ({ event }) => event.frame.type !== 'offer' } });
    const { results } = await check(deaf, {
      attacker: 'general',
      topology: 'S-A,A-D,S-M',
      packets: 1,
      property: 'detection',
      set: { 'attacker.budget': 1, 'attacker.obeys': false },
    });
    const forged = results[0].counterexample.steps.filter((step) => step.forged);
    expect(forged.map(({ frame, changes }) => [frame.type, changes.map(({ node }) => node)])).toEqual([
      ['offer', ['M']],
    ]);
  });

  it('count ignored data as dropped, at no cost', async () => {
    const { results } = await check(courier, {
      attacker: 'general',
      topology: 'S-M,M-D',
      packets: 1,
      property: 'detection',
      set: { 'attacker.budget': 0 },
    });
    const changes = results[0].counterexample.steps.flatMap((step) => step.changes ?? []);
    expect(changes).toContainEqual(expect.objectContaining({ node: 'M', notes: ['drops packet 1 of S>D'] }));
  });

  it('repeat the bounds', async () => {
    const set = { 'attacker.budget': 1, 'attacker.fakeSender': false, 'attacker.pathLength': 1 };
    const report = await check(courier, { ...options, property: 'no-forged-route', set });
    expect(report.verdict).toBe('holds');
    expect(reportText(report)).toMatch(/at most 1 frame in a run[\s\S]*bids only[\s\S]*its own name only/);
  });

  it('come with a trace that replays from its file, and that a repair stops', async () => {
    const report = await check(courier, {
      ...options,
      property: 'no-forged-route',
      set: { signed: false, 'attacker.budget': 1, 'attacker.requests': false },
    });
    const stored = JSON.parse(JSON.stringify(report.results[0].counterexample));
    expect((await replay(stored, { protocol: courier })).detail).toMatch(/saved steps still violate/);
    expect((await replay(stored, { protocol: courier, set: { signed: true } })).outcome).toBe('fixed');
  });

  it('show the frame on which a protocol throws', async () => {
    const brittle = door({ fields: { path: field.path }, opens: ({ path }) => path[0].length === 0 });
    await expect(attack(brittle)).rejects.toThrow(/throws[\s\S]*knock/i);
  });

  it('refuse to list the paths of a big network, which a random search has no need to', async () => {
    const line = `S-M,M-D,${[...'ABCEFGHIJK'].map((relay) => `${relay}-D`)}`;
    const [refused] = (await check(courier, { attacker: 'general', topology: line, property: 'delivery' })).results;
    expect([refused.verdict, refused.reason]).toEqual(['inconclusive', expect.stringMatching(/too many paths/)]);
    const options = { attacker: 'general', nodes: 30, packets: 1, property: 'detection', seed: 1, shrink: false };
    const { steps } = (await fuzz(courier, options)).results[0].counterexample;
    expect(steps.some(({ kind, frame }) => kind === 'move' && frame.type === 'offer')).toBe(true);
  });
});

it('general breaks what the scripts break, on no more nodes', async () => {
  const rows = await outdo(check, 'risaodv', ['classic', 'low-seq'], {
    nodes: 4,
    property: ['no-capture', 'no-forged-route'],
  });
  expect(rows).toHaveLength(2);
  for (const { script, general } of rows) expect(general.nodes).toBeLessThanOrEqual(script.nodes);
});

describe('lists and proofs', () => {
  const listing = (wanted) =>
    door({
      fields: { ids: field.list(field.id) },
      hint: () => ({ ids: [10, 20, 30] }),
      opens: ({ ids }) => same(ids, wanted),
    });

  it.each([[[]], [[21]], [[10, 30]], [[10, 30, 30]], [[10, 20, 30, 31]], [[10]]])(
    'makes %j of [10, 20, 30]',
    async (ids) => {
      expect(await canOpen(listing(ids))).toBe(true);
    },
  );

  it('makes a list that is two edits away only with more entries', async () => {
    expect([await canOpen(listing([30, 10])), await canOpen(listing([30, 10]), { 'attacker.entries': 2 })]).toEqual([
      false,
      true,
    ]);
  });

  /** The source hints at `told`. The destination wants the value that `expected` gives for the true ends. */
  const proving = (told, expected) =>
    door({
      fields: { from: field.node, to: field.node, by: field.node, proof: field.proof(expected) },
      hint: (scope) => {
        const { self, event } = scope;
        return { from: self, to: event.packet.dest, by: self, proof: told(scope, event.packet.dest) };
      },
      opens: (frame, { self, isFlowEnd, isProved, context }) =>
        !context.source &&
        frame.to === self &&
        frame.from !== self &&
        isFlowEnd(frame.from) &&
        !isFlowEnd(frame.by) &&
        isProved(frame, 'proof'),
    });
  const code = ({ mac }, to) => mac(to, 'a');
  const signed = ({ sign }) => sign('a');

  it.each([
    ['a code that it has heard', true, code, ({ from, to }, { mac }) => mac(from, to, 'a')],
    ['a code over another message', false, code, ({ from, to }, { mac }) => mac(from, to, 'b')],
    ['a code under its own key', true, code, ({ by, to }, { mac }) => mac(by, to, 'b')],
    ['a digest of a heard code', true, code, ({ from, to, by }, { mac }) => digest(by, mac(from, to, 'a'))],
    [
      'a code out of its digest',
      false,
      (...args) => digest(code(...args)),
      ({ from, to }, { mac }) => mac(from, to, 'a'),
    ],
    [
      'a signature out of a code',
      false,
      (scope, to) => scope.mac(to, signed(scope)),
      ({ from }, { signature }) => signature(from, 'a'),
    ],
    [
      'a signature out of another',
      true,
      (scope) => scope.sign([signed(scope)]),
      ({ from }, { signature }) => signature(from, 'a'),
    ],
    [
      'its own signature around a heard one',
      true,
      signed,
      ({ from, by }, { signature }) => signature(by, signature(from, 'a')),
    ],
    [
      'its own signature around an unheard one',
      false,
      signed,
      ({ from, by }, { signature }) => signature(by, signature(from, 'b')),
    ],
    [
      "another's signature around its own",
      false,
      signed,
      ({ from, by }, { signature }) => signature(from, signature(by, 'a')),
    ],
    [
      'a list of a heard signature and its own',
      true,
      signed,
      ({ from, by }, { signature }) => [signature(from, 'a'), signature(by, 'b')],
    ],
  ])('%s: %s', async (_, isMade, told, expected) => {
    expect(await canOpen(proving(told, expected))).toBe(isMade);
  });
});
