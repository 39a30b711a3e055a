// What users stored with a release must open in every later one. So the files in stored/ are never written again.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { audit, defineProperty, matrix, merge, readCounterexamples, replay, show, simulate } from '../src/index.js';
import { readSaved } from '../src/stored/saved.js';

const v1 = (name) => fileURLToPath(new URL(`stored/v1/${name}.json`, import.meta.url));

test.each(['scripted-attack', 'general-attack'])('the counterexample %s of version 1 replays', async (name) => {
  const [saved] = await readCounterexamples(v1(name));
  expect((await replay(saved)).detail).toBe('the saved steps still violate no-capture');
  expect(await show(v1(name))).toContain('FORGED RREP');
});

test('an attack with a loss replays under the bounds that it was saved with', async () => {
  const [saved] = await readCounterexamples(v1('attack-with-loss'));
  const { detail, counterexample } = await replay(saved);
  expect(detail).toBe(`the saved steps still violate ${saved.property.id}`);
  expect(counterexample.bounds).toMatchObject({ sends: 'quiet', losses: 1 });
});

test('a stored frame with a resent packet is forged again', async () => {
  const [saved] = await readCounterexamples(v1('attack-with-resent-data'));
  const property = defineProperty({ id: 'no-copy', onHandOver: ({ isPutBack }) => isPutBack && 'It came back.' });
  expect((await replay(saved, { property })).detail).toBe('the saved steps still violate no-copy');
});

test('a report of version 1 is a baseline', async () => {
  const set = { relayRange: 'none' };
  const options = {
    attacker: 'classic',
    property: 'no-capture',
    nodes: 3,
    sends: 'quiet',
    set,
    baseline: v1('baseline'),
  };
  expect((await matrix('risaodv', options)).comparison).toEqual({
    worse: [],
    better: [],
    other: [],
    differences: ['risaodv: barredRoute was keep, and is break'],
  });
  const { comparison } = await matrix('risaodv', { ...options, nodes: 4 });
  expect(comparison.worse.map(({ summary }) => summary)).toEqual(['holds up to 3 -> broken on 4']);
});

test('a report of version 1 keeps the bounds that it had', async () => {
  expect((await merge([v1('shard-1'), v1('shard-2')])).results[0].bounds.sends).toBe('quiet');
  expect(await show(v1('baseline'))).toContain('quiet sends');
});

test('shards of version 1 merge', async () => {
  const { results } = await merge([v1('shard-1'), v1('shard-2')]);
  expect(results).toMatchObject([{ verdict: 'holds', covered: { nodes: 5, topologies: 444 } }]);
});

test.each(['simulation', 'simulation-with-sweep'])(
  '%s of version 1 opens whole, as runs on the ideal radio',
  async (name) => {
    const saved = JSON.parse(readFileSync(v1(name), 'utf8'));
    const { version: _, ...content } = saved;
    expect(readSaved(v1(name))).toMatchObject(content);
    expect(await show(v1(name))).toContain('Radio: ideal, with no collisions');
    for (const format of ['text', 'csv', 'svg', 'latex'])
      expect(await show(saved, { format })).toBe(await show(v1(name), { format }));
  },
);

test('the ideal radio repeats a simulation of version 1', async () => {
  const { settings, results } = readSaved(v1('simulation-with-sweep'));
  const { area, duration, seeds, radio } = settings;
  const options = { area, duration, seeds, radio, nodes: [8, 10], set: results[0].set, workers: 1 };
  const figures = ({ deliveryRatio, routingBytes, detectionRate, falsePositiveRate }) => [
    deliveryRatio,
    routingBytes,
    detectionRate,
    falsePositiveRate,
  ];
  expect((await simulate(['aodv', 'watchdog'], options)).results.map(figures)).toEqual(results.map(figures));
});

test('the findings of an audit of version 1 replay', async () => {
  const findings = await readCounterexamples(v1('audit'));
  expect(findings).toHaveLength(12);
  for (const saved of findings)
    expect((await replay(saved)).detail).toBe(`the saved steps still violate ${saved.property.id}`);
});

test('an audit of version 1 is shown, and serves as a baseline', async () => {
  expect(await show(v1('audit'), { format: 'markdown' })).toContain('### 12. ');
  const { comparison } = await audit('risaodv', { baseline: v1('audit'), searches: 2, workers: 1 });
  expect(comparison).toEqual({ worse: [], better: [] });
});
