// A trace stores changes. Pictures need the whole network as it stands after a step.

import type { NodeChange, Step, Trace } from '../../counterexample/format.js';
import { missersOf } from '../../counterexample/format.js';

export type NodeState = Required<Omit<NodeChange, 'node' | 'notes'>>;
export type Role = 'source' | 'destination' | 'attacker' | 'holder' | 'relay';
type Link = Trace['links'][number];

export interface Moment {
  readonly step: Step;
  readonly nodes: ReadonlyMap<string, NodeState>;
  readonly links: readonly Link[];
}

const BLANK: NodeState = { states: [], queue: [], timers: [], routes: [], blacklist: [], variables: [] };

export const joins = ([a, b]: Link, x?: string, y?: string): boolean => (a === x && b === y) || (a === y && b === x);

/** After the step with this number. 0 is the start. */
export function momentAt(trace: Trace, number: number): Moment {
  const nodes = new Map(trace.nodes.map((node) => [node, BLANK]));
  const taken = [trace.start, ...trace.steps.slice(0, number)];
  let { links } = trace;
  for (const { kind, node, to, up, changes = [] } of taken) {
    for (const { node, notes: _, ...changed } of changes) nodes.set(node, { ...nodes.get(node)!, ...changed });
    if (kind !== 'link-change' || !nodes.has(node!) || !nodes.has(to!)) continue;
    links = [...links.filter((link) => !joins(link, node, to)), ...(up ? [[node!, to!] as const] : [])];
  }
  return { step: taken.at(-1)!, nodes, links };
}

/** Every link that is up at some time. */
export function linksEver({ nodes, links, steps }: Trace): Link[] {
  const all = [...links];
  for (const { kind, node, to } of steps) {
    const isNew = kind === 'link-change' && !all.some((link) => joins(link, node, to));
    if (isNew && nodes.includes(node!) && nodes.includes(to!)) all.push([node!, to!]);
  }
  return all;
}

export function roleOf({ flows, attackers, roles = [] }: Trace, node: string): Role {
  if (roles.some((holder) => holder.node === node)) return 'holder';
  if (attackers.some((attacker) => attacker.node === node)) return 'attacker';
  if (flows.some(([source]) => source === node)) return 'source';
  return flows.some(([, dest]) => dest === node) ? 'destination' : 'relay';
}

export const roleText = (trace: Trace, node: string): string =>
  trace.roles?.find((holder) => holder.node === node)?.role ?? roleOf(trace, node);

/** The nodes that have a role, each with that role in words. */
export function modelsOf(trace: Trace): { node: string; role: Role; words: string }[] {
  return trace.nodes.flatMap((node) => {
    const [role, attacker] = [roleOf(trace, node), trace.attackers.find((attacker) => attacker.node === node)];
    return role === 'relay'
      ? []
      : [{ node, role, words: attacker ? `attacker (${attacker.id})` : roleText(trace, node) }];
  });
}

/** Each node with a valid next hop toward `dest` that is a node. */
export function nextHops({ nodes }: Moment, dest: string): Link[] {
  return [...nodes].flatMap(([node, { routes }]) =>
    routes
      .filter((route) => route.valid && route.dest === dest && route.next !== node && nodes.has(route.next))
      .map(({ next }): Link => [node, next]),
  );
}

export interface Reception {
  readonly node: string;
  readonly how: 'heard' | 'overheard' | 'missed';
}

/** The nodes that a step's frame reaches, or was meant to. */
export function receptionsOf({ nodes }: Trace, step: Step): Reception[] {
  const { frame, node: sender, to, heardBy = [], overheardBy = [] } = step;
  if (!frame) return [];
  const missed = new Set([...missersOf(step), ...(heardBy.length === 0 && to !== undefined ? [to] : [])]);
  return [
    ...heardBy.map((node): Reception => ({ node, how: 'heard' })),
    ...overheardBy.map((node): Reception => ({ node, how: 'overheard' })),
    ...[...missed].map((node): Reception => ({ node, how: 'missed' })),
  ].filter(({ node }) => sender !== undefined && node !== sender && nodes.includes(node));
}
