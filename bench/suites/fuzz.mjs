// How often shrinking reaches the minimum, how fast random runs are, and whether memory stays level.
import { check, fuzz } from '../../dist/src/index.js';
import { holecheck, measure, table } from '../measure.mjs';

const SEEDS = 100;
const BEATEN = { risaodv: 'low-seq', eaodv: 'replay', brtcm: 'classic', 'bait-peak': 'bait-aware', dthmp: 'low-seq' };

async function rates(protocol, attacker) {
  const question = { attacker, property: 'no-capture' };
  const least = (await check(protocol, question)).results[0].counterexample;
  const results = [];
  for (let seed = 1; seed <= SEEDS; seed++)
    results.push((await fuzz(protocol, { ...question, nodes: 30, seed })).results[0]);
  const found = results.filter(({ counterexample }) => counterexample);
  const count = (holds) => found.filter(holds).length;
  return [
    `${protocol}, ${attacker}`,
    `${least.nodes.length} nodes, ${least.links.length} links`,
    count(
      ({ counterexample: { nodes, links } }) =>
        nodes.length === least.nodes.length && links.length === least.links.length,
    ),
    count(({ fuzz }) => fuzz.shrunk.nodes <= least.nodes.length + 2),
    count(({ fuzz }) => fuzz.shrunk.nodes === least.nodes.length && fuzz.shrunk.links === least.links.length),
    Math.max(...results.map(({ fuzz }) => fuzz.runs)),
  ];
}

function speed(line) {
  const { cpu, report } = holecheck(`fuzz ${line} --nodes 50 --seed 1 --runs 500`);
  const [{ fuzz, states }] = report.results;
  return [`\`${line}\``, Math.round(fuzz.runs / cpu), Math.round(states / cpu)];
}

/** A minute of CPU on 100 nodes. Each quarter's peak shows whether memory creeps up. */
function memory() {
  const script = `
    import { fuzz } from ${JSON.stringify(new URL('../../dist/src/index.js', import.meta.url))};
    const [peaks, stop] = [[0, 0, 0, 0], new AbortController()];
    const onProgress = () => {
      const { user, system } = process.cpuUsage();
      const quarter = Math.floor((user + system) / 15e6);
      if (quarter > 3) stop.abort();
      else peaks[quarter] = Math.max(peaks[quarter], Math.round(process.memoryUsage.rss() / 2 ** 20));
    };
    const { results } = await fuzz('aodv', { attacker: 'none', nodes: 100, seed: 1, runs: 1e9, signal: stop.signal, onProgress });
    console.log(JSON.stringify([results[0].fuzz.runs, ...peaks]));`;
  const { status, stdout, stderr } = measure(process.execPath, ['--input-type=module', '-e', script]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export default async function () {
  const rows = [];
  for (const [protocol, attacker] of Object.entries(BEATEN)) rows.push(await rates(protocol, attacker));
  table(
    `Shrinking a violation of no-capture from 30 nodes, in ${SEEDS} seeds`,
    [
      'scheme, attacker',
      'minimum',
      'ends at it',
      'within 2 nodes before the exhaustive pass',
      'at it before that pass',
      'most runs to find one',
    ],
    rows,
  );
  table(
    'Random runs on 50 nodes, a second of CPU',
    ['question', 'runs', 'steps'],
    ['aodv --attacker none', 'aodv --attacker none --property delivery', 'risaodv --property loop-freedom'].map(speed),
  );
  table('Peak memory on 100 nodes, in MB', ['runs', '0 to 15 s', 'to 30 s', 'to 45 s', 'to 60 s'], [memory()]);
}
