import { readFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import { instance } from '@viz-js/viz';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { check, readTopology, saveCounterexample, show } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';
import { attack, HOSTILE, hostileAttack, hostileReport, oddAttack } from './samples.js';

const [risaodv, hostile] = [await attack('risaodv', { set: { relayRange: 'none' } }), await hostileAttack()];
const report = await check('risaodv', { nodes: 4, set: { relayRange: 'none' } });

function textsOf(svg) {
  const within = (node) => (node.name === 'text' ? [node.text] : (node.children ?? []).flatMap(within));
  return within(parseXml(svg));
}

describe('hostile names stay text', () => {
  test('in SVG', async () => {
    expect(textsOf(await show(hostile, { format: 'svg' }))).toEqual(expect.arrayContaining(HOSTILE));
  });

  test('in DOT, as Graphviz reads it', async () => {
    const svg = (await instance()).renderString(await show(hostile, { format: 'dot' }), { format: 'svg' });
    expect(textsOf(svg)).toEqual(expect.arrayContaining(HOSTILE));
  });

  test('in CSV, where none is a formula', async () => {
    const steps = parse(await show(hostile, { format: 'csv' }), { columns: true });
    const results = parse(await show(await hostileReport(), { format: 'csv' }), { columns: true });
    expect(steps.map(({ node }) => node)).toEqual(hostile.steps.map(({ node }) => node.replace(/^=/, "'=")));
    expect([...new Set(results.map(({ protocol }) => protocol))]).toEqual(HOSTILE.with(2, `'${HOSTILE[2]}`));
    expect([...steps, ...results].flatMap(Object.values).filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  });

  test("in a page's data", async () => {
    const page = await show(hostile, { format: 'html' });
    expect(page.match(/<\/script/g)).toHaveLength(2);
    expect(JSON.parse(/id="data">(.*?)<\/script>/.exec(page)[1]).counterexample).toEqual(hostile);
  });

  test('and characters that XML forbids are replaced', async () => {
    expect(textsOf(await show({ ...risaodv, reason: 'a\u0001\ud800b' }, { format: 'svg' }))).toContain(
      'risaodv violates no-capture. a??b',
    );
  });
});

test('the DOT shows the next hops after a step, and reads back as the network', async () => {
  const arrows = async (step) =>
    [...(await show(risaodv, { format: 'dot', step })).matchAll(/"(\w)" -- "(\w)" \[dir=(\w+)/g)]
      .map(([, a, b, dir]) => (dir === 'back' ? b + a : a + b))
      .sort();
  expect(await arrows(3)).toEqual([]);
  expect(await arrows(4)).toEqual(['AD']);
  expect(await arrows(10)).toEqual(['AM', 'SA']);
  const file = scratch({ 'a.dot': await show(risaodv, { format: 'dot' }) })('a.dot');
  expect(await readTopology(file)).toMatchObject({ nodes: risaodv.nodes, links: risaodv.links });
});

test('a chart has every kind of step, and marks the forged, the repeating and the violating ones in words', async () => {
  const texts = textsOf(await show(await oddAttack(), { format: 'svg', only: 'chart' }));
  const expected = ['FORGED RREP seq=7 as D', 'link to D breaks', 'moves (repeats)', 'new round (repeats) - VIOLATION'];
  expect(texts).toEqual(expect.arrayContaining(expected));
});

describe('holecheck show', () => {
  const saved = () => {
    const at = scratch({ 'report.json': JSON.stringify(report), 'other.json': '{\n"version": 1 }' });
    return { at, file: saveCounterexample({ ...risaodv, protocol: { id: 'gone', file: 'gone.ts' } }, at()) };
  };

  test('needs none of the models, and takes the format from the name of the output', async () => {
    const { at, file } = saved();
    expect((await cli(['show', file])).out).toContain('gone violates no-capture: 4 nodes');
    expect(await cli(['show', file, '--out', at('a.SVG')])).toMatchObject({ code: 0, out: '' });
    expect(textsOf(readFileSync(at('a.SVG'), 'utf8'))).toContain('FORGED RREP seq=100');
  });

  test('renders a saved simulation as simulate did', async () => {
    const at = scratch();
    const outputs = ['a.json', 'a.csv'].flatMap((name) => ['--out', at(name)]);
    const { out } = await cli([...'simulate aodv --topology S-A,A-D,A-M --duration 2'.split(' '), ...outputs]);
    expect((await cli(['show', at('a.json')])).out).toBe(out);
    expect((await cli(['show', at('a.json'), '--format', 'csv'])).out).toBe(readFileSync(at('a.csv'), 'utf8'));
    const { code, err } = await cli(['show', at('a.json'), '--format', 'dot']);
    expect([code, err]).toEqual([2, expect.stringContaining('and not as dot')]);
  });

  test('takes a folder for its only file, and lists several', async () => {
    const folder = scratch()();
    saveCounterexample(risaodv, folder);
    expect((await cli(['show', folder])).out).toContain('risaodv violates');
    const other = saveCounterexample(risaodv, folder, 'other');
    expect(await cli(['show', folder])).toMatchObject({ code: 2, err: expect.stringContaining(other) });
  });

  test('is suggested to a person who has just found an attack', async () => {
    const args = ['check', 'aodv', '--property', 'no-capture'];
    expect((await cli(args, { isTerminal: true })).err).toContain('add --out attacks');
    expect((await cli([...args, '--out', scratch()()], { isTerminal: true })).err).toMatch(
      /holecheck show .*json --out/,
    );
    expect((await cli(args)).err).toBe('');
  });

  test('prints a saved report as check did, and draws the attack that is picked from it', async () => {
    const { at } = saved();
    expect((await cli(['show', at('report.json')])).out).toBe(
      (await cli('check risaodv --nodes 4 --set relayRange=none')).out,
    );
    const mermaid = (...flags) => cli(['show', at('report.json'), '--format', 'mermaid', ...flags]);
    expect((await mermaid()).err).toContain('4 attacks, and this is the first');
    expect(await mermaid('--property', 'delivery')).toMatchObject({
      err: '',
      out: expect.stringContaining('of delivery'),
    });
  });

  test.each([
    ['report.json --format pdf', 'text, html, svg'],
    ['report.json --property delivry', 'delivery'],
    ['report.json --property loop-freedom --format svg', 'no attack to draw'],
    ['report.json --format svg --step 11', 'from 0 to 10'],
    ['report.json --format svg --only both', 'network'],
    ['report.json --format csv --fragment', 'is for latex'],
    ['report.json --out report.json', 'would replace'],
    ['report.json --out attack.pdf', 'give --format'],
    ['other.json', 'other.json:1: this is not a counterexample'],
    ['none.json', 'no such file'],
  ])('refuses %s', async (args, cause) => {
    const { at } = saved();
    const { code, out, err } = await cli([
      'show',
      ...args.split(' ').map((arg) => (arg.endsWith('.json') ? at(arg) : arg)),
    ]);
    expect({ code, out, err }).toEqual({ code: 2, out: '', err: expect.stringContaining(cause) });
  });
});

test('a count of topologies that a number cannot hold is not given as exact', async () => {
  const report = await check('aodv', { property: 'loop-freedom', nodes: 3 });
  const results = [{ ...report.results[0], covered: { nodes: 13, topologies: 8.51088903e16 } }];
  expect(await show({ ...report, results })).toContain('on all topologies up to 13 nodes, about 8.51e+16');
});
