// A user's file may do anything, and the command must still end, with a true exit code and clean JSON.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { MAIN, scratch } from '../helpers/cli.js';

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
