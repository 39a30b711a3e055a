// npm run verify agreement -- [protocol...] [--attacker ID]... [--sizes 5,6,7] [--cap SECONDS] [--samples K] [--seed N]
//
// Compares the lazy search's verdict on each topology with the sweep's, for every protocol and scripted attacker: on all
// topologies up to 5 nodes, and on a sample of each larger size. `--cap` is the CPU time of one engine on one pair at one
// size. Exits with 1 on a disagreement, and with 3 if there is none but the cap cut a comparison short.
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { check, list } from '../dist/src/index.js';
import { SCRIPTED_ATTACKERS } from '../dist/src/options/pairs.js';

const text = (value) => ({ type: 'string', default: value });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    attacker: { type: 'string', multiple: true, default: ['none', ...SCRIPTED_ATTACKERS] },
    ...{ sizes: text('5,6,7'), cap: text('120'), samples: text('20'), seed: text('1') },
  },
});
const protocols = positionals.length > 0 ? positionals : (await list()).protocols.map(({ id }) => id);
const IN_FULL = 5;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function capped(work) {
  const [cap, end] = [new AbortController(), cpuSeconds() + Number(values.cap)];
  const watch = setInterval(() => cpuSeconds() > end && cap.abort(), 50);
  try {
    return await work(cap.signal);
  } finally {
    clearInterval(watch);
  }
}

/** The verdicts of one engine by topology, as far as it gets. */
async function verdictsOf(protocol, options, signal) {
  const { topologies } = await check(protocol, { ...options, each: true, signal });
  return {
    byLinks: new Map(topologies.map(({ links, verdicts }) => [links, String(verdicts)])),
    isCut: signal.aborted,
  };
}

async function sweepSample(protocol, attacker, candidates, signal) {
  const sampling = { seed: Number(values.seed), numRuns: Number(values.samples), unbiased: true };
  const byLinks = new Map();
  for (const index of candidates.length > 0 ? fc.sample(fc.nat(candidates.length - 1), sampling) : []) {
    const { results } = await check(protocol, { attacker, topology: candidates[index], engine: 'sweep', signal });
    if (signal.aborted) break;
    byLinks.set(candidates[index], String(results.map(({ verdict }) => verdict)));
  }
  return { byLinks, isCut: signal.aborted };
}

async function compare(protocol, attacker, nodes) {
  const lazy = await capped((signal) => verdictsOf(protocol, { attacker, nodes, engine: 'lazy' }, signal));
  if (lazy.isCut) return { compared: 0, differing: [], cut: 'the lazy search' };
  const ofSize = [...lazy.byLinks.keys()].filter((links) => new Set(links.split(/[-,]/)).size === nodes);
  const sweep = await capped((signal) =>
    nodes <= IN_FULL
      ? verdictsOf(protocol, { attacker, nodes, engine: 'sweep' }, signal)
      : sweepSample(protocol, attacker, ofSize, signal),
  );
  const compared = nodes <= IN_FULL && !sweep.isCut ? new Map([...lazy.byLinks, ...sweep.byLinks]) : sweep.byLinks;
  const differing = [...compared.keys()]
    .filter((links) => lazy.byLinks.get(links) !== sweep.byLinks.get(links))
    .map((links) => `${links}: lazy ${lazy.byLinks.get(links)}; sweep ${sweep.byLinks.get(links)}`);
  return { compared: compared.size, differing, cut: sweep.isCut && 'the sweep' };
}

for (const nodes of values.sizes.split(',').map(Number)) {
  const total = { pairs: 0, cut: 0, topologies: 0, differing: 0 };
  for (const attacker of values.attacker) {
    for (const protocol of protocols) {
      const started = cpuSeconds();
      const { compared, differing, cut } = await compare(protocol, attacker, nodes);
      const time = `${(cpuSeconds() - started).toFixed(1)} s${cut ? `, THE CAP STOPPED ${cut}` : ''}`;
      console.log(
        `${nodes} nodes, ${protocol}, ${attacker}: ${compared} compared, ${differing.length} differ (${time})`,
      );
      for (const line of differing.slice(0, 5)) console.log(`  DISAGREE on ${line}`);
      total.pairs++;
      total.cut += cut ? 1 : 0;
      total.topologies += compared;
      total.differing += differing.length;
    }
  }
  console.log(
    `== ${nodes} nodes: ${total.pairs} pairs, of which the cap of ${values.cap} s cut ${total.cut} short; ${total.topologies} topologies compared, ${total.differing} differ`,
  );
  if (total.differing > 0) process.exitCode = 1;
  else if (total.cut > 0) process.exitCode ??= 3;
}
