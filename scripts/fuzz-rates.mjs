// npm run verify fuzz [part of a path...]: for how many of 10 seeds `fuzz` finds each small attack of the corpus, within its default runs.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fuzz } from '../dist/src/index.js';
import { CORPUS } from './attacks.mjs';

const SEEDS = Array.from({ length: 10 }, (_, i) => i + Number(process.env.FIRST_SEED ?? 1));
const asked = process.argv.slice(2);
const paths = readdirSync(CORPUS, { recursive: true })
  .filter((path) => path.endsWith('.json') && (asked.length === 0 || asked.some((part) => path.includes(part))))
  .sort();

/** The attack's size, models and bounds, but not its network. */
function questionOf({ nodes, protocol, attackers, property, bounds, flows, routes }) {
  const theirs = attackers.flatMap(({ parameters }) => Object.entries(parameters));
  return {
    ...bounds,
    ...{ nodes: nodes.length, flows, routes, property: property.id, attackers: attackers.length },
    attacker: [...new Set(attackers.map(({ id }) => id))].join('+') || 'none',
    set: { ...protocol.parameters, ...Object.fromEntries(theirs.map(([name, value]) => [`attacker.${name}`, value])) },
  };
}

const rates = [];
for (const path of paths) {
  const attack = JSON.parse(readFileSync(join(CORPUS, path), 'utf8'));
  if (attack.nodes.length > 5 || attack.steps.filter(({ forged }) => forged).length > 2) continue;
  const runs = [];
  for (const seed of SEEDS) {
    const [result] = (await fuzz(attack.protocol.id, { ...questionOf(attack), seed, shrink: false })).results;
    runs.push(result.verdict === 'violated' ? result.fuzz.runs : '-');
  }
  rates.push(runs.filter((count) => count !== '-').length);
  console.log(`${rates.at(-1) < 9 ? 'MISSED' : 'found '} ${rates.at(-1)}/10 ${path}: runs ${runs.join(' ')}`);
}
console.log(`${rates.filter((rate) => rate >= 9).length} of ${rates.length} attacks are found for 9 of 10 seeds.`);
