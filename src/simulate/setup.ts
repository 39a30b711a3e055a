// All that one run depends on, and how its nodes are numbered.

import type { Program } from '../machine/reaction.js';
import type { Configured } from '../model/definition.js';
import { type NodeId, nodeId } from '../model/node-id.js';
import { programOf } from '../network/programs.js';
import { DEFAULT_BOUNDS } from '../network/scenario.js';
import type { Flow } from '../topology/ns2/traffic.js';
import type { Medium } from './medium.js';
import type { Terrain } from './terrain.js';

export interface Setup {
  readonly protocol: Configured;
  /** One for each attacker node, and the names of those nodes. */
  readonly attackers: readonly Configured[];
  readonly malicious: readonly string[];
  /** The nodes that play each honest role. */
  readonly roles: Readonly<Record<string, readonly string[]>>;
  readonly terrain: Terrain;
  readonly flows: readonly Flow[];
  readonly medium: Medium;
  /** Seconds. */
  readonly duration: number;
  readonly seed: number;
  /** Looks for faults in the models. The built-in ones are spared that, since the tests audit them. */
  readonly isAudited: boolean;
}

export interface Part {
  readonly name: string;
  readonly node: number;
  readonly id: NodeId;
  /** Its number in the terrain. */
  readonly place: number;
  /** Of an attacker that starts late: the one that it runs from then on. */
  readonly program: Program;
}

/** The nodes in the order of the network model: the ends of flows, those with a role, the attackers, the relays. */
export function partsOf({ protocol, attackers, malicious, roles, terrain, flows }: Setup): Part[] {
  const ends = [...new Set(flows.flatMap(({ source, destination }) => [source, destination]))];
  const names = [...new Set([...ends, ...Object.values(roles).flat(), ...malicious, ...terrain.nodes])];
  const pairs = flows.map(({ source, destination }) => [ends.indexOf(source), ends.indexOf(destination)] as const);
  const distinct = [...new Map(pairs.map((pair) => [String(pair), pair])).values()];
  const honestRoles = Object.entries(roles).flatMap(([role, nodes]) => nodes.map(() => role));
  const named = ends.length + honestRoles.length;
  const scenario = { protocol, attackers, named, honestRoles, flows: distinct, routes: [], bounds: DEFAULT_BOUNDS };
  const places = new Map(terrain.nodes.map((name, place) => [name, place]));
  return names.map((name, node) => {
    const program = programOf(scenario, node, names.length);
    return { name, node, id: nodeId(node), place: places.get(name)!, program };
  });
}
