// npm run generate corpus [protocol...]: writes the minimal trace of each listed attack, and removes those no longer listed.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { check } from '../dist/src/index.js';
import { sizeText } from '../dist/src/report/trace-text.js';
import { writeAtomically } from '../dist/src/support/files.js';
import { formatJson } from '../dist/src/support/json.js';
import { CORPUS, listedAttacks } from './attacks.mjs';

const asked = process.argv.slice(2);
const all = await listedAttacks();
const attacks = all.filter(
  ({ protocol, list }) => asked.length === 0 || asked.includes(protocol) || asked.includes(list),
);
const unknown = asked.find((id) => !all.some(({ protocol, list }) => id === protocol || id === list));
if (unknown) {
  console.error(`No list in scripts/corpus has an attack on ${unknown}.`);
  process.exit(2);
}

for (const { protocol, options, path } of attacks) {
  const [{ verdict, counterexample }] = (await check(protocol, options)).results;
  if (counterexample) writeAtomically(join(CORPUS, path), `${formatJson(counterexample)}\n`);
  else process.exitCode = 1;
  console.log(
    `${path}: ${counterexample ? `${sizeText(counterexample)} (${counterexample.minimality})` : `NO ATTACK, the verdict is ${verdict}`}`,
  );
}

for (const protocol of new Set(attacks.map((attack) => attack.protocol))) {
  const folder = join(CORPUS, protocol);
  for (const file of existsSync(folder) ? readdirSync(folder) : []) {
    if (!file.endsWith('.json') || all.some(({ path }) => path === `${protocol}/${file}`)) continue;
    rmSync(join(folder, file));
    console.log(`${protocol}/${file}: removed, as no list names it`);
  }
}
