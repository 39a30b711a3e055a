import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runStock } from '../../bench/ns3/stock.mjs';
import { simulate } from '../../src/index.js';
import { CATALOGUE } from '../../src/load/catalogue.js';
import { scratch } from '../helpers/cli.js';

const onNs3 = async (protocols, options) =>
  (await simulate(protocols, { radio: 'ns-3', duration: 10, ...options })).results;
const deliveries = (results) => results.map(({ deliveryRatio }) => deliveryRatio);

test.each([1, 2, 11])('the default radio delivers as ns-3 does at %d Mbit/s', async (bitrate) => {
  const scenario = {
    attacker: 'none',
    nodes: 25,
    area: [900, 900],
    flows: 6,
    bitrate,
    duration: 30,
    seed: 50,
    seeds: 2,
  };
  const [ours, theirs] = [
    await onNs3(['aodv', 'hardened'], { ...scenario, radio: 'shared' }),
    await onNs3(['aodv', 'hardened'], scenario),
  ];
  expect(deliveries(ours)).toEqual(deliveries(theirs).map((ratio) => expect.closeTo(ratio, 1)));
});

test('every protocol delivers, and every attacker runs', async () => {
  const protocols = Object.keys(CATALOGUE.protocol);
  for (const result of await onNs3(protocols, { attacker: 'none', topology: 'S-A,A-D,S-B,B-D,A-B' }))
    expect(result.deliveryRatio, result.protocol).toBeGreaterThan(0.9);
  const options = { attacker: Object.keys(CATALOGUE.attacker), topology: 'S-M1,M1-M2,M2-D', duration: 5 };
  const [ours, theirs] = [await onNs3('aodv', { ...options, radio: 'shared' }), await onNs3('aodv', options)];
  const isHarmed = (results) =>
    results.filter(({ attacker }) => attacker !== 'general').map(({ deliveryRatio }) => deliveryRatio < 0.9);
  expect(isHarmed(theirs)).toEqual(isHarmed(ours));
});

test('nodes overhear, links break, and queues overflow', async () => {
  expect(await onNs3('trust', { topology: 'S-M,M-D', attacker: 'dropper' })).toMatchObject([{ detectionRate: 1 }]);
  expect(await onNs3('trust', { topology: 'S-A,A-D', attacker: 'none' })).toMatchObject([{ honestAccused: 0 }]);
  const places = [0, 200, 400].map((x, n) => `$node_(${n}) set X_ ${x}\n$node_(${n}) set Y_ 0\n`).join('');
  const movement = scratch({ moves: `${places}$ns_ at 5 "$node_(2) setdest 900 1 500"\n` })('moves');
  const [{ deliveryRatio, lost }] = await onNs3('aodv', { attacker: 'none', movement, flows: [['0', '2']] });
  expect([deliveryRatio, lost['link failure']]).toEqual([expect.closeTo(0.5, 0.7), 1]);
  const [jammed] = await onNs3('aodv', {
    attacker: 'none',
    topology: 'S-D,',
    rate: 500,
    bitrate: 1,
    queue: 5,
    duration: 2,
  });
  expect(Object.keys(jammed.lost)).toEqual(['queue full']);
});

test.each(['disc', 'friis', 'two-ray', 'log-distance'])(
  'a signal reaches as far as the range under %s',
  async (propagation) => {
    const ratioAt = async (x) => {
      const movement = scratch({ 'a.csv': `node,x,y\nS,0,0\nD,${x},0\n` })('a.csv');
      return (await onNs3('aodv', { attacker: 'none', movement, propagation, range: 300, bitrate: 2 }))[0]
        .deliveryRatio;
    };
    expect([await ratioAt(295), await ratioAt(305)]).toEqual([1, 0]);
  },
);

test('a seed repeats on any number of workers, also under fading', async () => {
  const options = {
    nodes: 20,
    area: [600, 600],
    attacker: 'none',
    propagation: 'nakagami',
    bitrate: 2,
    duration: 20,
    seeds: 4,
  };
  const [alone] = await onNs3('aodv', { ...options, workers: 1 });
  expect(await onNs3('aodv', { ...options, workers: 3 })).toEqual([alone]);
  expect(new Set(deliveries(alone.runs)).size).toBeGreaterThan(2);
});

test('a capture holds each frame and its acknowledgement', async () => {
  const path = scratch();
  const [{ sent, routingFrames }] = await onNs3('aodv', { attacker: 'none', topology: 'S-D,', pcap: path('air') });
  expect(readdirSync(path('air'))).toEqual(['1.aodv.none.seed-1.pcap']);
  const count = (filter) =>
    String(execFileSync('tshark', ['-r', path('air/1.aodv.none.seed-1.pcap'), '-Y', filter], { stdio: 'pipe' }))
      .trim()
      .split('\n').length;
  expect([count('frame contains "packet"'), count('wlan.fc.type == 2'), count('wlan.fc.type == 1')]).toEqual([
    sent,
    sent + routingFrames,
    sent + 1,
  ]);
});

test("implementation=ns-3 delivers as ns-3's own AODV does where that needs no ARP", async () => {
  const scenario = { nodes: 20, area: [800, 800], speed: 10, flows: 5, duration: 40 };
  const [ours] = await onNs3('aodv', { ...scenario, attacker: 'none', set: { implementation: 'ns-3' } });
  expect(ours.deliveryRatio).toBeCloseTo((await runStock(scenario, 1, { needsArp: false })).deliveryRatio, 1);
});
