import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { run } from '../../src/cli/run.js';

/** The built command, for tests that need a process of its own. */
export const MAIN = fileURLToPath(new URL('../../dist/bin/main.js', import.meta.url));

/** Runs a command line in this process. A string is split at its spaces. */
export async function cli(args, { isTerminal = false, input = '', signal = new AbortController().signal } = {}) {
  let [out, err] = ['', ''];
  const code = await run(typeof args === 'string' ? args.split(' ') : args, {
    out: (text) => {
      out += text;
    },
    err: (text) => {
      err += text;
    },
    isTerminal,
    input: Readable.from([input]),
    interruption: () => signal,
  });
  return { code, out, err, json: () => JSON.parse(out) };
}

/** A folder outside the checkout that holds these files, and is removed after the test. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'holecheck-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name = '') => join(folder, name);
}
