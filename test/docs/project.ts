import { spawn } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { MAIN } from '../helpers/cli.js';
import { firstMissing, ROOT } from './pages.js';

// A project in which holecheck is installed, with a folder for each page.
export const project = mkdtempSync(join(tmpdir(), 'holecheck-docs-'));
afterAll(() => rmSync(project, { recursive: true, force: true }));
const bin = join(project, 'node_modules/.bin');
mkdirSync(bin, { recursive: true });
symlinkSync(ROOT, join(project, 'node_modules/holecheck'));
for (const name of ['vitest', 'xstate', 'graphology', 'fast-check', '@types'])
  symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name));
symlinkSync(MAIN, join(bin, 'holecheck'));
for (const name of ['vitest', 'tsc']) symlinkSync(join(ROOT, 'node_modules/.bin', name), join(bin, name));
writeFileSync(join(project, 'package.json'), '{ "type": "module" }');

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export function shell(command, cwd) {
  const env = { PATH: bin + delimiter + process.env.PATH, NO_COLOR: '1', XDG_CACHE_HOME: process.env.XDG_CACHE_HOME };
  const child = spawn('sh', ['-c', `exec 2>&1; ${command.replace(/(^|&& )npx /g, '$1')}`], { cwd, env });
  child.stdin.end();
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, output })));
}

export async function runExamples(path, examples) {
  const folder = join(project, path.replace(/\W/g, '-'));
  mkdirSync(folder);
  if (existsSync(join(ROOT, 'counterexamples')))
    cpSync(join(ROOT, 'counterexamples'), join(folder, 'counterexamples'), { recursive: true });
  for (const { file, body, command, output: expected, code: expectedCode } of examples) {
    if (file) write(join(folder, file), body);
    if (!command) continue;
    const { code, output } = await shell(command, folder);
    const story = `$ ${command}\n${output}`;
    expect(code, story).toBe(expectedCode);
    expect(firstMissing(expected, output), story).toBeUndefined();
  }
}
