// What stands beside a verdict, and what a report leaves out.
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import {
  aodv,
  check,
  counterexampleText,
  fuzz,
  matrix,
  matrixText,
  merge,
  replay,
  reportText,
  simulate,
} from '../../src/index.js';
import { cli } from '../helpers/cli.js';

const fixture = (name) => fileURLToPath(new URL(`../audit/${name}.js`, import.meta.url));
const QUESTION = { nodes: 4, property: 'no-capture' };
const first = async (protocol, options) => (await check(protocol, { ...QUESTION, ...options })).results[0];
const careful = aodv.extend({ id: 'careful' }).provide({ guards: { trustReply: ({ event }) => event.frame.seq < 50 } });

describe('a proof against a script', () => {
  it.each(['evil-bit', 'echo'])('of %s comes with the attack of the script that improvises', async (name) => {
    const { verdict, caveats } = await first(fixture(name));
    expect([verdict, caveats.map(({ kind }) => kind)]).toEqual(['holds', ['improvised']]);
    expect((await replay(caveats[0].counterexample)).outcome).toBe('works');
    expect((await cli(caveats[0].command.split(' ').slice(1))).code).toBe(1);
    expect(matrixText(await matrix(fixture(name), { ...QUESTION, attacker: 'classic' }))).toMatch(/holds.*!/);
  });

  it('names the fields that it could not fill, and can be made against the freer script', async () => {
    const { caveats } = await first('eaodv');
    expect(caveats[0]).toMatchObject({ kind: 'unfilled', message: expect.stringContaining('rrep.signature') });
    const freer = await first('eaodv', { nodes: 3, set: { 'attacker.improvise': true } });
    expect([freer.verdict, freer.caveats.map(({ kind }) => kind)]).toEqual(['holds', ['untested']]);
  });

  it('has no caveat if the script knows every field and each rule ran', async () => {
    expect((await first(careful)).caveats).toBeUndefined();
  });

  it("names the defence's own rules that never ran, and the option that reaches them", async () => {
    const mending = careful
      .provide({ actions: { reportBrokenLink: ({ inherited }) => inherited() } })
      .chart('c', { on: { linkFailure: {} } });
    const { untested, caveats } = await first(mending);
    expect([untested, caveats[0].message]).toEqual([
      ['c: linkFailure', 'the action reportBrokenLink'],
      expect.stringContaining('--link-changes 1'),
    ]);
    expect((await first(mending, { nodes: 3, linkChanges: 1 })).caveats).toBeUndefined();
  });

  it('keeps its caveats through shards', async () => {
    const shards = await Promise.all([1, 2].map((i) => check('eaodv', { ...QUESTION, shard: [i, 2] })));
    expect((await merge(shards)).results[0].caveats).toEqual((await first('eaodv')).caveats);
  });
});

it.each([
  [
    aodv.extend({ id: 'deaf' }).provide({ guards: { trustReply: () => false } }),
    { topology: 'S-A,A-D,S-M' },
    'no data was sent',
  ],
  ['aodv', { topology: 'S-A,A-D,D-M' }, 'the attacker never acted'],
  ['aodv', { topology: 'S-M,M-D' }, 'the premise of no-capture'],
])('a vacuous result gives its one reason: %#', async (protocol, options, reason) => {
  expect(await first(protocol, { ...options, nodes: undefined })).toMatchObject({
    verdict: 'vacuous',
    reason: expect.stringContaining(reason),
  });
});

it('a report leads with its verdicts, and gives defaults and limits of the attacker only on request', async () => {
  const report = await check('aodv', {
    attacker: 'general',
    nodes: 3,
    property: 'no-capture',
    set: { heedErrors: 'always' },
  });
  const [quiet, verbose] = [reportText(report), reportText(report, { verbose: true })];
  expect(quiet.split('\n')[2]).toMatch(/^no-capture +violated/);
  expect(quiet).toMatch(/^Parameters: heedErrors=always$/m);
  expect([quiet, verbose].map((text) => [text.includes('seqCompare'), text.includes('Assumes')])).toEqual([
    [false, false],
    [true, true],
  ]);
});

it("a trace shows the defence's variables, and the guard that turned a frame away", async () => {
  const { counterexample } = await first('mr-aodv', {
    attacker: 'none',
    property: 'no-false-accusation',
    initialSeq: 4,
  });
  const { changes, refusals } = counterexample.steps.at(-1);
  expect([changes[0].variables, refusals[0].guards]).toEqual([
    expect.arrayContaining(['received = 1']),
    expect.arrayContaining(['isAbovePeak says yes']),
  ]);
  expect(counterexampleText(counterexample)).toMatch(/isAbovePeak says yes\n +S .*sets received to 1/);
});

it('fuzz shares its runs among threads', async () => {
  const { results } = await fuzz('aodv', {
    nodes: 6,
    runs: 41,
    seed: 1,
    workers: 2,
    property: ['loop-freedom', 'no-capture'],
  });
  expect(results).toMatchObject([{ fuzz: { runs: 41, passed: true } }, { verdict: 'violated' }]);
});

it('a hard pair does not take the time of the others in a matrix', async () => {
  const { results } = await matrix(['dthmp', 'aodv'], {
    attacker: 'classic',
    property: 'no-capture',
    nodes: 12,
    time: 3,
    workers: 1,
  });
  expect(results.map(({ verdict }) => verdict)).toEqual(['inconclusive', 'violated']);
});

describe('in a simulation', () => {
  const delivery = async (attacker, set, topology = 'S-M,M-D') =>
    (await simulate('aodv', { attacker, topology, duration: 100, seeds: attacker === 'gray-hole' ? 9 : 1, set }))
      .results[0].deliveryRatio;

  it.each(['classic', 'dropper'])('%s is honest until its start time', async (attacker) => {
    expect(await delivery(attacker, { 'attacker.startTime': 60 })).toBeCloseTo(0.6, 1);
  });

  it("gray-hole's drop rate is what it drops", async () => {
    const [none, some, all] = await Promise.all(
      [0, 20, 100].map((rate) => delivery('gray-hole', { 'attacker.dropRate': rate })),
    );
    expect([some / none, all]).toEqual([expect.closeTo(0.8, 1), 0]);
  });
});
