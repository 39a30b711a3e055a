// All that one run depends on, and how its nodes are numbered.

import { honestOf, type Program } from '../machine/reaction.js';
import type { Configured } from '../model/definition.js';
import { type NodeId, nodeId } from '../model/node-id.js';
import { setOf } from '../model/tables.js';
import { attackerProgram } from '../network/programs.js';
import { range } from '../network/scenario.js';
import type { Flow, Spell } from '../topology/ns2/traffic.js';
import type { Medium } from './medium.js';
import type { Ns3Launch } from './radios/ns3.js';
import type { Terrain } from './terrain.js';

export interface Setup {
  readonly protocol: Configured;
  /** One for each attacker node, the names of those nodes, and when each attacks. */
  readonly attackers: readonly Configured[];
  readonly malicious: readonly string[];
  readonly spells: readonly (readonly Spell[])[];
  /** The nodes that play each honest role. */
  readonly roles: Readonly<Record<string, readonly string[]>>;
  readonly terrain: Terrain;
  readonly flows: readonly Flow[];
  readonly medium: Medium;
  readonly ns3?: Ns3Launch;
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
  /** Of an attacker: the one that it runs while it attacks. */
  readonly program: Program;
  /** When it attacks. Empty for an honest node. */
  readonly spells: readonly Spell[];
  /** The other ends of its flows. */
  readonly peers: readonly NodeId[];
}

/** The nodes in the order of the network model: the ends of flows, those with a role, the attackers, the relays. */
export function partsOf({ protocol, attackers, malicious, spells, roles, terrain, flows }: Setup): Part[] {
  const ends = flows.flatMap(({ source, destination }) => [source, destination]);
  const names = [...new Set([...ends, ...Object.values(roles).flat(), ...malicious, ...terrain.nodes])];
  const ids = new Map(names.map((name, node) => [name, nodeId(node)]));
  const idOf = (name: string): NodeId => ids.get(name)!;
  const pairs = flows.map(({ source, destination }) => ({ source: idOf(source), dest: idOf(destination) }));
  const distinct = [...new Map(pairs.map((pair) => [`${pair.source} ${pair.dest}`, pair])).values()];
  const holders = Object.entries(roles).flatMap(([role, nodes]) => nodes.map((name) => [idOf(name), role]));
  const flowEnds = Object.freeze(setOf(ends.map(idOf)));
  const honest = honestOf({ protocol, flowEnds, roles: Object.freeze(Object.fromEntries(holders)) });
  const places = new Map(terrain.nodes.map((name, place) => [name, place]));
  return names.map((name, node) => {
    const [id, which] = [nodeId(node), malicious.indexOf(name)];
    const part = { name, node, id, place: places.get(name)! };
    if (which < 0) return { ...part, program: honest, spells: [], peers: [] };
    const program = attackerProgram(attackers[which]!, honest, {
      nodes: setOf(range(names.length).map(nodeId)),
      flows: distinct,
      partners: setOf(malicious.filter((other) => other !== name).map(idOf)),
    });
    const peers = distinct.flatMap(({ source, dest }) => (source === id ? dest : dest === id ? source : []));
    return { ...part, program, spells: spells[which]!, peers };
  });
}
