import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { check, merge } from '../../src/index.js';
import { Budget } from '../../src/search/budget.js';
import { Part } from '../../src/search/lazy/parts.js';
import { Stopped } from '../../src/support/errors.js';
import { canonicalLinks } from '../../src/topology/canonical.js';
import { cli, MAIN, scratch } from '../helpers/cli.js';
import { IS_HELPER } from '../helpers/threads.js';

const outcome = ({ results }) => results.map(({ states: _, ...rest }) => rest);
const shardsOf = async (protocol, options, count) => {
  const reports = [];
  for (let index = 1; index <= count; index++)
    reports.push(await check(protocol, { ...options, shard: [index, count] }));
  return reports;
};

/** Each reaction of this defence takes a while at first, so that a small check counts as long and gets threads. */
const slow = (onThread = '') => `import { aodv } from 'holecheck';
import { existsSync, writeFileSync } from 'node:fs';
${IS_HELPER}
let isFirst = true;
const mark = new URL('mark', import.meta.url);
export default aodv.extend({ id: 'slow' }).provide({ actions: { forwardRequest: ({ inherited }) => {
  if (isFirst && !isHelper) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
  if (isFirst && isHelper) { ${onThread}; writeFileSync(mark, ''); }
  isFirst = false;
  inherited();
} } });`;

afterEach(() => vi.restoreAllMocks());

it('the halves of a part hold every topology of it, up to renaming', () => {
  const pairs = [0, 1, 2, 3, 4].flatMap((a) => [0, 1, 2, 3, 4].filter((b) => a < b).map((b) => [a, b]));
  const graphs = Array.from({ length: 1024 }, (_, code) => pairs.filter((_, i) => (code >> i) & 1));
  const names = graphs.map((links) => String(canonicalLinks([1, 1, 3], links)));
  const has = (links, [a, b]) => links.some((link) => link.includes(a) && link.includes(b));
  const members = ({ present, absent }) =>
    names.filter(
      (_, i) => present.every((link) => has(graphs[i], link)) && !absent.some((link) => has(graphs[i], link)),
    );
  const halvesCover = (turns) => {
    let path = '';
    for (const turn of turns) if (Part.at(5, 2, path + turn).fork) path += turn;
    expect(new Set(['0', '1'].flatMap((turn) => members(Part.at(5, 2, path + turn))))).toEqual(
      new Set(members(Part.at(5, 2, path))),
    );
  };
  fc.assert(fc.property(fc.array(fc.constantFrom('0', '1', '1'), { maxLength: 9 }), halvesCover), {
    seed: 3,
    numRuns: 60,
  });
});

describe('threads', () => {
  it.each([{ keepGoing: true }, { engine: 'sweep', each: true }])(
    'give the result of one, with %j',
    async (options) => {
      const at = scratch({ 'slow.ts': slow() });
      const [one, two] = [
        await check(at('slow.ts'), { ...options, nodes: 5, workers: 1 }),
        await check(at('slow.ts'), { ...options, nodes: 5, workers: 2 }),
      ];
      expect(existsSync(at('mark'))).toBe(true);
      expect([outcome(two), two.topologies]).toEqual([outcome(one), one.topologies]);
    },
  );

  it('a thread that dies once is replaced', async () => {
    const at = scratch({
      'slow.ts': slow("if (!existsSync(mark)) { writeFileSync(mark, ''); process.reallyExit(1); }"),
    });
    expect((await check(at('slow.ts'), { nodes: 5, workers: 2, property: 'loop-freedom' })).verdict).toBe('holds');
    expect(existsSync(at('mark'))).toBe(true);
  });

  it('threads that keep dying make the verdict inconclusive', async () => {
    const at = scratch({ 'slow.ts': slow('process.reallyExit(1)') });
    const { results } = await check(at('slow.ts'), { nodes: 5, workers: 2, property: 'loop-freedom' });
    expect(results[0]).toMatchObject({ verdict: 'inconclusive', reason: expect.stringContaining('worker died') });
  });
});

it('a part that outgrows the memory is split, with the same result', async () => {
  const options = { nodes: 8, workers: 1, keepGoing: true, property: ['no-capture', 'delivery'] };
  const roomy = await check('aodv', options);
  let refusals = 0;
  vi.spyOn(Budget.prototype, 'reserve').mockImplementation((bytes) => {
    // The kernel's cache of reactions takes 1 MB of this, however small the part.
    if (bytes > 3_000_000 && ++refusals) throw new Stopped('memory', 'the memory is full');
  });
  expect(outcome(await check('aodv', options))).toEqual(outcome(roomy));
  expect(refusals).toBeGreaterThan(0);
});

describe('shards', () => {
  it.each([
    ['a proof', 'aodv', { nodes: 6, property: 'loop-freedom' }],
    ['attacks in the last size', 'risaodv', { nodes: 4, set: { relayRange: 'none' } }],
    ['counts by size', 'risaodv', { nodes: 5, each: true, property: 'no-capture', attacker: 'low-seq' }],
    [
      'a vacuous check',
      'aodv',
      { nodes: 4, attacker: 'dropper', property: ['no-forged-route', 'detection'], schedule: 'attacker-first' },
    ],
  ])('merge to the result of one run: %s', async (_, protocol, options) => {
    const shards = await shardsOf(protocol, options, 3);
    for (const { results } of shards) expect(results.map(({ verdict }) => verdict).join()).not.toMatch(/holds|vacuous/);
    expect(outcome(await merge(shards))).toEqual(outcome(await check(protocol, options)));
  });

  it('never merge to holds while one is missing, cut short or foreign', async () => {
    const at = scratch();
    const run = async (index, flags = '') =>
      writeFileSync(
        at(`${index}.json`),
        (await cli(`check aodv --property loop-freedom --nodes 5 --shard ${index}/3 --json${flags}`)).out,
      );
    const join = (...indices) => cli(['merge', ...indices.map((index) => at(`${index}.json`))]);
    const namesShard2 = { code: 3, out: expect.stringContaining('Run again: --shard 2/3.') };
    for (const index of [1, 2, 3]) await run(index);
    expect((await join(3, 1, 2, 2)).code).toBe(0);
    expect(await join(1, 3, 3)).toMatchObject(namesShard2);

    const whole = readFileSync(at('2.json'), 'utf8');
    writeFileSync(at('2.json'), whole.slice(0, 300));
    expect(await join(1, 2, 3)).toMatchObject(namesShard2);
    writeFileSync(
      at('2.json'),
      (await cli('check aodv --property loop-freedom --nodes 5 --shard 2/3 --json', { signal: AbortSignal.abort() }))
        .out,
    );
    expect(await join(1, 2, 3)).toMatchObject(namesShard2);
    writeFileSync(at('2.json'), readFileSync(at('1.json'), 'utf8').replace('"index": 1', '"index": 2'));
    expect(await join(1, 2, 3)).toMatchObject({ code: 3, out: expect.stringContaining('do not cover') });
    await run(2, ' --packets 1');
    expect(await join(1, 2, 3)).toMatchObject({
      code: 2,
      err: expect.stringContaining('2.json (shard 2/3): from other models'),
    });
  });
});

describe('a checkpoint', () => {
  it('takes a run that was killed on to the result of an unbroken one', async () => {
    const at = scratch();
    const line = (folder) =>
      `check aodv --property loop-freedom --nodes 6 --engine sweep --workers 1 --checkpoint ${at(folder)} --json`;
    const child = spawn(process.execPath, [MAIN, ...line('killed').split(' ')]);
    const closed = once(child, 'close');
    while (!existsSync(at('killed/parts')) || readdirSync(at('killed/parts')).length < 3) await setTimeout(5);
    child.kill('SIGKILL');
    await closed;
    expect((await cli(line('killed'))).json()).toEqual((await cli(line('unbroken'))).json());
  });

  it('is used as it is, and only what is damaged is searched again', async () => {
    const at = scratch();
    const options = { nodes: 5, property: 'loop-freedom', checkpoint: at() };
    const first = await check('aodv', options);
    writeFileSync(at('parts/lazy-4-1.json'), '{"version":1,"fing');
    expect(await check('aodv', options)).toEqual(first);
    writeFileSync(
      at('parts/lazy-5-1.json'),
      readFileSync(at('parts/lazy-5-1.json'), 'utf8').replace(/"states":\d+/, '"states":1000000'),
    );
    expect((await check('aodv', options)).results[0].states).toBeGreaterThan(1_000_000);
  });

  it('that cannot be written ends the run as inconclusive, and the next run goes on', async () => {
    const at = scratch({ parts: 'in the way' });
    const options = { nodes: 4, property: 'loop-freedom', checkpoint: at() };
    expect((await check('aodv', options)).results[0]).toMatchObject({
      verdict: 'inconclusive',
      reason: expect.stringContaining('cannot be written'),
    });
    rmSync(at('parts'));
    expect((await check('aodv', options)).verdict).toBe('holds');
  });

  it('of other bounds, parameters or code is refused', async () => {
    const at = scratch({
      'limit.ts': 'export const limit = 50;',
      'mine.ts':
        "import { aodv } from 'holecheck'; import { limit } from './limit.js'; export default aodv.provide({ guards: { trustReply: ({ event }) => event.frame.seq < limit } });",
    });
    const run = (flags = '') => cli(`check ${at('mine.ts')} --nodes 3 --checkpoint ${at('saved')}${flags}`);
    const refused = { code: 2, err: expect.stringContaining('other models, parameters or bounds') };
    expect((await run()).code).toBe(0);
    expect(await run(' --losses 1')).toMatchObject(refused);
    expect(await run(' --set attacker.boost=3')).toMatchObject(refused);
    writeFileSync(at('limit.ts'), 'export const limit = 500;');
    expect(await run()).toMatchObject(refused);
  });
});
