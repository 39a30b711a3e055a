// The main job: an audit of a published defence, and an attack on it step by step. Arguments run holecheck instead.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const main = fileURLToPath(new URL('../dist/bin/main.js', import.meta.url));
const holecheck = (args) => spawnSync(process.execPath, [main, ...args], { stdio: 'inherit' }).status ?? 1;

if (process.argv.length > 2) process.exit(holecheck(process.argv.slice(2)));

const TOUR = [
  ['An audit of RISAODV (Sundar and Kittur, 2019), cut from its usual minute to 15 seconds', 'audit risaodv --time 15'],
  [
    'One attack in full. The scheme takes the lowest number, so a black hole bids low, under every reading of the paper',
    'check risaodv --attacker low-seq --initial-seq 2 --property no-capture --readings',
  ],
];
/** Both commands end with the exit code for an attack. */
const VIOLATED = 1;
for (const [i, [title, command]] of TOUR.entries()) {
  console.log(`\n${i + 1}. ${title}\n\n$ holecheck ${command}\n`);
  const status = holecheck(command.split(' '));
  if (status !== VIOLATED) process.exit(status || 1);
}
