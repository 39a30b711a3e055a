// Nine hard questions on one core, beside another commit: COMMIT, or else HEAD. QUESTIONS=2,5 picks some.
// Each is asked of the built-in model, and of the same one from a user's file. CAVEATS=0 leaves out the search for caveats.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { holecheck, MAIN, scratchFolder, table } from '../measure.mjs';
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

/** An older commit may lack an option. Those here then ask for what it does anyway. */
function flagsFor(main) {
  const help = execFileSync(process.execPath, [main, 'check', '--help'], { encoding: 'utf8' });
  const wanted = ['--sends quiet', ...(process.env.CAVEATS === '0' ? ['--no-caveats'] : [])];
  return ['--keep-going --workers 1', ...wanted.filter((flag) => help.includes(flag.split(' ')[0]))].join(' ');
}

function inUsersFile(question) {
  const [id, ...rest] = question.split(' ');
  const file = join(scratchFolder(), 'mine.js');
  writeFileSync(file, `import { ${id} } from 'holecheck';\nexport default ${id}.extend({ id: 'mine' });\n`);
  return [file, ...rest].join(' ');
}

export default function hard() {
  const mains = [buildCommit(), MAIN];
  const numbers = process.env.QUESTIONS?.split(',').map(Number) ?? QUESTIONS.map((_, i) => i + 1);
  for (const [title, ask] of [
    ['built-in models', String],
    ["users' files", inUsersFile],
  ]) {
    const rows = numbers.map((number) => {
      const [then, now] = mains.map((main) =>
        holecheck(`check ${ask(QUESTIONS[number - 1])} ${flagsFor(main)}`, { main }),
      );
      const [before, after] = [then, now].map(({ report }) => report.results.map(({ verdict }) => verdict).join());
      if (before !== after) throw new Error(`question ${number} was ${before}, and now is ${after}`);
      const figures = ({ cpu, megabytes, report }) => [cpu, report.results[0].states, megabytes];
      return [number, ...figures(then), ...figures(now), then.cpu / now.cpu];
    });
    const mean = Math.exp(rows.reduce((sum, row) => sum + Math.log(row.at(-1)), 0) / rows.length);
    table(
      `Hard questions, of ${title}. The geometric mean is ${mean.toFixed(2)} times as fast as ${COMMIT}.`,
      ['question', `${COMMIT}: CPU s`, 'states', 'MB', 'now: CPU s', 'states', 'MB', 'times as fast'],
      rows,
    );
  }
}
