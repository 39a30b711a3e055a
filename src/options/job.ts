// From options to a job.

import type { Job } from '../job/job.js';
import { type Given, place, type Role } from '../job/placements.js';
import { STANDARD_PROPERTIES, usualProperties } from '../load/catalogue.js';
import { loadProperties } from '../load/load.js';
import type { Configured } from '../model/definition.js';
import { rejectUnknown } from '../model/faults.js';
import type { Protocol } from '../model/protocol.js';
import { MAX_SEQ } from '../model/sequence.js';
import { lacking } from '../monitor/monitor.js';
import { MAX_NODES } from '../network/progress.js';
import { classesOf, hasPeriodicTimers, holdersOf, type Scenario } from '../network/scenario.js';
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import type { Link, NamedTopology, Topology } from '../topology/graph.js';
import type { TopologyFile } from '../topology/read.js';
import { checkOpponents, configureAttackers, configureProtocol } from './configure.js';
import { boundsOf, listOf, type QuestionOptions, type ResourceOptions, tolerantBoundsOf, whole } from './options.js';
import { type Holder, holdersFor } from './roles.js';

type Options = QuestionOptions & Pick<ResourceOptions, 'onWarning'>;

const DEFAULT_FLOWS = [['S', 'D']] as const;
const isAttackerName = (name: string): boolean => /^M\d*$/.test(name);

function indexed({ nodes, links }: NamedTopology): Topology {
  const indices = new Map(nodes.map((name, i) => [name, i]));
  if (indices.size < nodes.length) throw new UsageError('two nodes of the topology have the same name.');
  const indexOf = (name: string): number => {
    if (!indices.has(name)) throw new UsageError(`a link names an ${unknownName('node', name, nodes)}`);
    return indices.get(name)!;
  };
  const pairs = links
    .map((link) => link.map(indexOf).sort((a, b) => a - b) as unknown as Link)
    .filter(([a, b]) => a !== b);
  return { nodes, links: [...new Map(pairs.map((pair) => [String(pair), pair])).values()] };
}

/** Many tools number the nodes and keep the user's names as labels. A label that a role asks for becomes the name. */
function namedForRoles(
  { nodes, labels = [] }: Pick<TopologyFile, 'nodes' | 'labels'>,
  { source, destination, malicious, flows }: Options,
): string[] {
  const asked = [source ?? 'S', destination ?? 'D', ...listOf(malicious), ...(flows ?? []).flat()];
  const isAsked = (label: string): boolean =>
    asked.includes(label) || (malicious === undefined && isAttackerName(label));
  return nodes.map((name, i) => {
    const label = labels[i];
    if (!label || !isAsked(label) || asked.includes(name) || nodes.includes(label)) return name;
    return labels.indexOf(label) === labels.lastIndexOf(label) ? label : name;
  });
}

export async function topologyOf(
  options: Options,
): Promise<(Topology & Pick<TopologyFile, 'flows' | 'standIns' | 'malicious' | 'marking'>) | undefined> {
  const { topology, at, range, index, inputFormat, onWarning } = options;
  if (topology === undefined || topology === null) return undefined;
  if (typeof topology === 'object' && 'links' in topology) return indexed(topology);
  if (typeof topology !== 'string') {
    const graph = (await import('../topology/graphology.js')).topologyOfGraph(Object(topology));
    return { ...indexed(graph), nodes: namedForRoles(graph, options) };
  }
  const file = await (await import('../topology/read.js')).readTopology(topology, { at, range, index, inputFormat });
  for (const warning of file.warnings) onWarning?.(warning);
  return { ...file, nodes: namedForRoles(file, options) };
}

/** The attackers, unless the user names some: the nodes that a scenario marks, or else M, M1, M2 and so on. */
export function markedAttackers(
  { nodes, malicious: marked = [] }: Pick<TopologyFile, 'nodes' | 'malicious'>,
  ends: readonly (string | undefined)[],
  { malicious, onWarning }: Pick<Options, 'malicious' | 'onWarning'>,
): string[] {
  const isFree = (name: string): boolean => !ends.includes(name);
  if (marked.length === 0)
    return nodes
      .filter((name) => isAttackerName(name) && isFree(name))
      .sort((a, b) => Number(a.slice(1)) - Number(b.slice(1)));
  if (listOf(malicious).length === 0) {
    const kept = marked.some((name) => !isFree(name)) ? ' The ends of flows stay honest.' : '';
    onWarning?.(`the scenario marks ${marked.join(', ')} as attacking.${kept} --malicious names others`);
  }
  return marked.filter(isFree);
}

/** The scenario, and the names of the nodes that flows and routes name. */
export function scenarioOf(
  protocol: Configured,
  attackers: readonly Configured[],
  options: QuestionOptions,
  holders: readonly Holder[] = [],
): [Scenario, string[]] {
  checkOpponents(protocol, attackers);
  const [flows, routes] = [options.flows?.length ? options.flows : DEFAULT_FLOWS, options.routes ?? []];
  if (flows.some((flow) => !Array.isArray(flow) || flow.length !== 2))
    throw new UsageError("a flow is a pair of names, such as ['S', 'D'].");
  const named = [...new Set([...flows.flat(), ...routes.flatMap(({ node, dest, next }) => [node, dest, next])])];
  const at = (name: string): number => named.indexOf(name);
  for (const [i, [source, dest]] of flows.entries()) {
    if (source === dest) throw new UsageError(`the flow ${source}:${dest} must join two different nodes.`);
    if (flows.slice(0, i).some(([a, b]) => a === source && b === dest))
      throw new UsageError(`the flow ${source}:${dest} is given twice.`);
  }
  const preloads = routes.map(({ node, dest, next, hops, seq }) => {
    if (node === dest || node === next)
      throw new UsageError(`a route of ${node} cannot lead to or over ${node} itself.`);
    return {
      node: at(node),
      dest: at(dest),
      next: at(next),
      hops: whole('hops', hops, 1, 255),
      seq: whole('seq', seq, 0, MAX_SEQ),
    };
  });
  const indexedFlows = flows.map(([source, dest]) => [at(source), at(dest)] as const);
  const bounds = boundsOf(options, hasPeriodicTimers({ protocol, attackers }));
  const played = holders.length > 0 && { honestRoles: holders.map(({ role }) => role) };
  const scenario = { protocol, attackers, named: named.length + holders.length, ...played };
  return [{ ...scenario, flows: indexedFlows, routes: preloads, bounds }, named];
}

function givenOf(
  topology: Topology,
  scenario: Scenario,
  named: readonly string[],
  holders: readonly Holder[],
  malicious: readonly string[],
  options: Options,
): Given {
  const { source, destination } = options;
  const label = typeof options.topology === 'string' ? options.topology : 'the given network';
  whole(`the number of nodes of ${label}`, topology.nodes.length, 2, MAX_NODES - 1);
  if (malicious.length > scenario.attackers.length) {
    throw new UsageError(
      `the malicious nodes are ${malicious.join(', ')}, but the check has ${scenario.attackers.length} attacker nodes.`,
    );
  }
  if ((source !== undefined && !named.includes('S')) || (destination !== undefined && !named.includes('D'))) {
    throw new UsageError(
      'source and destination say which nodes S and D are, and the flows name neither. Name the nodes in the flows alone.',
    );
  }
  const isFree = (name: string): boolean =>
    topology.nodes.includes(name) && ![source, destination, ...malicious].includes(name);
  const honest = named.map((name): Role => {
    if (name !== 'S' && name !== 'D') return { title: `node ${name}`, node: name };
    const node = (name === 'S' ? source : destination) ?? (isFree(name) ? name : undefined);
    return { title: name === 'S' ? 'source' : 'destination', node };
  });
  const likeness = classesOf(scenario, topology.nodes.length)
    .slice(named.length, -1)
    .flatMap((size) => Array.from({ length: size }, (_, i) => i > 0));
  const others = [...holders, ...scenario.attackers.map((_, i) => ({ role: 'attacker', node: malicious[i] }))].map(
    ({ role, node }, i): Role => ({ title: role, node, mayBeApart: true, isLikePrevious: likeness[i] }),
  );
  const reading = {
    topology: label,
    at: options.at,
    range: options.range,
    index: options.index,
    'input-format': options.inputFormat,
  };
  const flags = Object.entries(reading).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
  return place({
    label,
    topology: { nodes: topology.nodes, links: topology.links },
    roles: [...honest, ...others],
    flags: typeof options.topology === 'string' ? flags : undefined,
  });
}

async function propertiesOf(scenario: Scenario, { property }: Options): Promise<Pick<Job, 'properties' | 'notes'>> {
  const asked = [...new Set(listOf(property))];
  if (asked.length > 0) return { properties: await loadProperties(asked) };
  const { definition } = scenario.protocol;
  const { id, concedes = [] } = definition;
  for (const each of concedes) rejectUnknown(id, 'standard property', each, STANDARD_PROPERTIES);
  const listed = await loadProperties(usualProperties(definition));
  // The defence's own question must not vanish and leave a pass.
  const idle = holdersOf(scenario).length === 0 && listed.find(({ needs }) => needs?.includes('honest-role'));
  if (idle)
    throw new UsageError(`${id} is judged by ${idle.id}, which needs a node with a role. Name others with --property.`);
  const usual = listed.filter((each) => !lacking(each, scenario));
  const conceded = usual.flatMap((each) => (concedes.includes(each.id) ? each.id : []));
  return {
    properties: usual.filter((each) => !conceded.includes(each.id)),
    notes: conceded.length > 0 ? [`Not checked, since ${id} gives them up by design: ${conceded.join(', ')}.`] : [],
  };
}

/** Its user would believe that a proof allows for losses. */
export function rejectIdleTolerance({ tolerate }: QuestionOptions, jobs: readonly Job[]): void {
  if (tolerate !== undefined && !jobs.some(({ properties }) => properties.some(({ tolerates }) => tolerates)))
    throw new UsageError('tolerate is for bounded-loss and recovery. Name one with --property.');
}

/** The job of checking one protocol exhaustively, with the default engine. */
export async function jobOf(reference: string | Protocol, options: Options, defaultNodes = 6): Promise<Job> {
  return jobFor(await configureProtocol(reference, options.set), options, defaultNodes);
}

/** For a protocol that is loaded already, and has its parameters. */
export async function jobFor(protocol: Configured, options: Options, defaultNodes = 6): Promise<Job> {
  const topology = await topologyOf(options);
  const stray = (['source', 'destination', 'malicious', 'at', 'range', 'index', 'inputFormat'] as const).find(
    (name) => listOf(options[name]).length > 0,
  );
  if (!topology && stray) throw new UsageError(`${stray} speaks of a given network, so it needs a topology.`);
  if (topology && options.nodes !== undefined)
    throw new UsageError('give either a number of nodes or a topology, not both.');

  const taken = [options.source, options.destination, ...(options.flows ?? []).flat()];
  const byName = markedAttackers(topology ?? { nodes: [] }, taken, options);
  const asked = listOf(options.malicious);
  const attackers = await configureAttackers(options, (asked.length > 0 ? asked : byName).length);
  const free = topology?.nodes.filter((node) => !taken.includes(node) && !asked.includes(node));
  const holders = holdersFor(protocol, options.roles, free);
  const [usual, named] = scenarioOf(protocol, attackers, options, holders);
  const twice = holders.find(({ name }) => !topology && named.includes(name));
  if (twice) throw new UsageError(`${twice.name} names a ${twice.role}, at which no flow ends. Choose another name.`);
  const roles = [
    ...named,
    ...holders.map(({ name }) => name),
    ...attackers.map((_, i) => (attackers.length > 1 ? `M${i + 1}` : 'M')),
  ];
  const clash = named.find((name) => !topology && attackers.length > 0 && isAttackerName(name));
  if (clash) throw new UsageError(`${clash} is an attacker's name, and flows and routes join honest nodes.`);

  const given =
    topology &&
    givenOf(topology, usual, named, holders, asked.length > 0 ? asked : byName.slice(0, attackers.length), options);
  const nodes = given?.nodes ?? options.nodes ?? Math.max(defaultNodes, roles.length);
  whole(`nodes, with the roles ${roles.join(', ')},`, nodes, roles.length, MAX_NODES - 1);
  const { properties, notes } = await propertiesOf(usual, options);
  const tolerant = properties.filter(({ tolerates }) => tolerates);
  const tolerantBounds = tolerantBoundsOf(usual.bounds, options);
  return {
    scenario:
      tolerant.length > 0 && tolerant.length === properties.length ? { ...usual, bounds: tolerantBounds } : usual,
    ...(tolerant.length > 0 && tolerant.length < properties.length && { tolerantBounds }),
    roles,
    properties,
    notes,
    nodes,
    given,
    engine: 'lazy',
    each: false,
    keepGoing: false,
  };
}
