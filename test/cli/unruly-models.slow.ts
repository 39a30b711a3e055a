// A user's file may do anything, and the command must still end, with a true exit code and clean JSON.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { cli, MAIN, scratch } from '../helpers/cli.js';
import { LINGERING } from '../helpers/threads.js';

async function check({ top = '', guard = '' }, flags = [], signal = undefined) {
  const model = `import { aodv } from 'holecheck';\n${top}
export default aodv.extend({ id: 'odd' }).provide({ guards: { trustReply: () => { ${guard}; return true; } } });\n`;
  const args = [MAIN, 'check', scratch({ 'odd.mjs': model })('odd.mjs'), '--nodes', '3', '--property', 'no-capture'];
  const child = spawn(process.execPath, [...args, ...flags], { timeout: 60_000, killSignal: 'SIGKILL' });
  if (signal) setTimeout(() => child.kill(signal), 3000);
  const [out, err, [code, ended]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  expect(err).not.toMatch(/^\s+at /m);
  return { out, err, code: code ?? ended };
}

it.each([
  [{ guard: 'for (;;);' }, ['--time', '1'], /odd.mjs:3: the function trustReply does not return/],
  [
    { top: 'const all = [];', guard: 'for (;;) all.push(new Array(1e5).fill(1))' },
    ['--memory', '300'],
    /fills the memory/,
  ],
  [{ guard: 'process.exit(0)' }, [], /cannot call process.exit/],
  [{ top: 'process.exit(0);' }, [], /cannot call process.exit/],
  [{ top: "Promise.reject(new Error('too late'));" }, [], /too late/],
  [{ top: 'await new Promise(() => {});' }, [], /never settles/],
])('%j ends with its cause', async (model, flags, cause) => {
  expect(await check(model, flags)).toMatchObject({ code: 2, err: expect.stringMatching(cause) });
});

it.each(['SIGINT', 'SIGTERM'])('%s ends an endless guard', async (signal) => {
  expect([2, 143, 'SIGTERM']).toContain((await check({ guard: 'for (;;);' }, [], signal)).code);
});

it('keeps the JSON and the exit code whatever the model prints or leaves running', async () => {
  const top = "setInterval(() => {}, 100); process.exitCode = 0; process.stdout.write('loading');";
  const { code, out, err } = await check({ top, guard: "console.log('asked')" }, ['--json']);
  expect([code, JSON.parse(out).verdict]).toEqual([1, 'violated']);
  expect(err).toMatch(/loading.*asked/s);
});

const defence = (guard, top = '') => `import { aodv } from 'holecheck';\n${top}
export default aodv.extend({ id: 'odd' }).provide({ guards: { trustReply: ({ event }) => { ${guard}; return true; } } });\n`;
const ENDLESS_SEARCH = '--nodes 13 --property loop-freedom --workers 1 --json'.split(' ');

it('a sound model that loads slowly is inconclusive when the time is up', async () => {
  const at = scratch({
    'odd.ts': defence('', "import './table.js';"),
    'table.ts': 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);',
  });
  const { code, json } = await cli(['check', at('odd.ts'), ...ENDLESS_SEARCH, '--time', '1']);
  expect([code, json().results[0].reason]).toEqual([3, 'the time limit of 1 s ran out']);
});

it('a process that is suspended past its time limit still reports', async () => {
  const at = scratch({ 'odd.ts': defence("console.error('asked')") });
  const child = spawn(process.execPath, [MAIN, 'check', at('odd.ts'), ...ENDLESS_SEARCH, '--time', '3']);
  await once(child.stderr, 'data');
  child.stderr.resume();
  child.kill('SIGSTOP');
  await sleep(6000);
  child.kill('SIGCONT');
  const [out, [code]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect([code, JSON.parse(out).verdict]).toEqual([3, 'inconclusive']);
});

it("a model's file can be checked on a network that comes down a pipe", () => {
  const script = '"$0" "$1" check "$2" --property no-capture --topology <(printf "S D\\nS M\\n")';
  const { status } = spawnSync('bash', [
    '-c',
    script,
    process.execPath,
    MAIN,
    scratch({ 'odd.ts': defence('') })('odd.ts'),
  ]);
  expect(status).toBe(1);
});

describe('a rule that loops on a high number is named', () => {
  const at = () => scratch({ 'lingering.ts': LINGERING, 'odd.ts': defence('while (event.frame.seq > 1000);') });
  const LOOP = /odd.ts:3: the function trustReply does not return/;

  it.each(['fuzz --attacker max-seq --nodes 4 --workers 2 --seed 1 --time 3', 'audit --workers 2 --seed 1 --time 60'])(
    'by %s',
    async (line) => {
      const { code, err } = await cli([...line.split(' '), at()('odd.ts')]);
      expect([code, err]).toEqual([2, expect.stringMatching(LOOP)]);
    },
  );

  it('by a matrix on threads, which keeps its finished cells', async () => {
    const file = at();
    const flags = '--attacker max-seq --attacker none --nodes 3 --property delivery --workers 2 --json'.split(' ');
    const { code, err, json } = await cli(['matrix', file('lingering.ts'), file('odd.ts'), ...flags]);
    expect([code, err]).toEqual([2, expect.stringMatching(LOOP)]);
    expect(json().results.map(({ verdict }) => verdict)).toEqual(['violated', 'holds', 'inconclusive', 'holds']);
  });
});

describe('a driver that hangs', () => {
  async function conform(flags, signals) {
    const at = scratch({
      'driver.sh': 'echo $$ > pid; echo holecheck-driver 1 mock; read line; echo ok; read line; exec sleep 300',
    });
    const args = [MAIN, 'conform', 'aodv', '--driver', 'exec sh driver.sh', '--driver-timeout', '200', ...flags];
    const child = spawn(process.execPath, args, { cwd: at() });
    const exit = once(child, 'exit');
    const pid = await vi.waitUntil(() => existsSync(at('pid')) && Number(readFileSync(at('pid'), 'utf8')), 30_000);
    for (const signal of signals) await sleep(100).then(() => child.kill(signal));
    const [code] = await exit;
    // A process that has ended stays as a zombie until someone waits for it.
    const state = () => spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim();
    await vi.waitUntil(() => /^(Z|$)/.test(state()), 30_000);
    return code;
  }

  it.each([[['SIGINT', 'SIGINT']], [['SIGHUP']], [['SIGKILL']]])('ends with holecheck on %j', async (signals) => {
    expect(await conform([], signals)).not.toBe(0);
  });

  it('is not waited for past the time limit', async () => {
    expect(await conform(['--time', '1'], [])).toBe(3);
  });
});
