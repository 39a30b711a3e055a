import { describe, expect, test } from 'vitest';
import { aodv, check, defineProperty, defineProtocol, fuzz, replay } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const first = async (...args) => (await fuzz(...args)).results[0];
const ring = (size) => {
  const nodes = ['S', 'A', 'D', ...Array.from({ length: size - 3 }, (_, i) => `n${i}`)];
  return { nodes, links: nodes.map((node, i) => [node, nodes[(i + 1) % size]]) };
};

describe('shrinking', () => {
  test.each([
    ['risaodv', 'low-seq'],
    ['eaodv', 'replay'],
    ['brtcm', 'classic'],
    ['bait-peak', 'bait-aware'],
    ['dthmp', 'low-seq'],
  ])("takes %s against %s from 30 nodes to check's counterexample", async (protocol, attacker) => {
    const question = { attacker, property: 'no-capture' };
    const { counterexample, fuzz } = await first(protocol, { ...question, nodes: 30, seed: 1 });
    expect(counterexample).toEqual((await check(protocol, question)).results[0].counterexample);
    expect(fuzz.found.nodes).toBe(30);
    expect(fuzz.shrunk.nodes).toBeLessThanOrEqual(counterexample.nodes.length + 2);
  });

  test('says locally minimal where the exhaustive search cannot reach', async () => {
    const mute = defineProtocol({ id: 'mute' }).chart('idle', { initial: 'idle', states: { idle: {} } });
    const property = defineProperty({ id: 'few', always: ({ honest }) => honest.length > 31 && 'Too many.' });
    const { counterexample } = await first(mute, { attacker: 'none', property, nodes: 36, shape: 'grid', seed: 1 });
    expect(counterexample).toMatchObject({
      minimality: 'locally-minimal',
      nodes: { length: 32 },
      links: { length: 31 },
    });
  });

  test("keeps a user's network and its names, and cuts only the steps", async () => {
    const [topology, question] = [ring(20), { attacker: 'low-seq', malicious: 'n16', property: 'no-capture' }];
    const { counterexample, fuzz } = await first('aodv', { ...question, topology, seed: 3 });
    expect(counterexample.nodes.toSorted()).toEqual(topology.nodes.toSorted());
    expect(counterexample).toMatchObject({
      minimality: 'locally-minimal',
      links: { length: 20 },
      steps: { length: 4 },
    });
    expect(fuzz.found.steps).toBeGreaterThan(4);
    expect((await replay(counterexample)).outcome).toBe('works');
    const small = await first('aodv', { topology: 'S-A,A-D,A-M,D-x', property: 'no-capture', seed: 1 });
    expect(small.counterexample).toMatchObject({ minimality: 'shortest', nodes: ['S', 'D', 'M', 'A', 'x'] });
  });

  test('lowers the first number as far as the violation allows', async () => {
    const question = { attacker: 'none', property: 'no-false-accusation', topology: ring(17), initialSeq: [1, 900] };
    const { counterexample } = await first('mr-aodv', { ...question, seed: 1 });
    expect(counterexample.start.numbers[0].seq).toBeLessThan(5);
  });

  test('that is interrupted keeps the violation, and claims nothing for its size', async () => {
    const stop = new AbortController();
    const property = defineProperty({ id: 'stop', atEnd: () => stop.abort() ?? 'It ended.' });
    const { counterexample } = await first('aodv', { property, seed: 1, signal: stop.signal });
    expect(counterexample).toMatchObject({ minimality: 'unproved', nodes: { length: 20 } });
  });
});

describe('the choices of a run', () => {
  const LINE = {
    topology: 'A-B,B-D',
    flows: [
      ['A', 'D'],
      ['B', 'D'],
    ],
    property: 'loop-freedom',
  };
  test.each([
    ['losses', { nodes: 12, property: 'delivery' }, { losses: 1 }],
    ['link changes', { nodes: 12, property: 'delivery' }, { linkChanges: 1 }],
    ['moves', LINE, { set: { wipeTables: true } }],
    ['a break at the right moment', { ...LINE, linkChanges: 1 }, { set: { brokenRoute: 'keep' } }],
  ])('include %s only when the options allow it', async (_, question, more) => {
    const options = { attacker: 'none', seed: 1, ...question };
    expect((await first('aodv', { ...options, runs: 40 })).fuzz.passed).toBe(true);
    expect((await first('aodv', { ...options, ...more, shrink: false })).verdict).toBe('violated');
  });

  test('find an attack that takes one lie at the right moment', async () => {
    const question = { attacker: 'general', property: 'hop-integrity', nodes: 4, shrink: false };
    for (const seed of [1, 2, 3]) expect((await fuzz('eaodv', { ...question, seed })).verdict).toBe('violated');
  });

  test('include the places of the roles that a network leaves open', async () => {
    const question = { topology: 'a-b,b-c,c-d', property: 'no-capture', shrink: false };
    const results = await Promise.all([1, 2, 3, 4].map((seed) => first('aodv', { ...question, seed })));
    expect(new Set(results.map(({ counterexample }) => String(counterexample.nodes))).size).toBeGreaterThan(1);
  });
});

describe('a run that never ends', () => {
  const ticking = (states) =>
    aodv.extend({ id: 'ticking', context: { ticks: 0 } }).chart('clock', { initial: 'on', states });
  const beacon = ticking({ on: { after: { 1: { target: 'on', reenter: true } } } });
  const question = { attacker: 'none', topology: 'S-D', packets: 1, runs: 3, seed: 1 };

  test('is cut and counted, and passes only a property that does not wait for the end', async () => {
    const { results } = await fuzz(beacon, { ...question, property: ['delivery', 'loop-freedom'] });
    expect(results.map(({ fuzz }) => [fuzz.runsCut, fuzz.passed])).toEqual([
      [3, false],
      [3, true],
    ]);
    expect(results[0].reason).toContain('3 did not end and were cut going round a cycle');
  });

  test('passes nothing if it keeps a packet from being sent', async () => {
    const { results } = await fuzz(beacon, {
      ...question,
      packets: 2,
      sends: 'quiet',
      property: ['delivery', 'loop-freedom'],
    });
    expect(results.map(({ verdict, fuzz }) => [verdict, fuzz.passed])).toEqual(Array(2).fill(['inconclusive', false]));
    expect(results[0].reason).toContain('`.every`');
  });

  test('is a violation if a packet stays undelivered on a fair cycle', async () => {
    const attacked = { attacker: 'classic', topology: 'S-D,S-M', runs: 30, seed: 1 };
    const { counterexample } = await first(beacon, { ...attacked, property: 'delivery' });
    expect(counterexample.cycleStart).toBeLessThan(counterexample.steps.length);
    expect((await replay(counterexample, { protocol: beacon })).outcome).toBe('works');
  });

  test('passes nothing if it never comes back to a state', async () => {
    const tick = ({ context, set }) => set({ ticks: context.ticks + 1 });
    const counter = ticking({ on: { after: { 1: { target: 'on', reenter: true, actions: tick } } } });
    const { fuzz, reason } = await first(counter, { ...question, runs: 1, property: 'loop-freedom' });
    expect([fuzz.passed, reason]).toEqual([false, expect.stringContaining('cut at the limit of steps')]);
  });
});

describe('holecheck fuzz', () => {
  test('passes with exit code 0, and still does not say holds', async () => {
    const { code, json } = await cli('fuzz aodv --attacker none --runs 5 --json');
    expect([code, json().verdict]).toEqual([0, 'inconclusive']);
    expect(json().results[0]).toMatchObject({
      complete: false,
      bounds: { nodes: 20 },
      fuzz: { runs: 5, runsWithBite: 5 },
    });
  });

  test('repeats a search from the seed that it printed, and saves what replays', async () => {
    const [folder, line] = [scratch(), 'fuzz aodv --property no-capture --nodes 12 --no-shrink'];
    const { code, out } = await cli(`${line} --out ${folder()}`);
    const seed = Number(/seed (\d+)/.exec(out)[1]);
    expect([code, (await cli(`${line} --seed ${seed}`)).out]).toEqual([1, out]);
    expect((await cli(`replay ${folder()}`)).code).toBe(1);
  });

  test.each(['S-M,M-D', 'S-M,D-A'])('is vacuous on %s, where no run has bite', async (topology) => {
    const { code, json } = await cli(`fuzz aodv --topology ${topology} --property no-capture --runs 5 --json`);
    expect([code, json().verdict, json().results[0].fuzz.runsWithBite]).toEqual([3, 'vacuous', 0]);
  });

  test('runs until its time is up, and does not pass when interrupted', async () => {
    const line = 'fuzz aodv --attacker none --topology S-D --property delivery --json';
    const timed = await cli(`${line} --time 0.5`);
    expect([timed.code, timed.json().results[0].reason]).toEqual([0, expect.stringContaining('time limit')]);
    expect((await cli(line, { signal: AbortSignal.abort() })).code).toBe(3);
  });

  test.each([
    ['--runs 0', 'runs must be'],
    ['--seed 1.5', 'the seed must be'],
    ['--nodes 2', 'nodes'],
    ['--nodes 4000', 'from 3 to 1000'],
    ['--shape grit', 'grid'],
    ['--shape grid --topology S-D,S-M', 'not both'],
  ])('refuses %s', async (flags, message) => {
    expect(await cli(`fuzz aodv ${flags}`)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
  });

  test("gives a broken model's diagnosis with the run that led there", async () => {
    const broken = aodv.provide({ guards: { trustReply: () => Math.random() > 0.5 } });
    await expect(fuzz(broken, { seed: 1 })).rejects.toThrow(/Math.random[\s\S]*The run that led there/);
  });
});
