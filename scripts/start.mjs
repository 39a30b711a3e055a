// The main job: a published defence beaten under every reading of its paper, and then a proof. Arguments run holecheck instead.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const main = fileURLToPath(new URL('../dist/bin/main.js', import.meta.url));
const holecheck = (args) => spawnSync(process.execPath, [main, ...args], { stdio: 'inherit' }).status ?? 1;

if (process.argv.length > 2) process.exit(holecheck(process.argv.slice(2)));

const TOUR = [
  [
    'RISAODV (Sundar and Kittur, 2019) takes the lowest number, so a black hole bids low',
    'check risaodv --attacker low-seq --initial-seq 2 --property no-capture --readings',
    'violated',
  ],
  [
    'A proof: the classic black hole cannot make AODV loop, on any network of up to 8 nodes',
    'check aodv --property loop-freedom --nodes 8',
    'holds',
  ],
];
for (const [i, [title, command, verdict]] of TOUR.entries()) {
  console.log(`\n${i + 1}. ${title}\n\n$ holecheck ${command}\n`);
  const status = holecheck([...command.split(' '), '--expect', verdict]);
  if (status !== 0) process.exit(status);
}
