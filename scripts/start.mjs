// The main job: audits a published defence, and tells what it finds on one screen. Arguments run holecheck instead.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

if (process.argv.length > 2) {
  const { status } = spawnSync(process.execPath, [at('dist/bin/main.js'), ...process.argv.slice(2)], {
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}

const { audit, show } = await import('../dist/src/index.js');
const { traceLines } = await import('../dist/src/report/trace-text.js');
const { indented, prose } = await import('../dist/src/report/words.js');
const { writeAtomically } = await import('../dist/src/support/files.js');

const labelled = (label, text) => prose(text, 88).map((line, i) => (i === 0 ? label : '').padEnd(9) + line);

const report = await audit('eaodv', { seed: 1, searches: 50 });
const claim = report.claims.find(({ verdict }) => verdict === 'refuted');
const { counterexample, rule, why } = report.findings[claim.finding - 1];
const holding = report.claims.filter(({ verdict }) => verdict === 'holds').length;
const page = at('out/eaodv.html');
mkdirSync(at('out'), { recursive: true });
writeAtomically(page, await show(report, { format: 'html' }));

const story = [
  labelled('Paper', report.about.source),
  labelled('Claim', claim.says),
  labelled(
    'Verdict',
    `Refuted on ${counterexample.nodes.length} nodes. ${holding} other claims hold on small networks.`,
  ),
  '',
  indented(traceLines(counterexample)),
  '',
  labelled('Harm', counterexample.reason),
  labelled('Why', `${why} What the rule does: ${report.terms[rule]}`),
  labelled('More', `Open ${page}`),
];
console.log(story.flat().join('\n'));
