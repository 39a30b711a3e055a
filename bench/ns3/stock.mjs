// Stock ns-3's AODV on the very moves and packets of one of our runs.
import { fileURLToPath } from 'node:url';
import { compiled } from '../../dist/src/external/ns3-build.js';
import { planOf } from '../../dist/src/options/simulation/plan.js';
import { Clock } from '../../dist/src/simulate/clock.js';
import { airLines } from '../../dist/src/simulate/radios/ns3.js';
import { runFlow } from '../../dist/src/simulate/traffic.js';
import { Random } from '../../dist/src/support/random.js';
import { measure } from '../measure.mjs';

const source = fileURLToPath(new URL('aodv.cc', import.meta.url));

/** `defaults` are attributes of ns-3. */
export async function runStock(options, seed, { defaults = {}, needsArp = true } = {}) {
  const program = await compiled({ what: 'stock AODV', source, flags: ['-O1'], alternative: '' });
  const { cells } = await planOf(['aodv'], { ...options, attacker: 'none' });
  const { terrain, medium, flows, duration } = cells[0].setupOf(seed);
  const lines = [
    ...Object.entries(defaults).map((each) => `default ${each.join(' ')}`),
    ...airLines(terrain, medium, seed),
  ];
  const [clock, traffic] = [new Clock(), new Random(seed, 'traffic')];
  for (const flow of flows) {
    const ends = [flow.source, flow.destination].map((name) => terrain.nodes.indexOf(name)).join(' ');
    runFlow(flow, duration, clock, traffic.fork(), (bytes) => lines.push(`packet ${clock.now} ${ends} ${bytes}`));
  }
  clock.advance(duration, Infinity);
  const run = measure(program, [], { input: [...lines, `arp ${Number(needsArp)}`, `stop ${duration + 1}`].join('\n') });
  if (run.status !== 0) throw new Error(`stock ns-3 failed: ${run.stderr}`);
  return { ...run, deliveryRatio: Number(run.stdout) };
}
