// The reductions must hold for any machines at all, so these tests make up protocols that are nothing like AODV.

import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { check, defineProperty } from '../../src/index.js';
import { Reactions } from '../../src/network/reactions.js';
import { Changes } from '../../src/search/lazy/changes.js';
import { REDUCTIONS } from '../../src/search/lazy/reductions.js';
import { gossip, tables } from '../helpers/gossip.js';
import { plant } from '../helpers/kernel.js';
import { failureOf, runs } from '../laws/generated.js';

/** Every way in which a run can end, up to the names of relays, as a property sees it. */
async function endings(table, options) {
  const seen = new Set();
  const atEnd = ({ honest, flows: [{ source, dest }], view, reaches }) => {
    const portrait = (node) => `${{ [source]: 'S', [dest]: 'D' }[node] ?? ''}${view(node, 'all').phase}`;
    const nodes = honest.map(
      (node) => `${portrait(node)}<${view(node, 'all').parent && portrait(view(node, 'all').parent)}`,
    );
    seen.add(`${nodes.sort()} ${options.readsLinks && reaches(source, dest, { within: 2 })}`);
  };
  const { readsLinks: _, ...rest } = options;
  const property = defineProperty({ id: 'endings', needs: ['all'], atEnd });
  const { verdict } = await check(gossip(table), {
    attacker: 'none',
    packets: 1,
    nodes: 4,
    property,
    caveats: false,
    ...rest,
  });
  return { verdict, seen: [...seen].sort() };
}

/** A few tables have millions of states, which the sweep would take minutes over. One node fewer shows which. */
async function isQuick(table, { nodes = 4, ...options }) {
  const property = defineProperty({ id: 'nothing', atEnd: () => undefined });
  const smaller = {
    ...options,
    attacker: 'none',
    packets: 1,
    nodes: nodes - 1,
    property,
    engine: 'sweep',
    caveats: false,
  };
  return (await check(gossip(table), smaller)).results[0].states < 3000;
}

const bounds = fc.constantFrom(
  {},
  {},
  { nodes: 5 },
  { losses: 1 },
  { losses: 2, nodes: 3 },
  { timers: 'eager' },
  { linkChanges: 1 },
  { packets: 2 },
  { packets: 2, sends: 'any', nodes: 3 },
);
const MISSES = 'the lazy search misses an ending';
const INVENTS = 'the lazy search invents an ending';
const keepsEndingsWithin = (bounds) =>
  fc.asyncProperty(
    tables,
    bounds,
    fc.boolean(),
    fc.subarray([...REDUCTIONS], { maxLength: 1 }),
    async (table, options, readsLinks, without) => {
      fc.pre(await isQuick(table, options));
      const lazy = await endings(table, { ...options, readsLinks, without });
      const sweep = await endings(table, { ...options, readsLinks, engine: 'sweep' });
      expect(sweep.seen, 'no run ends').not.toEqual([]);
      expect(
        sweep.seen.filter((ending) => !lazy.seen.includes(ending)),
        MISSES,
      ).toEqual([]);
      expect(
        lazy.seen.filter((ending) => !sweep.seen.includes(ending)),
        INVENTS,
      ).toEqual([]);
      expect(lazy.verdict).toBe(sweep.verdict);
    },
  );
const reductionsKeepEndings = keepsEndingsWithin(bounds);

afterEach(() => vi.restoreAllMocks());

it('reaches the same endings as the sweep, with every reduction and without each', () =>
  fc.assert(reductionsKeepEndings, runs(60)));

it('notices a silent broadcast that is put off for too long', async () => {
  await plant('rest = isWoken ? senders : 0', 'rest = 0');
  expect(await failureOf(reductionsKeepEndings, 300)).toContain(MISSES);
});

it('notices a link that is forgotten although it was read', async () => {
  await plant('if (options & WITH_READS) pack(row, labels, READS, entry + 4 * LINKS);', '');
  expect(await failureOf(reductionsKeepEndings, 300)).toContain(MISSES);
});

it('notices relays that are taken for twins although their links differ', async () => {
  await plant('if (differing & ~((1 << a) | (1 << b))) return false;', '');
  const withRelays = keepsEndingsWithin(fc.constant({ nodes: 5 }));
  expect(await failureOf(withRelays, 300)).toContain(MISSES);
});

it('notices a late change that is stored without its link', async () => {
  const { of } = Changes.prototype;
  vi.spyOn(Changes.prototype, 'of').mockImplementation(function (id) {
    const changed = of.call(this, id);
    return { ...changed, flips: changed.flips.map(() => 0) };
  });
  const withChange = keepsEndingsWithin(fc.constant({ linkChanges: 1 }));
  expect(await failureOf(withChange, 300)).toContain(MISSES);
});

it('notices a loss that is left out although it matters', async () => {
  await plant('else if (may(MAY_LOSE)) {', 'else if (false) {');
  const withLoss = keepsEndingsWithin(fc.constant({ losses: 1 }));
  expect(await failureOf(withLoss, 300)).toContain(MISSES);
});

it("notices a shared reaction that keeps another relay's names", async () => {
  const { renaming } = Reactions.prototype;
  vi.spyOn(Reactions.prototype, 'renaming').mockImplementation(function (...args) {
    // The sweep must have nothing to rename, or it would share the fault.
    if (this.caching === 'oracle') expect(renaming.apply(this, args)).toBeUndefined();
  });
  expect(await failureOf(reductionsKeepEndings, 300)).toContain(MISSES);
});

it('notices states that are taken for symmetric although a relay differs', async () => {
  await plant('wordOf(get(row, get(NODES, place)))', 'wordOf(get(row, get(NODES, place === 3 ? 2 : place)))');
  expect(await failureOf(reductionsKeepEndings, 300)).toContain(MISSES);
});

it('visits a pinned number of states, and more without the reductions', async () => {
  const states = async (without) =>
    (await check('aodv', { nodes: 7, sends: 'quiet', keepGoing: true, property: 'no-capture', without })).results[0]
      .states;
  expect([await states([]), await states(REDUCTIONS.filter((name) => name !== 'twins'))]).toMatchInlineSnapshot(`
    [
      12577,
      45625,
    ]
  `);
});
