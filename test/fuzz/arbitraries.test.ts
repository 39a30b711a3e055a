import fc from 'fast-check';
import Graph from 'graphology';
import { countConnectedComponents } from 'graphology-components';
import { expect, test } from 'vitest';
import { networks, play, schedules } from '../../src/arbitraries.js';
import { check, fuzz } from '../../src/index.js';
import { jobOf } from '../../src/options/job.js';
import { NetworkCache } from '../../src/search/random/network-cache.js';
import { RandomScheduler } from '../../src/search/random/random-scheduler.js';
import { STYLES } from '../../src/search/random/schedule.js';
import { walk } from '../../src/search/random/walk.js';
import { TopologyArbitrary } from '../../src/topology/arbitraries.js';
import { SHAPES } from '../../src/topology/shapes.js';

test.each(SHAPES)('a %s network is simple, connected and of the exact size', (shape) => {
  for (const size of [4, 5, 8, 31, 100]) {
    for (const { nodes, links } of fc.sample(networks({ nodes: size, attackers: 2, shape }), { seed: 1, numRuns: 5 })) {
      const graph = new Graph({ type: 'undirected', allowSelfLoops: false });
      for (const node of nodes) graph.addNode(node);
      for (const [a, b] of links) graph.addEdge(a, b);
      expect([graph.order, countConnectedComponents(graph), ...nodes.slice(0, 4)]).toEqual([
        size,
        1,
        'S',
        'D',
        'M1',
        'M2',
      ]);
    }
  }
});

test("a network shrinks in a user's own property", () => {
  const isApart = ({ links }) => !links.some((link) => link.includes('S') && link.includes('M'));
  const [{ nodes, links }] = fc.check(fc.property(networks({ nodes: 30 }), isApart), { seed: 1 }).counterexample;
  expect(nodes.length).toBeLessThan(15);
  expect(links).toHaveLength(nodes.length - 1);
  expect(new Set(fc.sample(schedules(), { seed: 1, numRuns: 60 }).map(({ style }) => style))).toEqual(new Set(STYLES));
});

test('priorities and starving find an order that uniform choice misses', async () => {
  // The request must go all the way round the ring before A passes it on.
  const nodes = ['S', 'A', 'D', ...Array.from({ length: 13 }, (_, i) => `n${i}`)];
  const ring = { nodes, links: nodes.map((node, i) => [node, nodes[(i + 1) % nodes.length]]) };
  const finds = async (style) => {
    for (let seed = 0; seed < 25; seed++) {
      const { verdict } = await play('aodv', ring, { style, seed }, { attacker: 'none', property: 'shortest-route' });
      if (verdict === 'violated') return true;
    }
    return false;
  };
  expect([await finds('uniform'), await finds('priorities'), await finds('starving')]).toEqual([false, true, true]);
});

test('on small networks, random runs violate just what the exhaustive search does', async () => {
  const bounds = fc.constantFrom({}, { losses: 1 }, { linkChanges: 1 }, { timers: 'eager' }, { attacker: 'gray-hole' });
  const violated = ({ results }) =>
    results.filter(({ counterexample }) => counterexample).map(({ property }) => property);
  const agree = fc.asyncProperty(networks({ nodes: 4 }), bounds, async (topology, more) => {
    const random = await fuzz('risaodv', { topology, ...more, seed: 1, runs: 300, shrink: false });
    expect(violated(random)).toEqual(violated(await check('risaodv', { topology, ...more, caveats: false })));
  });
  await fc.assert(agree, { seed: 1, numRuns: 8 });
});

test('the cache stays near its cap, and starting it afresh changes no run', async () => {
  const { scenario, roles, properties } = await jobOf('aodv', { attacker: 'gray-hole', losses: 1 });
  const trials = fc.sample(fc.tuple(new TopologyArbitrary(roles, 12, SHAPES), schedules()), { seed: 1, numRuns: 20 });
  const [small, large] = [200, 1e9].map((cap) => {
    const networks = new NetworkCache(scenario, cap);
    const runs = trials.map(([topology, schedule]) => {
      const testNetwork = networks.testNetwork(topology);
      expect(networks.size).toBeLessThanOrEqual(cap);
      const { steps, outcomes } = walk(
        testNetwork,
        properties,
        new RandomScheduler(testNetwork.network, topology.nodes, schedule),
      );
      return [steps, [...outcomes.values()].map(({ violation }) => violation)];
    });
    return { runs, size: networks.size };
  });
  expect(small.runs).toEqual(large.runs);
  expect(large.size).toBeGreaterThan(3 * 200);
});
