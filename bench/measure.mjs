// Runs whole processes, and measures them from outside.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../dist/bin/main.js', import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), 'holecheck-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A folder that is removed when the benchmark ends. */
export const scratchFolder = () => mkdtempSync(join(scratch, 'part-'));

export const isInstalled = (program) => spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;

/** Makes sure of a program, by installing its Debian package where that is allowed. */
export function need(program, debianPackage = program) {
  if (!isInstalled(program) && process.getuid?.() === 0 && isInstalled('apt-get')) {
    for (const args of [['update'], ['install', '-y', debianPackage]])
      spawnSync('apt-get', ['-qq', ...args], { stdio: 'ignore' });
  }
  if (!isInstalled(program)) throw new Error(`this benchmark needs ${program}: apt-get install ${debianPackage}`);
}

const usage = join(scratchFolder(), 'usage');

/** Wall and CPU seconds and peak memory. With `oneCore`, all its threads share one core. */
export function measure(command, args, { oneCore = true, ...options } = {}) {
  need('/usr/bin/time', 'time');
  const pinned = oneCore ? ['taskset', '-c', /list:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]] : [];
  const started = performance.now();
  const run = spawnSync('/usr/bin/time', ['-f', '%U %S %M', '-o', usage, ...pinned, command, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    ...options,
  });
  const seconds = (performance.now() - started) / 1000;
  const [user, system, kilobytes] = readFileSync(usage, 'utf8').trim().split('\n').at(-1).split(' ').map(Number);
  return {
    seconds,
    cpu: user + system,
    megabytes: Math.round(kilobytes / 1024),
    status: run.status,
    stdout: run.stdout,
    stderr: run.stderr,
  };
}

/** Measures a holecheck command line, and parses its JSON into `report`. */
export function holecheck(line, { main = MAIN, ...options } = {}) {
  const run = measure(process.execPath, [main, ...(Array.isArray(line) ? line : line.split(' ')), '--json'], options);
  if (run.status === 2) throw new Error(run.stderr);
  return { ...run, report: JSON.parse(run.stdout) };
}

/** The run of median wall time. */
export const median = (times, run) =>
  Array.from({ length: times }, run).sort((a, b) => a.seconds - b.seconds)[times >> 1];

/** What the suites have printed for the manual. */
export const printed = [];

/** Prints a Markdown table. Of one that `isLong`, the manual takes only the title. */
export function table(title, header, rows, { isLong = false } = {}) {
  const text = (cell) =>
    typeof cell === 'number'
      ? cell.toLocaleString('en-US', { maximumSignificantDigits: Number.isInteger(cell) ? 21 : 3 })
      : cell;
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(text).join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
  printed.push(isLong ? title : `${title}\n\n${lines.join('\n')}`);
}
