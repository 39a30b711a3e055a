// node bench/spin/counts.mjs, after a build: derives counts.json with SPIN. test/search/counts.test.ts holds holecheck to it.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runSpin } from './spin.mjs';

const SIZES = [3, 4, 5, 6];
/** In the order of the model's verdict bits. */
const PROPERTIES = ['no-capture', 'no-forged-route', 'delivery'];

function countsOf(protocol, attacker) {
  const runs = SIZES.map((nodes) => runSpin(nodes, { protocol, attacker }));
  const violating = PROPERTIES.map((property, i) => [property, runs.map((run) => run.violating[i])]);
  return { protocol, attacker, violating: Object.fromEntries(violating) };
}

const pairs = ['aodv', 'risaodv'].flatMap((protocol) =>
  ['classic', 'low-seq'].map((attacker) => countsOf(protocol, attacker)),
);
/** `aodv` against `classic` under wider bounds. */
const wider = [
  [{ flows: 2, packets: 1, linkChanges: 0 }, [4, 5]],
  [{ flows: 1, packets: 2, linkChanges: 1 }, [3, 4, 5]],
  [{ flows: 2, packets: 2, linkChanges: 1 }, [4]],
].map(([bounds, sizes]) => {
  const runs = sizes.map((nodes) => runSpin(nodes, { bounds }));
  const violating = PROPERTIES.map((property, i) => [property, runs.map((run) => run.violating[i])]);
  return { bounds, sizes, violating: Object.fromEntries(violating) };
});
const file = fileURLToPath(new URL('counts.json', import.meta.url));
const biome = fileURLToPath(new URL('../../node_modules/@biomejs/biome/bin/biome', import.meta.url));
writeFileSync(file, JSON.stringify({ sizes: SIZES, pairs, wider }, null, 2));
execFileSync(process.execPath, [biome, 'format', '--write', file]);
