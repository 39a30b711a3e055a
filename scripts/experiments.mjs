// npm run generate experiments [-- preset...]: runs the papers' experiments, and rewrites their tables in docs/experiments.md.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { simulate } from '../dist/src/commands/simulate.js';
import { PRESETS } from '../dist/src/options/simulation/presets.js';
import { summarise } from '../dist/src/simulate/statistics.js';
import { writeAtomically } from '../dist/src/support/files.js';

const PAGE = fileURLToPath(new URL('../docs/experiments.md', import.meta.url));
const SEEDS = 5;
/** The page shows only the largest network of this preset's sweep. */
const NARROWED = { dthmp: { nodes: 35 } };
const HEADER = [
  'protocol',
  'attacker',
  'delivery',
  'kbit/s',
  'delay ms',
  'routing frames',
  'routing kB',
  'caught',
  'accused',
];

/** A seed gives all points of a sweep related runs, so the interval is taken over each seed's mean. */
function pooled(results) {
  return summarise(Array.from({ length: SEEDS }, (_, i) => summarise(results.map(({ runs }) => runs[i]))));
}

function table({ results }, { found }) {
  const pairs = new Set(results.map(({ protocol, attacker }) => `${protocol} ${attacker}`));
  const rows = [...pairs].map((pair) => {
    const [protocol, attacker] = pair.split(' ');
    const mean = pooled(results.filter((each) => each.protocol === protocol && each.attacker === attacker));
    const fixed = (value, decimals) => value?.toFixed(decimals) ?? '-';
    return [
      `\`${protocol}\``,
      attacker === 'none' ? 'none' : `\`${attacker}\` (${found.includes(attacker) ? 'found' : "paper's"})`,
      `${fixed(mean.deliveryRatio, 2)} (${mean.interval95.deliveryRatio.map((end) => fixed(end, 2)).join('–')})`,
      ...[mean.throughputKbps, mean.meanDelayMs, mean.routingFrames, mean.routingBytes / 1000].map((value) =>
        fixed(value, 0),
      ),
      ...[mean.attackersCaught, mean.honestAccused].map((value) => fixed(value, 1)),
    ];
  });
  return [HEADER, HEADER.map((_, i) => (i < 2 ? '---' : '---:')), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

for (const preset of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PRESETS)) {
  const text = table(await simulate([], { preset, radio: 'ns-3', seeds: SEEDS, ...NARROWED[preset] }), PRESETS[preset]);
  const page = readFileSync(PAGE, 'utf8');
  const place = new RegExp(`(<!-- table: ${preset} -->\n)(\\|.*\n)*`);
  if (!place.test(page)) throw new Error(`docs/experiments.md has no place for the table of ${preset}`);
  writeAtomically(PAGE, page.replace(place, `$1${text}\n`));
  console.log(`${preset}\n${text}\n`);
}
