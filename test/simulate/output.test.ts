import { readFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { aodv, simulate, simulationCsv, simulationSvg } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const textsIn = (node) => (node.name === 'text' ? [node.text] : (node.children ?? []).flatMap(textsIn));

it('writes one sweep as a table, CSV, JSON and a plot', async () => {
  const path = scratch();
  const files = ['a.csv', 'a.json', 'a.svg'].map((name) => `--out ${path(name)}`).join(' ');
  const sweep = '--attacker none,classic --nodes 10 --area 500 --speed 1,30 --duration 5 --seeds 2 --workers 1';
  const { code, out } = await cli(`simulate aodv ${sweep} --metric meanHops ${files}`);
  const { results } = JSON.parse(readFileSync(path('a.json'), 'utf8'));
  const rows = parse(readFileSync(path('a.csv')), { columns: true, models: true });
  expect([code, rows.map(({ attacker, speed }) => `${attacker} ${speed}`)]).toEqual([
    0,
    ['none 1', 'none 30', 'classic 1', 'classic 30'],
  ]);
  expect(results).toHaveLength(rows.length);
  for (const [i, { deliveryRatio, confidence95 }] of results.entries()) {
    expect(rows[i].deliveryRatio).toBeCloseTo(deliveryRatio, 8);
    expect(out).toContain(`${deliveryRatio.toFixed(3)} ±${confidence95.deliveryRatio.toFixed(3)}`);
  }
  expect(out).toMatch(/no collisions[\s\S]*routeLifetimeMs=3000/);
  const texts = textsIn(parseXml(readFileSync(path('a.svg'), 'utf8')));
  expect(texts).toEqual(
    expect.arrayContaining(['Mean hops', 'Highest speed (m/s)', 'aodv, no attack', 'aodv, classic']),
  );
});

it("keeps a model's name as text, and draws a mean over nothing", async () => {
  const id = '=<b>,"x"';
  const report = await simulate(aodv.extend({ id }), { topology: 'S-A,B-D', attacker: 'none', duration: 1 });
  expect(parse(simulationCsv(report), { columns: true })).toMatchObject([{ protocol: `'${id}`, meanHops: '' }]);
  const svg = simulationSvg(report, 'meanHops');
  expect(textsIn(parseXml(svg))).toEqual(expect.arrayContaining([`${id}, no attack`, 'no value']));
  expect(svg).not.toContain('NaN');
});
