// Runs a Promela model. Only the verifier is timed: neither making topologies nor compiling counts against SPIN.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connectedGraphs } from '../../dist/src/topology/enumerate.js';
import { measure, need, scratchFolder } from '../measure.mjs';

/** The fastest sound settings that were found for this model. */
const FLAGS = ['-O2', '-DSAFETY', '-DNOFAIR', '-DNOREDUCE', '-DNOBOUNDCHECK', '-DNOCOMP'];
const BATCH = 200;

/** The macros that turn the model into each protocol and attacker that it can express. */
const MACROS = { aodv: [], risaodv: ['-DRISAODV'], classic: [], 'low-seq': ['-DLOWSEQ'] };

/**
 * `keep` picks topologies by their index. Gives each property's count of violating topologies too.
 * With `bounds`, which are `flows`, `packets` and `linkChanges`, it runs aodv-flows.pml.
 */
export function runSpin(nodes, { protocol = 'aodv', attacker = 'classic', keep = () => true, bounds } = {}) {
  need('spin');
  need('gcc');
  const cwd = scratchFolder();
  cpSync(new URL('.', import.meta.url), cwd, { recursive: true });
  const model = bounds
    ? [
        `-DFLOWS=${bounds.flows}`,
        `-DPACKETS=${bounds.packets}`,
        `-DCHANGES=${bounds.linkChanges}`,
        '-a',
        'aodv-flows.pml',
      ]
    : [...MACROS[protocol], ...MACROS[attacker], '-a', 'aodv.pml'];
  const roles = 2 + (bounds?.flows ?? 1);
  execFileSync('spin', [`-DN=${nodes}`, ...model], { cwd });
  execFileSync('gcc', [...FLAGS, '-o', 'pan', 'pan.c'], { cwd, stdio: 'ignore' });

  const lines = [];
  let index = 0;
  for (const links of connectedGraphs([...new Array(roles).fill(1), nodes - roles])) {
    if (!keep(index++)) continue;
    const masks = new Array(nodes).fill(0);
    for (const [a, b] of links) [masks[a], masks[b]] = [masks[a] | (1 << b), masks[b] | (1 << a)];
    lines.push(`${masks.join(' ')}\n`);
  }
  const [batch, bits, depth] = bounds ? [4, 22, 1000] : [BATCH, nodes < 8 ? 17 : 19, BATCH + 200];
  mkdirSync(join(cwd, 'batches'));
  for (let at = 0; at < lines.length; at += batch)
    writeFileSync(join(cwd, 'batches', String(at)), lines.slice(at, at + batch).join(''));

  const loop = `for batch in batches/*; do ./pan -n -w${bits} -m${depth} < $batch; done > log`;
  const { seconds, megabytes } = measure('sh', ['-c', loop], { cwd });
  const log = readFileSync(join(cwd, 'log'), 'utf8');
  const verdicts = [...log.matchAll(/^verdict (\d+)/gm)].map(([, bits]) => Number(bits));
  if (/errors: [1-9]|too small|not completed|out of memory/.test(log) || verdicts.length !== lines.length) {
    throw new Error(`SPIN did not finish its search on ${nodes} nodes`);
  }
  return {
    seconds,
    megabytes,
    topologies: lines.length,
    of: index,
    states: [...log.matchAll(/(\S+) states, stored/g)].reduce((sum, [, count]) => sum + Number(count), 0),
    violating: [1, 2, 4].map((bit) => verdicts.filter((bits) => bits & bit).length),
  };
}
