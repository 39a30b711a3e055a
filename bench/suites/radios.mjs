// The default radio's delivery beside ns-3's, on scenarios that it was not calibrated on.
import { simulate } from '../../dist/src/index.js';
import { table } from '../measure.mjs';

const PROTOCOLS = ['aodv', 'dsr', 'aran', 'hardened'];
const [CLOSE, CLEAR] = [0.05, 0.1];
/** Nodes, the area, the highest speed, flows and their rate: from 4 neighbours a node to 25. */
const NETWORKS = [
  [30, [1200, 1200], 10, 6, 4],
  [50, [1400, 1400], 20, 10, 4],
  [40, [1800, 400], 15, 8, 6],
  [25, [700, 700], 5, 6, 10],
  [50, [900, 900], 20, 12, 4],
  [40, [550, 550], 10, 10, 6],
  [20, [1000, 500], 30, 5, 20],
];
const SCENARIOS = NETWORKS.flatMap(([nodes, area, speed, flows, rate], i) =>
  [1, 2, 11].map((bitrate, k) => {
    const attack = (i + k) % 3 === 0 ? { attacker: 'dropper', attackers: 3 } : { attacker: 'none' };
    return {
      nodes,
      area,
      speed,
      flows,
      rate,
      bitrate,
      ...attack,
      duration: 50,
      seeds: 3,
      seed: 1000 + 10 * (3 * i + k),
    };
  }),
);

export default async function bench() {
  const [rows, gaps, pairs] = [[], [], []];
  for (const scenario of SCENARIOS) {
    const deliveries = async (radio) =>
      (await simulate(PROTOCOLS, { ...scenario, radio })).results.map((each) => each.deliveryRatio);
    const [ours, theirs] = [await deliveries('shared'), await deliveries('ns-3')];
    gaps.push(...ours.map((value, i) => Math.abs(value - theirs[i])));
    pairs.push(...ours.flatMap((_, a) => ours.slice(0, a).map((_, b) => [ours[a] - ours[b], theirs[a] - theirs[b]])));
    const { nodes, area, flows, rate, bitrate, attacker } = scenario;
    const figures = ours.map((value, i) => `${value.toFixed(2)} / ${theirs[i].toFixed(2)}`);
    rows.push([`${nodes} in ${area.join(' x ')} m`, `${flows} x ${rate}`, bitrate, attacker, ...figures]);
  }
  const clear = pairs.filter((pair) => pair.some((gap) => Math.abs(gap) > CLEAR));
  table(
    `Delivery, shared / ns-3. ${gaps.filter((gap) => gap <= CLOSE).length} of ${gaps.length} are within ${CLOSE}, and the largest gap is ${Math.max(...gaps).toFixed(3)}. ` +
      `Of ${clear.length} differences over ${CLEAR} on either radio, ${clear.filter(([a, b]) => a * b < 0).length} are reversed.`,
    ['nodes', 'flows x packets/s', 'Mbit/s', 'attacker', ...PROTOCOLS],
    rows,
    { isLong: true },
  );
}
