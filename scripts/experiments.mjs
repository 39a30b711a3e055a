// npm run generate experiments [-- preset...]: runs the papers' experiments, and rewrites docs/experiments.md and its CSV file.
import { readFileSync } from 'node:fs';
import { simulate } from '../dist/src/commands/simulate.js';
import { PRESETS } from '../dist/src/options/simulation/presets.js';
import { fenced } from '../dist/src/report/markdown.js';
import { columns } from '../dist/src/report/words.js';
import { summarise } from '../dist/src/simulate/statistics.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { pathOf, rewrite } from './blocks.mjs';

const CSV = pathOf('experiments.csv');
const SEEDS = 5;
/** The page shows only the largest network of this preset's sweep. */
const NARROWED = { dthmp: { nodes: 35 } };

/** A seed gives all points of a sweep related runs, so the interval is taken over each seed's mean. */
function pooled(results) {
  return summarise(Array.from({ length: SEEDS }, (_, i) => summarise(results.map(({ runs }) => runs[i]))));
}

function rowsOf(preset, { results }) {
  const pairs = new Set(results.map(({ protocol, attacker }) => `${protocol} ${attacker}`));
  return [...pairs].map((pair) => {
    const [protocol, attacker] = pair.split(' ');
    const mean = pooled(results.filter((each) => each.protocol === protocol && each.attacker === attacker));
    const fixed = (decimals, values) => values.map((value) => value?.toFixed(decimals) ?? '');
    return [
      ...[
        preset,
        protocol,
        attacker,
        attacker === 'none' ? '' : PRESETS[preset].found.includes(attacker) ? 'found' : 'paper',
      ],
      ...fixed(2, [mean.deliveryRatio, ...mean.interval95.deliveryRatio]),
      ...fixed(0, [mean.throughputKbps, mean.meanDelayMs, mean.routingFrames, mean.routingBytes / 1000]),
      ...fixed(1, [mean.attackersCaught, mean.honestAccused]),
    ];
  });
}

function deliveries(rows) {
  const [protocols, attackers] = [1, 2].map((column) => [...new Set(rows.map((row) => row[column]))]);
  const cell = (protocol, attacker) => rows.find((row) => row[1] === protocol && row[2] === attacker)?.[4] ?? '';
  const lines = protocols.map((protocol) => [protocol, ...attackers.map((attacker) => cell(protocol, attacker))]);
  return fenced(columns([['delivery', ...attackers], ...lines]).join('\n'));
}

for (const preset of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PRESETS)) {
  const rows = rowsOf(preset, await simulate([], { preset, radio: 'ns-3', seeds: SEEDS, ...NARROWED[preset] }));
  const [header, ...old] = readFileSync(CSV, 'utf8').trim().split('\n');
  const lines = Object.keys(PRESETS).flatMap((name) =>
    name === preset ? rows.map(String) : old.filter((line) => line.startsWith(`${name},`)),
  );
  writeAtomically(CSV, `${[header, ...lines].join('\n')}\n`);
  rewrite('experiments.md', { [preset]: deliveries(rows) });
  console.log(`${preset}\n${deliveries(rows)}\n`);
}
