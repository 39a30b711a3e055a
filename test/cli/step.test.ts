import { expect, it } from 'vitest';
import { aodv, replay, step } from '../../src/index.js';
import { cli, scratch } from '../helpers/cli.js';

const NETWORK = '--topology S-A,A-D,S-M --property no-capture';

it('takes steps, goes back, shows a node, searches on and saves an attack that replays', async () => {
  const file = scratch()('run.json');
  const { out, err } = await cli(`step aodv ${NETWORK}`, { input: `1\n1\nback\nshow S\nsearch\nsave ${file}\nquit\n` });
  expect(err).toBe('');
  for (const text of ['Step 2: S -> all', 'Back after step 1', 'discovery(D): discovering', 'no-capture is violated'])
    expect(out).toContain(text);
  expect((await cli(['replay', file])).out).toContain('the saved steps still violate');
  expect((await cli(['step', '--from', file], { input: 'back 9\n' })).out).toContain('Back at the start');
});

it('saves a run that violates nothing as such', async () => {
  const file = scratch()('run.json');
  await cli(`step aodv ${NETWORK}`, { input: `1\nsave ${file}\n` });
  expect((await cli(['show', file, '--format', 'text'])).out).toMatch(/^a run of aodv: .* 1 step\n/);
  const { out } = await cli(['show', file, '--format', 'mermaid']);
  expect(out).toContain('sequenceDiagram');
  expect(out).not.toContain('VIOLATION');
});

it('goes on after a bad command, and says so in its exit code', async () => {
  const { code, out, err } = await cli(`step aodv ${NETWORK}`, { input: '7\nshow Z\n1\n' });
  expect([code, out.includes('Step 1')]).toEqual([2, true]);
  expect(err).toMatch(/no enabled step[\s\S]*unknown node "Z"/);
});

it('lets the library play the attacker', async () => {
  const run = await step('aodv', { topology: 'S-A,A-D,S-M', attacker: 'general', property: 'no-capture' });
  run.take(0);
  expect(() => run.forge('rrep', { to: 'S' })).toThrow('nodes that it has heard');
  run.take(0);
  expect(() => run.forge('rrep', { to: 'S', sq: 9 })).toThrow('seq');
  run.forge('rrep', { to: 'S', seq: 100 });
  expect(run.show('S').context.routes.D).toMatchObject({ next: 'M', seq: 100 });
  expect(await run.search()).toMatchObject({ outcome: 'violated' });
  expect((await replay(run.toCounterexample())).outcome).toBe('works');
});

it('finds no violation where there is none, also with timers that are no whole numbers', async () => {
  const states = { idle: { on: { send: 'waiting' } }, waiting: { after: { 0.25: 'done' } }, done: {} };
  const protocol = aodv.extend({ id: 'quarter' }).chart('wait', { initial: 'idle', states });
  const set = { 'attacker.budget': 1, 'attacker.about': 'flows', 'attacker.requests': false };
  const run = await step(protocol, {
    topology: 'S-D,D-M',
    attacker: 'general',
    set,
    packets: 1,
    property: 'no-capture',
  });
  run.take(0);
  expect(await run.search()).toMatchObject({ outcome: 'none' });
  expect(run.steps).toHaveLength(1);
});
