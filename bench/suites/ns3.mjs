// Our two radios beside stock ns-3's AODV, on the same moves and packets: CPU time, and what makes delivery differ.
import { holecheck, table } from '../measure.mjs';
import { runStock } from '../ns3/stock.mjs';

const SEEDS = [1, 2, 3];
const SIDES = [800, 1500];
const AODV = 'ns3::aodv::RoutingProtocol';
const NO_LIMITS = { [`${AODV}::RreqRateLimit`]: 60_000, [`${AODV}::RerrRateLimit`]: 60_000 };

const mean = (runs, of) => runs.reduce((sum, run) => sum + of(run), 0) / runs.length;
const cpu = (runs) => mean(runs, (run) => run.cpu);
const delivery = (runs) => mean(runs, (run) => (run.report?.results[0] ?? run).deliveryRatio);

export default async function bench() {
  // The first use compiles the radio.
  holecheck('simulate aodv --radio ns-3 --duration 0.1');
  const [times, deliveries] = [[], []];
  for (const side of SIDES) {
    const ours = (flags) =>
      SEEDS.map((seed) => holecheck(`simulate aodv --attacker none --area ${side} --seed ${seed} ${flags}`));
    const stock = (changes) => Promise.all(SEEDS.map((seed) => runStock({ area: [side, side] }, seed, changes)));
    const [shared, real, same] = ['shared', 'ns-3', 'ns-3 --set implementation=ns-3'].map((radio) =>
      ours(`--radio ${radio}`),
    );
    const [plain, noArp] = [await stock(), await stock({ needsArp: false })];
    const noLimits = await stock({ needsArp: false, defaults: NO_LIMITS });
    times.push([
      side,
      ...[shared, real, same, plain].map(cpu),
      cpu(real) / cpu(shared),
      cpu(real) / cpu(plain),
      cpu(same) / cpu(plain),
    ]);
    deliveries.push([side, ...[same, plain, noArp, noLimits].map(delivery)]);
  }
  table(
    `CPU seconds for 100 s of 50 nodes at 11 Mbit/s: whole processes on one core, the mean of ${SEEDS.length} seeds`,
    [
      'side m',
      'shared',
      'ns-3',
      'ns-3, implementation=ns-3',
      'stock',
      'ns-3 / shared',
      'ns-3 / stock',
      'implementation=ns-3 / stock',
    ],
    times,
  );
  table('Delivery', ['side m', 'implementation=ns-3', 'stock', 'without ARP', 'and without rate limits'], deliveries);
}
