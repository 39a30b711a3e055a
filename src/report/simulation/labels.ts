import type { Metrics } from '../../simulate/metrics.js';
import type { Axis, SimulationResult } from '../../simulate/report.js';
import { settingTexts } from '../words.js';

export const AXIS_TITLES: Readonly<Record<Axis, string>> = {
  nodes: 'Nodes',
  speed: 'Highest speed (m/s)',
  pause: 'Pause time (s)',
  attackers: 'Attackers',
};

export const METRIC_TITLES: Readonly<Record<keyof Metrics, string>> = {
  sent: 'Packets sent',
  delivered: 'Packets delivered',
  deliveryRatio: 'Delivery ratio',
  throughputKbps: 'Throughput (kbit/s)',
  meanDelayMs: 'Mean delay (ms)',
  meanHops: 'Mean hops',
  routingFrames: 'Routing frames',
  routingBytes: 'Routing bytes',
  routingPerDelivered: 'Routing frames per delivered packet',
  attackersCaught: 'Attackers caught',
  honestAccused: 'Honest nodes accused',
};

/** The attacker, with the parameters that were set for it. */
export function attackerText({ attacker, set }: SimulationResult): string {
  const own = settingTexts(set).flatMap((setting) => /^attacker\.(.*)/.exec(setting)?.[1] ?? []);
  return own.length > 0 ? `${attacker} (${own.join(' ')})` : attacker;
}
