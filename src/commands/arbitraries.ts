import type fc from 'fast-check';
import type { Protocol } from '../model/protocol.js';
import { range } from '../network/scenario.js';
import { oneOf, QUESTION_KEYS, type QuestionOptions, rejectUnknownOptions, whole } from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { type Schedule, STYLES } from '../search/random/schedule.js';
import { TopologyArbitrary } from '../topology/arbitraries.js';
import { byName, type NamedTopology } from '../topology/graph.js';
import type { Report } from '../verdict/result.js';
import { type FuzzOptions, fuzzWith, MAX_DRAWN_NODES, shapesOf } from './fuzz.js';

export { schedules } from '../fuzz/cases.js';

export type NetworkConstraints = Pick<FuzzOptions, 'nodes' | 'attackers' | 'shape'>;

/** Connected networks with S, D and the attackers (default: one, M). They shrink by losing relays and links. */
export function networks(constraints: NetworkConstraints = {}): fc.Arbitrary<NamedTopology> {
  rejectUnknownOptions(constraints, ['nodes', 'attackers', 'shape']);
  const { nodes = 20, attackers = 1, shape } = constraints;
  const malicious = range(whole('attackers', attackers, 0, MAX_DRAWN_NODES - 2)).map((i) =>
    attackers > 1 ? `M${i + 1}` : 'M',
  );
  const roles = ['S', 'D', ...malicious];
  return new TopologyArbitrary(roles, whole('nodes', nodes, roles.length, MAX_DRAWN_NODES), shapesOf(shape)).map(
    byName,
  );
}

export type PlayOptions = Omit<QuestionOptions, 'nodes' | 'topology'>;

/** One run of a network under a schedule. A violation is reported as it happened. */
export async function play(
  protocol: string | Protocol,
  topology: NamedTopology | string,
  schedule: Schedule,
  options: PlayOptions = {},
): Promise<Report> {
  rejectUnknownOptions(options, QUESTION_KEYS);
  oneOf('style', schedule.style, STYLES);
  const once = { ...options, topology, seed: schedule.seed, runs: 1, shrink: false };
  return isolated('fuzzWith', fuzzWith, [protocol, schedule, once]);
}
