// npm run verify general [scheme...]: `general` against every single scripted attacker, and against each such attack of the corpus.
import { check } from '../dist/src/index.js';
import { configureAttackers } from '../dist/src/options/configure.js';
import { SCRIPTED_ATTACKERS } from '../dist/src/options/pairs.js';
import { listedAttacks } from './attacks.mjs';
import { outdo, SCHEMES } from './outdo.mjs';

const NODES = 4;
const SECONDS = 300;

const asked = process.argv.slice(2);
const singles = [];
for (const attacker of SCRIPTED_ATTACKERS)
  if ((await configureAttackers({ attacker })).length === 1) singles.push(attacker);
const corpus = (await listedAttacks()).filter(({ options }) => singles.includes(options.attacker ?? 'classic'));

const told = (attack) => (attack ? `${attack.nodes} nodes, ${attack.forged} forged` : 'NO ATTACK');
let [compared, missed] = [0, 0];
for (const protocol of asked.length > 0 ? asked : SCHEMES) {
  const questions = [
    { name: 'defaults', scripts: singles, options: { nodes: NODES } },
    ...corpus
      .filter((attack) => attack.protocol === protocol)
      .map(({ name, options }) => ({ name, scripts: [options.attacker ?? 'classic'], options })),
  ];
  for (const { name, scripts, options } of questions) {
    for (const { script, general } of await outdo(check, protocol, scripts, { ...options, time: SECONDS })) {
      compared++;
      if (!general) missed++;
      console.log(
        `${protocol} (${name}) ${script.property}: ${script.attacker} ${told(script)}; general ${told(general)}`,
      );
    }
  }
}
console.log(`general matched ${compared - missed} of ${compared} attacks.`);
if (missed > 0 || compared === 0) process.exitCode = 1;
