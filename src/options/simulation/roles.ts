// Who sends to whom, and who attacks.

import type { SimulationSettings } from '../../simulate/report.js';
import { type Ends, flowsBetween, randomEnds, sharedEnds } from '../../simulate/traffic.js';
import { UsageError } from '../../support/errors.js';
import { Random } from '../../support/random.js';
import { unknownName } from '../../support/suggest.js';
import type { Flow, Marking } from '../../topology/ns2/traffic.js';
import { whole } from '../options.js';
import type { Ground } from './ground.js';
import { FLOW_KEYS, refuse, type SimulateOptions, within } from './options.js';

export interface Load {
  readonly settings: Pick<SimulationSettings, 'traffic' | 'flows' | 'destinations' | 'rate' | 'packetSize'>;
  /** The nodes that flows name, unless those are drawn at random. */
  readonly ends?: readonly string[];
  /** That of a traffic file. */
  readonly marking?: Marking;
  readonly flowsOf: (honest: readonly string[], seed: number) => readonly Flow[];
}

const MAX_FLOWS = 5000;
const DEFAULT_FLOWS = 10;

function fromFile(file: string, flows: readonly Flow[], duration: number, { onWarning }: SimulateOptions): Load {
  if (flows.length === 0) throw new UsageError(`${file} has no flow that sends anything.`);
  const late = flows.filter(({ start }) => start >= duration).length;
  if (late > 0) onWarning?.(`${file}: ${late} of ${flows.length} flows start after the run's ${duration} s`);
  const ends = flows.flatMap(({ source, destination }) => [source, destination]);
  return { settings: { traffic: file, flows: flows.length }, ends, flowsOf: () => flows };
}

function namedEnds(options: SimulateOptions, nodes: readonly string[]): readonly Ends[] | undefined {
  const { flows, source, destination } = options;
  if (flows !== undefined) refuse(options, ['source', 'destination'], 'the flows are given');
  if (flows !== undefined) return typeof flows === 'number' ? undefined : flows;
  const isNamed = (source ?? destination) !== undefined || (nodes.includes('S') && nodes.includes('D'));
  return isNamed ? [[source ?? 'S', destination ?? 'D']] : undefined;
}

/** `fewest` is the number of nodes in the smallest network of the sweep. */
export async function loadOf(
  options: SimulateOptions,
  ground: Ground,
  duration: number,
  fewest: number,
): Promise<Load> {
  const { traffic, flows, source, destination, rate = 4, packetSize = 512 } = options;
  if (traffic !== undefined) {
    refuse(options, FLOW_KEYS, 'the traffic file gives the flows');
    const read = await (await import('../../topology/read.js')).readTraffic(traffic);
    for (const warning of read.warnings) options.onWarning?.(warning);
    return { ...fromFile(traffic, [...read.flows, ...read.standIns], duration, options), marking: read.marking };
  }
  if (ground.flows && (flows ?? source ?? destination) === undefined) {
    refuse(options, FLOW_KEYS, 'the scenario gives the flows');
    return fromFile((ground.settings.movement ?? ground.settings.topology)!, ground.flows, duration, options);
  }
  const shape = { rate: within('rate', rate, 0.001, 10_000), packetSize: whole('packet size', packetSize, 1, 65_507) };
  const named = namedEnds(options, ground.nodes);
  const loop = named?.find(([from, to]) => from === to);
  if (loop) throw new UsageError(`the flow ${loop.join(':')} must join two different nodes.`);
  // By default half the nodes of a small network stay free to relay and to attack.
  const fitting = Math.max(1, Math.min(DEFAULT_FLOWS, fewest >> 2));
  const count = whole('the number of flows', named?.length ?? (flows as number | undefined) ?? fitting, 1, MAX_FLOWS);
  if (named) refuse(options, ['destinations'], 'the flows name their ends');
  const destinations = Math.min(whole('destinations', options.destinations ?? count, 1, MAX_FLOWS), count);
  const drawn = (honest: readonly string[], seed: number): Ends[] =>
    destinations < count ? sharedEnds(honest, count, destinations, seed) : randomEnds(honest, count, seed);
  return {
    settings: { flows: count, ...(destinations < count && { destinations }), ...shape },
    ends: named?.flat(),
    flowsOf: (honest, seed) => flowsBetween(named ?? drawn(honest, seed), shape, duration, seed),
  };
}

/** Refuses roles that cannot be given, before any run. */
export function checkRoles(nodes: readonly string[], load: Load, malicious: readonly string[], count: number): void {
  const known = new Set(nodes);
  const stranger = [...(load.ends ?? []), ...malicious].find((name) => !known.has(name));
  if (stranger !== undefined) {
    const where = malicious.includes(stranger) ? 'malicious' : (load.settings.traffic ?? 'flows');
    throw new UsageError(`${where}: ${unknownName('node', stranger, nodes)}`);
  }
  const { flows, destinations = flows } = load.settings;
  const ends = load.ends ? new Set(load.ends).size : Math.min(flows + destinations, nodes.length - malicious.length);
  const atEnds = malicious.filter((name) => load.ends?.includes(name)).length;
  if (ends >= 2 && count <= nodes.length - ends + atEnds) return;
  throw new UsageError(
    `flows start or end at ${Math.max(ends, 2)} of the ${nodes.length} nodes, which leaves too few for ${count} to attack. ` +
      'Use fewer flows or attackers, or the attacker none.',
  );
}

export function checkHolders(nodes: readonly string[], holders: readonly string[], taken: readonly string[]): void {
  for (const [i, name] of holders.entries()) {
    if (!nodes.includes(name)) throw new UsageError(`roles: ${unknownName('node', name, nodes)}`);
    if (taken.includes(name) || holders.indexOf(name) < i)
      throw new UsageError(`the node ${name} cannot have two roles.`);
  }
}

/** With one seed, the attackers of a smaller count are among those of a larger one. */
export function drawAttackers(nodes: readonly string[], flows: readonly Flow[], seed: number): string[] {
  const ends = new Set(flows.flatMap(({ source, destination }) => [source, destination]));
  return new Random(seed, 'attackers').shuffled(nodes.filter((name) => !ends.has(name)));
}
