import { readFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { aodv, show, simulate, simulationCsv, simulationSvg } from '../../src/index.js';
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
  for (const [i, { deliveryRatio, interval95 }] of results.entries()) {
    expect(rows[i].deliveryRatio).toBeCloseTo(deliveryRatio, 8);
    expect(out).toContain(`${deliveryRatio.toFixed(3)} `);
    expect([rows[i].deliveryRatioLow, rows[i].deliveryRatioHigh].map(Number)).toEqual(
      interval95.deliveryRatio.map((end) => expect.closeTo(end, 8)),
    );
    expect(interval95.deliveryRatio.every((end) => end >= 0 && end <= 1)).toBe(true);
  }
  expect(out).toMatch(/0\.\d+ \[0\.000, 0\.\d+\]/);
  expect(out).toMatch(/one shared channel[\s\S]*routeLifetimeMs=3000/);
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

it('sweeps a parameter into a ROC curve, and shows any figure of the saved file', async () => {
  const path = scratch();
  const question = '--attacker dropper --topology S-M,M-D,S-A,A-B,B-D --loss 0.1 --duration 10 --seeds 3 --workers 1';
  const { code } = await cli(
    `simulate trust ${question} --sweep credit=1,40 --metric roc --out ${path('a.svg')} --out ${path('a.json')}`,
  );
  const { swept, results } = JSON.parse(readFileSync(path('a.json'), 'utf8'));
  expect([code, swept, results.map(({ point }) => point)]).toEqual([0, ['credit'], [{ credit: 1 }, { credit: 40 }]]);
  expect(results.map(({ detectionRate, falsePositiveRate }) => [detectionRate > 0, falsePositiveRate > 0])).toEqual([
    [true, true],
    [false, false],
  ]);
  const texts = textsIn(parseXml(readFileSync(path('a.svg'), 'utf8')));
  expect(texts).toEqual(expect.arrayContaining(['Detection rate', 'False-positive rate, by credit', '40']));
  expect((await cli(`show ${path('a.json')} --format svg --metric detectionSeconds`)).out).toContain(
    'Time to detection',
  );
  expect((await cli(`show ${path('a.json')} --format latex --metric routingBytes`)).out).toMatch(
    /routing bytes[\s\S]*\\pm/,
  );
  expect((await cli(`show ${path('a.json')} --metric speed`)).err).toContain('unknown metric');
});

it('sweeps options and parameters together, and draws words as bars', async () => {
  const sweep = { 'packet-size': [100, 1000], seqCompare: ['unsigned', 'rollover'] };
  const report = await simulate('aodv', { topology: 'S-D,', attacker: 'none', duration: 5, sweep });
  expect(
    report.results.map(({ parameters, throughputKbps, sent }) => [
      parameters.seqCompare,
      Math.round((throughputKbps * 625) / sent),
    ]),
  ).toEqual([
    ['unsigned', 100],
    ['rollover', 100],
    ['unsigned', 1000],
    ['rollover', 1000],
  ]);
  expect(simulationSvg(report)).toContain('Packet size (bytes)');
  expect(simulationSvg({ ...report, swept: ['seqCompare'] })).toContain('aodv, no attack, seqCompare rollover');
});

it('pairs the runs of two protocols by their seeds', async () => {
  const report = await simulate(['aodv', 'dsr'], {
    attacker: 'none',
    nodes: 10,
    area: [700, 500],
    duration: 8,
    seeds: 4,
    workers: 1,
  });
  const [first, second] = report.results;
  const gaps = second.runs.map(({ deliveryRatio }, i) => deliveryRatio - first.runs[i].deliveryRatio);
  const mean = gaps.reduce((a, b) => a + b) / 4;
  const deviation = Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - mean) ** 2, 0) / 3);
  expect([first.difference, second.difference.protocol]).toEqual([undefined, 'aodv']);
  expect(second.difference.mean.deliveryRatio).toBeCloseTo(mean, 10);
  expect(second.difference.confidence95.deliveryRatio).toBeCloseTo((3.182 * deviation) / 2, 3);
  expect(await show(report)).toMatch(/Differences, seed by seed[\s\S]*dsr +none +0 +aodv +[-+]0\./);
});

it('names the version of holecheck, and a hash that follows the code and the parameters', async () => {
  const source = (limit) =>
    `import { aodv } from 'holecheck';\nexport default aodv.extend({ id: 'x' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq < ${limit} } });`;
  const path = scratch({ 'a.js': source(9), 'b.js': source(9), 'c.js': source(8) });
  const options = { topology: 'S-D,', attacker: 'none', duration: 1, sweep: { bufferLimit: [5, 6] } };
  const { results } = await simulate(['a.js', 'b.js', 'c.js'].map(path), options);
  const hashes = results.map(({ modelHash }) => modelHash);
  expect(hashes.map((hash) => hashes.indexOf(hash))).toEqual([0, 1, 0, 1, 4, 5]);
  expect(`${results[0].holecheck}\n`).toBe((await cli('--version')).out);
});
