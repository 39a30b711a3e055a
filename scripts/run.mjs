// Runs a job of package.json on a build that is up to date. Further arguments go to the job.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const VITEST = 'node_modules/vitest/vitest.mjs';
const FORMAT_DOCS = 'node_modules/@biomejs/biome/bin/biome format --write docs';

/** Each job is a list of Node programs, or a group of jobs. */
const JOBS = {
  start: ['scripts/start.mjs'],
  test: [`${VITEST} run`],
  bench: ['bench/run.mjs'],
  verify: {
    api: ['tools/api-report.mjs', 'scripts/reference.mjs --check'],
    slow: [`${VITEST} run --mode slow`],
    long: [`${VITEST} run --mode long`],
    rendered: [`${VITEST} run --mode rendered`],
    real: [`${VITEST} run --mode real`],
    install: ['scripts/test-install.mjs'],
    resume: ['scripts/test-resume.mjs'],
    slurm: ['scripts/test-slurm.sh'],
    'red-green': ['scripts/red-green.mjs'],
    agreement: ['scripts/agreement.mjs'],
    audit: ['scripts/audit-rates.mjs'],
    mutants: ['scripts/mutant-rates.mjs'],
    repairs: ['scripts/repair-diffs.mjs'],
    fuzz: ['scripts/fuzz-rates.mjs'],
    fragile: ['scripts/fragile-rates.mjs'],
    general: ['scripts/general.mjs'],
    hardened: ['--max-old-space-size=12000 scripts/prove-hardened.mjs'],
    uppaal: ['scripts/uppaal.mjs'],
  },
  generate: {
    api: ['tools/api-report.mjs --write'],
    schemas: [`${VITEST} run test/schemas --update`],
    baseline: ['scripts/baseline.mjs'],
    corpus: ['scripts/corpus.mjs'],
    findings: ['scripts/findings.mjs', FORMAT_DOCS],
    comparison: ['scripts/comparison.mjs', FORMAT_DOCS],
    experiments: ['scripts/experiments.mjs', FORMAT_DOCS],
    benchmarks: ['scripts/benchmarks.mjs', FORMAT_DOCS],
    reference: ['scripts/reference.mjs'],
    picture: ['scripts/picture.mjs'],
  },
};

function run(line, args = []) {
  const program = line.endsWith('.sh') ? 'bash' : process.execPath;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const { status } = spawnSync(program, [...line.split(' '), ...args], { cwd, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const [name, ...args] = process.argv.slice(2);
const job = Array.isArray(JOBS[name]) ? JOBS[name] : JOBS[name][args.shift()];
if (!Array.isArray(job)) {
  console.error(`npm run ${name} takes one of: ${Object.keys(JOBS[name]).join(', ')}`);
  process.exit(2);
}
run('scripts/ready.mjs', ['verify', 'generate'].includes(name) ? ['--tools'] : []);
run(job[0], args);
for (const line of job.slice(1)) run(line);
