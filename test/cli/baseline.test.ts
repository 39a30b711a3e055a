// A matrix passes only on what it has shown.
import { readFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import { describe, expect, it } from 'vitest';
import { matrix, matrixText, show } from '../../src/index.js';
import { matrixJunit } from '../../src/report/matrix-junit.js';
import { matrixMarkdown } from '../../src/report/matrix-text.js';
import { cli, scratch } from '../helpers/cli.js';
import { capped, credulous, deaf } from '../helpers/defences.js';

const QUESTION = { attacker: 'classic', property: 'no-capture', nodes: 3, workers: 1 };
const LOOPS = 'matrix aodv --attacker classic --property loop-freedom --nodes 3 --workers 1';
const proof = await matrix('aodv', { ...QUESTION, property: 'loop-freedom' });
const [cell] = proof.results;

/** The exit code, and whether the JUnit file fails. */
async function outcome(line, cells) {
  const at = scratch(cells && { 'b.json': JSON.stringify({ version: 1, results: cells }) });
  const { code, out } = await cli(`${line} --junit ${at('j.xml')}${cells ? ` --baseline ${at('b.json')}` : ''}`);
  const { attributes } = parseXml(readFileSync(at('j.xml'), 'utf8')).root;
  expect(Object.keys(attributes)).toEqual(['name', 'tests', 'failures', 'errors']);
  return { code, fails: attributes.failures !== '0', out };
}

describe('an improvised attack', async () => {
  const fallen = await matrix(credulous, { ...QUESTION, baseline: await matrix(capped, QUESTION) });

  it('is worse if it is new, and each format has its trace', () => {
    expect(fallen.comparison.worse).toMatchObject([{ summary: expect.stringContaining('improvised attack') }]);
    expect(matrixJunit(fallen)).toContain('failures="1"');
    for (const render of [matrixText, matrixMarkdown, matrixJunit]) expect(render(fallen)).toContain('isSworn=true');
  });

  it('is no worse if it was known, and no better than a plain attack', async () => {
    const changes = async (baseline) => (await matrix(credulous, { ...QUESTION, baseline })).comparison;
    expect(await changes(fallen)).toMatchObject({ worse: [], better: [], other: [] });
    const broken = { results: [{ ...fallen.results[0], verdict: 'violated', caveats: undefined }] };
    expect(await changes(broken)).toMatchObject({ worse: [], better: [], other: [{ before: 'violated' }] });
  });

  it('fails in JUnit without a baseline', () => {
    expect(matrixJunit({ ...fallen, comparison: undefined })).toContain('failures="1"');
  });
});

describe('a baseline', () => {
  it.each([
    { nodes: 4 },
    { packets: 3 },
    { rounds: 2 },
    { losses: 1 },
    { linkChanges: 1 },
    { sends: 'any' },
    { timers: 'eager' },
    { initialSeq: [1, 4] },
    { attackers: 2 },
    { flows: [['D', 'S']] },
    { routes: [{ node: 'S', dest: 'D', next: 'D', hops: 1, seq: 1 }] },
    { nodes: undefined, topology: 'S-A,A-D,A-M' },
  ])('that was made with %j is not met by a run without', async (bounds) => {
    const saved = [{ ...cell, bounds: { ...cell.bounds, ...bounds } }];
    expect(await outcome(LOOPS, saved)).toMatchObject({
      code: 3,
      fails: true,
      out: expect.stringContaining('Undecided:\n'),
    });
  });

  it.each([
    ['', 0],
    [' --losses 1 --packets 3', 0],
    [' --set forwardReplies=always', 0],
    [' --schedule attacker-first', 3],
    [' --set attacker.boost=1', 3],
  ])('gives the same run with "%s" the exit code %i', async (more, code) => {
    expect(await outcome(LOOPS + more, [cell])).toMatchObject({ code, fails: code !== 0 });
  });

  it('is not met without a parameter that was set for it, though a default may change', async () => {
    const saved = { ...cell, parameters: { ...cell.parameters, forwardReplies: 'always' } };
    expect((await outcome(LOOPS, [saved])).code).toBe(0);
    expect((await outcome(LOOPS, [{ ...saved, changed: ['forwardReplies'] }])).code).toBe(3);
  });

  it('whose bounds do not say when packets go was made with quiet sends', async () => {
    const saved = [{ ...cell, bounds: { ...cell.bounds, sends: undefined } }];
    const { code, out } = await outcome(`${LOOPS} --sends quiet`, saved);
    expect([code, out]).toEqual([0, expect.not.stringContaining('differ')]);
    expect(await outcome(LOOPS, saved)).toMatchObject({
      code: 0,
      out: expect.stringContaining('sends was quiet, and is usual'),
    });
    expect(await show({ ...proof, results: saved }, { format: 'html' })).toContain(`${cell.command} --sends quiet`);
  });

  it('does not count an attack as gone under narrower bounds, or once nothing is tested', async () => {
    const attack = { ...cell, verdict: 'violated', bounds: { ...cell.bounds, losses: 1 } };
    expect(await outcome(LOOPS, [attack])).toMatchObject({ code: 3, out: expect.stringContaining('0 better') });
    const baseline = {
      results: [{ protocol: 'mine', attacker: 'classic', property: 'no-capture', verdict: 'violated' }],
    };
    const { comparison } = await matrix(deaf, { ...QUESTION, baseline });
    expect(comparison.other).toMatchObject([{ after: 'vacuous', isUndecided: true }]);
  });

  it('that shares no verdict with the run is no pass', async () => {
    const saved = [{ ...cell, property: 'detection', verdict: 'not-applicable' }];
    expect(await outcome(`${LOOPS} --property detection`, saved)).toMatchObject({ code: 3, fails: true });
  });

  it('does not excuse a cell that was inconclusive then too', async () => {
    const saved = [{ protocol: 'aodv', attacker: 'classic', property: 'loop-freedom', verdict: 'inconclusive' }];
    expect(await outcome(`${LOOPS} --nodes 12 --time 0.001`, saved)).toMatchObject({ code: 3, fails: true });
  });
});

describe('a matrix', () => {
  it.each([
    ['is inconclusive', '--attacker classic --property loop-freedom --nodes 12 --time 0.001'],
    ['is vacuous', '--attacker wormhole --property loop-freedom --nodes 3'],
    ['does not apply', '--attacker classic --property detection --nodes 3'],
  ])('whose every cell %s exits with 3', async (_, flags) => {
    expect(await outcome(`matrix aodv --workers 1 ${flags}`)).toMatchObject({ code: 3, fails: true });
  });

  it('doubts a protocol about which it shows nothing', async () => {
    expect((await matrix(['aodv', deaf], QUESTION)).doubts).toEqual(['nothing was shown about mine']);
  });
});
