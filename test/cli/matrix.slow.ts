import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import { describe, expect, it } from 'vitest';
import { aodv, check, matrix } from '../../src/index.js';
import { SHORT_JOB_MS } from '../../src/parallel/pool.js';
import { reportSchema } from '../../src/stored/report-schema.js';
import { compare } from '../../src/verdict/baseline.js';
import { cli, scratch } from '../helpers/cli.js';
import { IS_HELPER, LINGERING } from '../helpers/threads.js';

const SMALL = '--nodes 3 --attacker classic --workers 1';
const defence = (trust, id = 'mine') => `import { aodv } from 'holecheck';
export default aodv.extend({ id: ${JSON.stringify(id)} }).provide({ guards: { trustReply: ({ event }) => ${trust} } });`;
const [STRONG, WEAK] = ['event.frame.seq < 50', 'true'];
const cell = (more = {}) => ({
  protocol: 'aodv',
  attacker: 'classic',
  property: 'delivery',
  verdict: 'holds',
  ...more,
});
const outlastShortJob = ({ done }) =>
  done === 1 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SHORT_JOB_MS);

describe('matrix', () => {
  it('gives the results of check, with the cells that do not apply, and exits with 0', async () => {
    const { code, json } = await cli(`matrix aodv risaodv ${SMALL} --attacker none --json`);
    const { results } = reportSchema.parse(json());
    expect([code, results.length]).toEqual([0, 2 * 2 * 7]);
    const alone = await check('risaodv', { nodes: 3 });
    const row = results.filter(({ protocol, attacker }) => protocol === 'risaodv' && attacker === 'classic');
    expect(row.filter(({ verdict }) => verdict !== 'not-applicable')).toEqual(alone.results);
  });

  it('takes none and the scripted attackers by default, and calls those that do not fit vacuous', async () => {
    const { results } = await matrix('aodv', { nodes: 3, property: 'delivery', workers: 1 });
    const verdicts = Object.fromEntries(results.map(({ attacker, verdict }) => [attacker, verdict]));
    expect(verdicts).toMatchObject({ none: 'holds', spoofer: 'violated', wormhole: 'vacuous', cooperative: 'vacuous' });
    expect(verdicts).not.toHaveProperty('general');
  });

  it('prints one table, and with --each the shares beside those of plain aodv', async () => {
    const { out } = await cli(`matrix risaodv ${SMALL} --property no-capture,detection,hop-integrity --each`);
    expect(out).toMatch(/^risaodv +classic +holds up to 3\?~ +- +broken on 3$/m);
    expect(out).toMatch(/^risaodv +classic +0% \(50%\) +- +25% \(25%\)$/m);
    expect(out).not.toMatch(/^aodv/m);
  });

  it('gives a parameter to each model that has it', async () => {
    const set = { dataPath: 'pinned', 'attacker.boost': 7 };
    const options = { attacker: ['none', 'classic', 'low-seq'], property: 'delivery', nodes: 3, workers: 1, set };
    const { results } = await matrix(['aodv', 'risaodv'], options);
    expect(results.map(({ parameters: p }) => `${p.dataPath ?? ''}${p['attacker.boost'] ?? ''}`)).toEqual([
      '',
      '7',
      '',
      'pinned',
      'pinned7',
      'pinned',
    ]);
  });

  it('checks a given network, on which the attacker is a relay in the honest row', async () => {
    const options = { topology: 'S-X,X-D', malicious: 'X', attacker: ['none', 'dropper', 'wormhole'] };
    const { results } = await matrix(aodv, { ...options, property: 'hop-integrity' });
    expect(results.map(({ verdict }) => verdict)).toEqual(['holds', 'holds', 'vacuous']);
  });

  it('gives the same report on several threads', async () => {
    const options = { nodes: 3, attacker: ['classic', 'low-seq', 'dropper'] };
    const threaded = await matrix(['aodv', 'risaodv'], { ...options, workers: 2, onProgress: outlastShortJob });
    expect(threaded).toEqual(await matrix(['aodv', 'risaodv'], { ...options, workers: 1 }));
  });

  it('keeps the other cells when the threads of one pair keep dying', async () => {
    const crash = `${IS_HELPER}if (isHelper) process.reallyExit(1);\n`;
    const at = scratch({ 'lingering.ts': LINGERING, 'fatal.ts': crash + defence(WEAK) });
    const options = { nodes: 3, attacker: 'classic', property: 'delivery', workers: 2 };
    const { results } = await matrix([at('lingering.ts'), at('fatal.ts'), 'eaodv'], options);
    expect(results.map(({ verdict }) => verdict)).toEqual(['violated', 'inconclusive', 'holds']);
    expect(results[1].reason).toContain('a worker died');
  });

  it('calls what it did not reach inconclusive', async () => {
    const late = await matrix('aodv', { time: 0.001, nodes: 9, attacker: 'classic', property: 'loop-freedom' });
    expect(late.results).toMatchObject([{ verdict: 'inconclusive', reason: 'the time limit of 0.001 s ran out' }]);
    const { code, out } = await cli(`matrix aodv ${SMALL}`, { signal: AbortSignal.abort() });
    expect([code, out]).toEqual([3, expect.stringContaining('it was interrupted')]);
  });

  it.each([
    ['aodv --set datapath=pinned', 'unknown parameter "datapath"'],
    ['aodv nothing', 'unknown protocol "nothing"'],
    ['aodv --attacker clasic', 'classic'],
    ['aodv --workers 0', 'workers must be'],
    ['aodv --baseline a.json --junit ./a.json', 'would be overwritten'],
  ])('refuses %s', async (line, message) => {
    expect(await cli(`matrix ${line}`)).toMatchObject({ code: 2, out: '', err: expect.stringContaining(message) });
  });

  it('refuses two protocols with one id', async () => {
    await expect(matrix([aodv, aodv.provide({})])).rejects.toThrow('two protocols have the id aodv');
  });
});

describe('a baseline', () => {
  it('shows a weakened defence as worse, with the new trace, and its repair as better', async () => {
    const at = scratch({ 'strong.ts': defence(STRONG), 'weak.ts': defence(WEAK) });
    const run = (file, more) => cli(`matrix ${at(file)} ${SMALL} --property no-capture,loop-freedom ${more}`);
    writeFileSync(at('strong.json'), (await run('strong.ts', '--json')).out);
    expect((await run('strong.ts', `--baseline ${at('strong.json')}`)).code).toBe(0);

    const files = `--junit ${at('out.xml')} --markdown ${at('out.md')} --out ${at('traces')}`;
    const worse = await run('weak.ts', `--baseline ${at('strong.json')} ${files}`);
    expect(worse.code).toBe(1);
    for (const text of [worse.out, readFileSync(at('out.md'), 'utf8'), readFileSync(at('out.xml'), 'utf8')]) {
      expect(text).toMatch(/holds up to 3 -\S+ broken on 3/);
      expect(text).toContain('FORGED RREP');
    }
    expect(parseXml(readFileSync(at('out.xml'), 'utf8')).root.attributes).toMatchObject({ tests: '2', failures: '1' });
    expect(readdirSync(at('traces'))).toEqual(['mine.classic.no-capture.json']);

    writeFileSync(at('weak.json'), (await run('weak.ts', '--json')).out);
    const better = await run('strong.ts', `--baseline ${at('weak.json')} --set forwardReplies=always --json`);
    expect(better.code).toBe(0);
    expect(better.json().comparison).toMatchObject({
      worse: [],
      better: [{ property: 'no-capture', before: 'violated', after: 'holds' }],
      differences: ['mine: forwardReplies was ifChanged, and is always'],
    });
  });

  const broken = (size, more = {}) => ({
    verdict: 'violated',
    counterexample: { nodes: Array(size).fill('n'), ...more },
  });
  const sized = (violating) => ({ ...broken(3), sizes: [{ nodes: 3, topologies: 4, violating }] });
  it.each([
    [{}, { verdict: 'inconclusive' }, 'worse'],
    [{}, { verdict: 'vacuous' }, 'worse'],
    [{}, { verdict: 'not-applicable' }, 'worse'],
    [{}, undefined, 'worse'],
    [broken(3), undefined, 'worse'],
    [broken(3), { verdict: 'inconclusive' }, 'worse'],
    [{ verdict: 'vacuous' }, broken(3), 'worse'],
    [broken(4), broken(3), 'worse'],
    [sized(1), sized(2), 'worse'],
    [sized(2), sized(1), 'better'],
    [broken(3), broken(4), 'better'],
    [{ verdict: 'inconclusive' }, {}, 'better'],
    [broken(5), { covered: { nodes: 4 } }, 'other'],
    [broken(3), { verdict: 'vacuous' }, 'other'],
    [undefined, broken(3), 'other'],
    [broken(3), broken(3), undefined],
    [broken(9, { minimality: 'unproved' }), broken(3), undefined],
  ])('from %j to %j is %s', (before, after, direction) => {
    const cells = (one) => (one ? [cell(one)] : []);
    const changes = compare({ results: cells(before) }, cells(after));
    expect(Object.keys(changes).filter((list) => changes[list].length > 0)).toEqual(direction ? [direction] : []);
  });

  it('may be short, have unknown fields and be saved as UTF-16', async () => {
    const text = JSON.stringify({ version: 1, later: 1, results: [cell({ later: 2 })] });
    const at = scratch({ 'b.json': Buffer.from(`\ufeff${text}\r\n`, 'utf16le') });
    expect((await cli(`matrix aodv ${SMALL} --baseline ${at('b.json')}`)).code).toBe(1);
  });

  it.each([
    ['{"version": 1,\n"results": [', /b\.json:2: this is not valid JSON/],
    ['{"version": 2, "results": []}', /has version 2/],
    ['{"version": 1, "results": []}', /holds no result/],
    [JSON.stringify({ version: 1, results: [cell({ verdict: 'fine' })] }, null, 1), /b\.json:8: .*verdict/],
    [JSON.stringify({ version: 1, results: [cell(), cell()] }), /stands here twice/],
  ])('is refused if it reads %j', async (text, message) => {
    const { code, err } = await cli(`matrix aodv --baseline ${scratch({ 'b.json': text })('b.json')}`);
    expect([code, err]).toEqual([2, expect.stringMatching(message)]);
  });
});

it("keeps users' text as text in JUnit and Markdown, and fails what does not hold", async () => {
  const at = scratch({ 'odd.ts': defence(WEAK, 'a|<b>&"\u0007') });
  await cli(`matrix ${at('odd.ts')} ${SMALL} --junit ${at('out.xml')} --markdown ${at('out.md')}`);
  const suite = parseXml(readFileSync(at('out.xml'), 'utf8')).root.children.find(({ name }) => name);
  expect(suite.attributes).toMatchObject({ name: 'a|<b>&"?', tests: '7', failures: '4', skipped: '2' });
  expect(readFileSync(at('out.md'), 'utf8')).toContain('| a\\|\\<b\\>\\&"  | classic | broken on 3 |');
});

it.each([
  'aodv risaodv --attacker none,cooperative,classic+replay --nodes 4 --packets 1 --property no-capture,delivery',
  'risaodv --attacker classic --topology a-b,b-c,b-d --source a --malicious d --set relayRange=none --losses 1',
])('each cell of matrix %s has the command that gives it again', async (args) => {
  const gist = ({ verdict, bounds, parameters, attacker, covered }) => ({
    verdict,
    bounds,
    parameters,
    attacker,
    covered,
  });
  const { results } = (await cli(`matrix ${args} --workers 1 --json`)).json();
  expect(results.length).toBeGreaterThan(1);
  for (const cell of results) {
    const again = await cli(`${cell.command.replace('holecheck ', '')} --workers 1 --json`);
    expect(gist(again.json().results[0])).toEqual(gist(cell));
  }
});
