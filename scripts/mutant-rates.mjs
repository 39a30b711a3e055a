// npm run verify mutants audit|diff [count] [seed] [log]: how many mutants the command tells from their original, of those that a
// long search can. With the log of an earlier run, the long searches are not made again.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { audit, diff, replay } from '../dist/src/index.js';
import { Random } from '../dist/src/support/random.js';
import { isDefenceAtFault } from '../dist/src/verdict/audit-report.js';
import { mutantsOf, writeMutant } from './mutants.mjs';

const PROTOCOLS = ['saodv', 'aran', 'ariadne', 'endaira', 'srp', 'eaodv', 'hardened'];
const LANES = 2;
const [command, count = 105, seed = 1, log] = process.argv
  .slice(2)
  .map((each) => (/^\d+$/.test(each) ? Number(each) : each));
const folder = mkdtempSync(join(tmpdir(), 'holecheck-mutants-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** One of each protocol in turn. */
function drawn() {
  const random = new Random(seed);
  const ranked = PROTOCOLS.flatMap((id) => random.shuffled(mutantsOf(id)).map((mutant, rank) => ({ ...mutant, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).slice(0, count);
}

async function inLanes(mutants, work) {
  const waiting = [...mutants];
  const lane = async () => {
    while (waiting.length > 0) await work(waiting.shift());
  };
  await Promise.all(Array.from({ length: LANES }, lane));
}

async function searchLong(mutant) {
  const before =
    log &&
    readFileSync(log, 'utf8')
      .split('\n')
      .find((line) => line.startsWith(`${mutant.title}: `));
  if (before) mutant.truth = before.slice(mutant.title.length + 2);
  else {
    const child = fork(new URL('mutant-search.mjs', import.meta.url), [mutant.id, mutant.path]);
    [mutant.truth] = await once(child, 'message');
  }
  console.log(`${mutant.title}: ${mutant.truth}`);
}

const isBreakable = ({ truth }) => truth.includes('attacker, after');
const share = (some, test) => `${some.filter(test).length} of ${some.length}`;

/** The first finding that `--baseline` calls new, and that the original really withstands. The audit is stopped there. */
async function telling({ id, path }, baseline) {
  const [stop, tried] = [new AbortController(), new Set()];
  let [judged, found] = [Promise.resolve(), undefined];
  const onPartial = ({ comparison, findings, seconds }) => {
    const numbers = comparison.worse.flatMap((text) => text.match(/^new finding (\d+)/)?.[1] ?? []);
    for (const finding of numbers.map((number) => findings[number - 1]).filter(isDefenceAtFault)) {
      if (tried.has(finding.command)) continue;
      tried.add(finding.command);
      judged = judged.then(async () => {
        if (found || (await replay(finding.counterexample, { protocol: id, time: 2 })).outcome === 'works') return;
        found = { ...finding, seconds };
        stop.abort();
      });
    }
  };
  await audit(path, { baseline, signal: stop.signal, onPartial });
  await judged;
  return found;
}

async function measureAudit(mutants) {
  const [breakable, baselines] = [mutants.filter(isBreakable), new Map()];
  for (const mutant of breakable) {
    if (!baselines.has(mutant.id)) baselines.set(mutant.id, await audit(mutant.id, { seed }));
    const found = await telling(mutant, baselines.get(mutant.id)).catch((error) => void console.log(error.message));
    mutant.found = found;
    const how = found && `${found.kind} on ${found.property} after ${Math.round(found.seconds)} s, rule ${found.rule}`;
    console.log(`${mutant.title}: ${how ?? 'MISSED'} (changed: ${mutant.rules})`);
  }
  const told = breakable.filter(({ found }) => found);
  console.log(
    `The audit tells ${told.length} of ${breakable.length}, and names the rule of ${share(told, ({ rules, found }) => rules.includes(found.rule))}.`,
  );
}

/** It is stopped once it has shown all that the mutant is known to have. */
function diffOf(mutant, options) {
  const stop = new AbortController();
  const onProgress = ({ changes, opened }) =>
    changes.length > 0 && (opened.length > 0 || !isBreakable(mutant)) && stop.abort();
  return diff(mutant.id, mutant.path, { workers: 1, signal: stop.signal, onProgress, ...options }).catch(
    (error) => void console.log(error.message.split('\n')[0]),
  );
}

/** Each diff has one core. One that shows no change is made again with another seed, to learn whether there is any. */
async function measureDiff(mutants) {
  await inLanes(
    mutants.filter(({ truth }) => !truth.startsWith('broken')),
    async (mutant) => {
      const report = await diffOf(mutant, {});
      mutant.report = report;
      const [change] = report?.changes ?? [];
      const how =
        change &&
        `changes ${change.rule} after ${report.firstChangeSeconds.toFixed(1)} s, opens ${report.opened.length}`;
      console.log(
        `${mutant.title} (${isBreakable(mutant) ? 'breakable' : 'not breakable'}) ${how ?? (report ? 'NO CHANGE' : 'broken')}`,
      );
    },
  );
  const sound = mutants.filter(({ report }) => report);
  const isChanged = ({ report }) => report.changes.length > 0;
  await inLanes(
    sound.filter((mutant) => !isChanged(mutant) && !isBreakable(mutant)),
    async (mutant) => {
      mutant.differs = (await diffOf(mutant, { seed: 2 }))?.changes.length > 0;
      if (mutant.differs) console.log(`${mutant.title} differs under another seed`);
    },
  );
  const different = sound.filter((mutant) => isChanged(mutant) || isBreakable(mutant) || mutant.differs);
  const shown = sound.filter(isChanged);
  const times = shown.map(({ report }) => report.firstChangeSeconds).sort((a, b) => a - b);
  console.log(
    `Changes: ${share(different, isChanged)}, the first after a median of ${times[times.length >> 1].toFixed(1)} s.`,
  );
  console.log(
    `Rules named: ${share(shown, ({ rules, report }) => report.changes.some(({ rule }) => rules.includes(rule)))}.`,
  );
  console.log(`Opened attacks: ${share(sound.filter(isBreakable), ({ report }) => report.opened.length > 0)}.`);
}

const measure = { audit: measureAudit, diff: measureDiff }[command];
if (!measure) throw new Error('name audit or diff');
const mutants = drawn().map((mutant, i) => ({ ...mutant, path: join(folder, `${i}.js`) }));
for (const mutant of mutants) await writeMutant(mutant, mutant.path);
await inLanes(mutants, searchLong);
await measure(mutants);
