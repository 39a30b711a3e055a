// npm run verify mutants [count] [seed]: how many mutants a default audit tells from their original, of those that a long search can.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { audit, replay } from '../dist/src/index.js';
import { Random } from '../dist/src/support/random.js';
import { isDefenceAtFault } from '../dist/src/verdict/audit-report.js';
import { mutantsOf, writeMutant } from './mutants.mjs';

const PROTOCOLS = ['saodv', 'aran', 'ariadne', 'endaira', 'srp', 'eaodv', 'hardened'];
const LANES = 2;
const [count = 105, seed = 1] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'holecheck-mutants-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** One of each protocol in turn. */
function drawn() {
  const random = new Random(seed);
  const ranked = PROTOCOLS.flatMap((id) => random.shuffled(mutantsOf(id)).map((mutant, rank) => ({ ...mutant, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).slice(0, count);
}

async function searchLong(mutant) {
  const child = fork(new URL('mutant-search.mjs', import.meta.url), [mutant.id, mutant.path]);
  child.on('message', (message) => Object.assign(mutant, message));
  await once(child, 'close');
  console.log(`${mutant.title}: ${mutant.difference ?? mutant.fault ?? 'no difference'}`);
}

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

const mutants = drawn().map((mutant, i) => ({ ...mutant, path: join(folder, `${i}.js`) }));
for (const mutant of mutants) await writeMutant(mutant, mutant.path);
const waiting = [...mutants];
await Promise.all(
  Array.from({ length: LANES }, async () => {
    while (waiting.length > 0) await searchLong(waiting.shift());
  }),
);

const different = mutants.filter(({ difference }) => difference);
const baselines = new Map();
for (const mutant of different) {
  if (!baselines.has(mutant.id)) baselines.set(mutant.id, await audit(mutant.id, { seed }));
  const found = await telling(mutant, baselines.get(mutant.id)).catch((error) => void console.log(error.message));
  Object.assign(mutant, { isTold: found !== undefined, isNamed: mutant.rules.includes(found?.rule) });
  const how = found && `${found.kind} on ${found.property} after ${Math.round(found.seconds)} s, rule ${found.rule}`;
  console.log(`${mutant.title}: ${how ?? 'MISSED'} (changed: ${mutant.rules})`);
}

for (const [kind, some] of [
  ['in all', different],
  ['only with an attacker', different.filter(({ needsAttacker }) => needsAttacker)],
]) {
  const [told, named] = [some.filter(({ isTold }) => isTold), some.filter(({ isNamed }) => isNamed)];
  console.log(
    `Of ${mutants.length} mutants, ${some.length} differ ${kind}. The audit tells ${told.length}, and names the rule of ${named.length}.`,
  );
}
