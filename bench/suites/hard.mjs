// Nine hard questions on one core, beside another commit: COMMIT, or else HEAD. QUESTIONS=2,5 picks some.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { holecheck, scratchFolder, table } from '../measure.mjs';
import { QUESTIONS } from '../questions.mjs';

const COMMIT = process.env.COMMIT ?? 'HEAD';
const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function buildCommit() {
  const cwd = scratchFolder();
  execFileSync('tar', ['x'], {
    cwd,
    input: execFileSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 30 }),
  });
  execFileSync(process.execPath, ['scripts/ready.mjs'], { cwd, stdio: 'ignore' });
  return join(cwd, 'dist/bin/main.js');
}

export default function hard() {
  const main = buildCommit();
  const numbers = process.env.QUESTIONS?.split(',').map(Number) ?? QUESTIONS.map((_, i) => i + 1);
  const rows = numbers.map((number) => {
    const line = `check ${QUESTIONS[number - 1]} --keep-going --workers 1 --sends quiet --no-caveats`;
    const [then, now] = [holecheck(line, { main }), holecheck(line)];
    const [before, after] = [then, now].map(({ report }) => report.results.map(({ verdict }) => verdict).join());
    if (before !== after) throw new Error(`question ${number} was ${before}, and now is ${after}`);
    const figures = ({ cpu, megabytes, report }) => [cpu, report.results[0].states, megabytes];
    return [number, ...figures(then), ...figures(now), then.cpu / now.cpu];
  });
  const mean = Math.exp(rows.reduce((sum, row) => sum + Math.log(row.at(-1)), 0) / rows.length);
  table(
    `Hard questions. The geometric mean is ${mean.toFixed(1)} times as fast as ${COMMIT}.`,
    ['question', `${COMMIT}: CPU s`, 'states', 'MB', 'now: CPU s', 'states', 'MB', 'times as fast'],
    rows,
  );
}
