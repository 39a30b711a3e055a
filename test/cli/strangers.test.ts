// Files from other people: saved attacks that name code, and damaged stores.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, readTopology, show } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const MODEL = "import { aodv } from 'holecheck';\nexport default aodv.extend({ id: 'mine' });\n";
const QUESTION = ['--nodes', '3', '--property', 'no-capture'];

it('replay names the code that it loads, and can refuse it', async () => {
  const path = scratch();
  const { counterexample } = (await check('aodv', { nodes: 3, property: 'no-capture' })).results[0];
  writeFileSync(
    path('trap.mjs'),
    `import fs from 'node:fs';\nfs.writeFileSync(${JSON.stringify(path('ran'))}, '');\n${MODEL}`,
  );
  writeFileSync(path('attack.json'), JSON.stringify({ ...counterexample, protocol: { id: 'mine', file: 'trap.mjs' } }));

  expect(await cli(['replay', path('attack.json'), '--no-code'])).toMatchObject({
    code: 2,
    err: expect.stringContaining('trap.mjs'),
  });
  expect((await cli(['replay', path('attack.json'), '--no-code', '--protocol', 'aodv'])).code).toBe(1);
  expect((await cli(['replay', path('attack.json'), '--protocol', 'aodv'])).code).toBe(1);
  expect(existsSync(path('ran'))).toBe(false);
  expect(await cli(['replay', path('attack.json')])).toMatchObject({
    code: 1,
    err: expect.stringContaining('trap.mjs'),
  });
  expect(existsSync(path('ran'))).toBe(true);
});

it("finds a report's models beside the report", async () => {
  const path = scratch({ 'mine.mjs': MODEL });
  const { out } = await cli(['check', path('mine.mjs'), ...QUESTION, '--json']);
  mkdirSync(path('moved'));
  renameSync(path('mine.mjs'), path('moved/mine.mjs'));
  writeFileSync(path('moved/report.json'), out.replace(/"file": *"[^"]*"/g, '"file": "mine.mjs"'));
  expect((await cli(['replay', path('moved/report.json')])).code).toBe(1);
});

it('advises on a damaged checkpoint', async () => {
  const path = scratch();
  const args = ['check', 'aodv', ...QUESTION, '--checkpoint', path('proof')];
  await cli(args);
  writeFileSync(path('proof/checkpoint.json'), readFileSync(path('proof/checkpoint.json')).subarray(0, 20));
  expect(await cli(args)).toMatchObject({ code: 2, err: expect.stringMatching(/checkpoint.json.*[Dd]elete/s) });
});

it('reads its own DOT back, backslashes included', async () => {
  const topology = {
    nodes: ['S', 'D', 'a\\b'],
    links: [
      ['S', 'D'],
      ['S', 'a\\b'],
    ],
  };
  const report = await check('aodv', { topology, malicious: 'a\\b', property: 'no-capture' });
  const file = scratch({ 'attack.dot': await show(report, { format: 'dot' }) })('attack.dot');
  expect((await readTopology(file)).nodes).toContain('a\\b');
});
