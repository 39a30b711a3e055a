// Nine hard questions on one core, beside another commit: COMMIT, or else HEAD. QUESTIONS=2,5 picks some.
// Each is asked of the built-in model, and of the same one from a user's file.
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

/** A commit that lacks `--sends` always sends quietly. */
function flagsFor(main) {
  const help = execFileSync(process.execPath, [main, 'check', '--help'], { encoding: 'utf8' });
  return `--keep-going --workers 1${help.includes('--sends') ? ' --sends quiet' : ''}`;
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
  const rows = numbers.map((number) => {
    const question = QUESTIONS[number - 1];
    const ask = (main, asked) => holecheck(`check ${asked} ${flagsFor(main)}`, { main });
    const [then, now] = mains.map((main) => ask(main, question));
    const [thenOwn, nowOwn] = mains.map((main) => ask(main, inUsersFile(question)));
    const bare = ask(MAIN, `${question} --no-caveats`);
    const verdicts = [then, now, thenOwn, nowOwn].map(({ report }) =>
      report.results.map(({ verdict }) => verdict).join(),
    );
    if (new Set(verdicts).size > 1) throw new Error(`question ${number} has the verdicts ${verdicts.join(' and ')}`);
    const ratios = [then.cpu / now.cpu, then.cpu / bare.cpu, thenOwn.cpu / nowOwn.cpu];
    return [number, now.report.results[0].states, now.cpu, `${then.megabytes}/${now.megabytes}`, ...ratios];
  });
  const mean = (column) => Math.exp(rows.reduce((sum, row) => sum + Math.log(row.at(column)), 0) / rows.length);
  table(
    `The last three columns say how many times as fast it is as the commit ${COMMIT}.`,
    ['question', 'states', 'CPU s', 'MB, then/now', 'by default', 'without caveats', "from a user's file"],
    [...rows, ['geometric mean', '', '', '', mean(-3), mean(-2), mean(-1)]],
  );
}
