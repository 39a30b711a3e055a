// The results of earlier formal work that docs/known-results.md lists.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check, MAX_SEQ, topologies } from '../src/index.js';
import { compareEngines } from './helpers/agreement.js';
import { A, B, D, lone, M, S } from './helpers/node.js';

const honest = async (options) => (await check('aodv', { attacker: 'none', caveats: false, ...options })).results[0];

describe('the UPPAAL study', () => {
  test('B swallows the reply meant for C, unless every reply is forwarded', async () => {
    const question = {
      topology: 'A-B,B-C',
      flows: [
        ['B', 'A'],
        ['C', 'A'],
      ],
      packets: 1,
      property: 'route-found',
    };
    expect((await honest(question)).counterexample.reason).toContain('C ends with no valid route to A');
    expect((await honest({ ...question, set: { forwardReplies: 'always' } })).verdict).toBe('holds');
  });

  test('a detour needs five nodes, and is not looked for unless named', async () => {
    for (const property of ['shortest-route', 'never-longer-route'])
      expect((await honest({ property })).counterexample).toMatchObject({ nodes: { length: 5 }, links: { length: 5 } });
    expect((await check('aodv', { attacker: 'none', nodes: 5 })).verdict).toBe('holds');
  });

  test('its 444 static topologies give the rows of the manual', () => {
    const rows = execFileSync(process.execPath, ['scripts/uppaal.mjs', 'static'], { encoding: 'utf8' });
    expect(rows).toContain('| 444 static | 1 | 52.7 / 52.7 |');
    const cells = (text) => text.replace(/[ |]/g, '');
    const figures = rows.slice(rows.indexOf('| 444 static'));
    expect(cells(readFileSync('docs/known-results.md', 'utf8'))).toContain(cells(figures));
  });
});

describe('routing loops', () => {
  const LOOP = {
    flows: [
      ['A', 'D'],
      ['B', 'D'],
    ],
    property: 'loop-freedom',
  };

  test.each([
    [{ wipeTables: true }, 0, 10],
    [{ brokenRoute: 'keep' }, 1, 12],
  ])('%o loops on three nodes', async (set, linkChanges, length) => {
    const question = { ...LOOP, set, linkChanges };
    expect((await honest({ ...question, topology: 'A-B,B-D' })).counterexample.steps).toHaveLength(length);
    expect((await honest(question)).counterexample).toMatchObject({ nodes: { length: 3 }, links: { length: 2 } });
  });

  test('the engines agree where honest nodes have a move', async () => {
    const options = { attacker: 'none', nodes: 4, set: { wipeTables: true }, rounds: 2, packets: 1 };
    expect(await compareEngines('aodv', options)).toMatchObject({ compared: 28, differing: [] });
  });

  test.each([
    ['that line with a link change', { ...LOOP, topology: 'A-B,B-D', linkChanges: 1 }],
    ['three nodes with a link change', { ...LOOP, nodes: 3, linkChanges: 1 }],
    ['six nodes', { property: 'loop-freedom' }],
    [
      "wRebeca's network with two link changes",
      { topology: '0-1,0-3,1-3,2-3', property: 'loop-freedom', linkChanges: 2 },
    ],
  ])('plain aodv has none on %s', async (_, question) => expect((await honest(question)).verdict).toBe('holds'));
});

describe('secure routing', () => {
  test('the sweep is all labelled graphs, up to the names of relays', () => {
    const key = (links) => String(links.map((link) => link.toSorted().join('')).sort());
    const swapped = (links) => links.map((link) => link.map((node) => ({ A: 'B', B: 'A' })[node] ?? node));
    const orbit = (links) => [key(links), key(swapped(links))].sort()[0];
    const nodes = [...'SDMAB'];
    const pairs = nodes.flatMap((a, i) => nodes.slice(i + 1).map((b) => [a, b]));
    const isConnected = (links) => {
      const seen = new Set('S');
      for (const node of seen) for (const link of links) if (link.includes(node)) seen.add(link[0]).add(link[1]);
      return seen.size === nodes.length;
    };
    const labelled = Array.from({ length: 1024 }, (_, bits) => pairs.filter((_, i) => (bits >> i) & 1)).filter(
      isConnected,
    );
    const swept = [...topologies({ nodes: 5 })].filter((each) => each.nodes.length === 5);
    expect(swept.map(({ links }) => orbit(links)).sort()).toEqual([...new Set(labelled.map(orbit))].sort());
  });

  test('four nodes are not enough for AODV', async () => {
    expect((await honest({ property: 'shortest-route', nodes: 4 })).verdict).toBe('holds');
    expect((await honest({ property: 'shortest-route', nodes: 5 })).verdict).toBe('violated');
  });
});

describe('comparing numbers', () => {
  const takes = async (seqCompare, seq, routes) => {
    const node = await lone('aodv', A, { set: { seqCompare }, routes });
    node.hear(M, { type: 'rrep', origin: S, dest: D, seq, hops: 0 });
    return node.context.routes[D].next === M;
  };

  test.each([
    ['unsigned', [true, true, true]],
    ['rollover', [false, true, true]],
  ])('%s: 2^32 - 1 against 1, 2^31 - 1 against 1, and 2^32 - 1 against an empty table', async (rule, expected) => {
    const known = [{ dest: D, next: B, hops: 1, seq: 1 }];
    expect([
      await takes(rule, MAX_SEQ, known),
      await takes(rule, 2 ** 31 - 1, known),
      await takes(rule, MAX_SEQ, []),
    ]).toEqual(expected);
  });

  test('max-seq beats a source that knows a number only under the unsigned rule', async () => {
    const routes = [{ node: 'S', dest: 'D', next: 'D', hops: 1, seq: 1 }];
    const question = { attacker: 'max-seq', topology: 'S-D,S-M', property: 'no-capture', routes, rounds: 2 };
    expect((await check('aodv', question)).verdict).toBe('violated');
    expect((await check('aodv', { ...question, set: { seqCompare: 'rollover' } })).verdict).toBe('holds');
  });
});
