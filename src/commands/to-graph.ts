import type { AbstractGraph } from 'graphology-types';
import type { Counterexample } from '../counterexample/format.js';
import { topologyOf } from '../options/job.js';
import type { QuestionOptions } from '../options/options.js';

/** A topology or an attack's network as an undirected graphology graph. The nodes of a counterexample have a `role`: source, destination, attacker or relay. */
export async function toGraph(
  network: NonNullable<QuestionOptions['topology']> | Counterexample,
  options: Pick<QuestionOptions, 'at' | 'range' | 'index' | 'inputFormat'> = {},
): Promise<AbstractGraph> {
  const { graphOf } = await import('../topology/graphology.js');
  const { nodes, links } = (await topologyOf({ ...options, topology: network ?? {} }))!;
  const graph = graphOf({ nodes, links: links.map(([a, b]) => [nodes[a]!, nodes[b]!]) });
  if (typeof network !== 'object' || !('steps' in network)) return graph;
  for (const node of nodes) graph.setNodeAttribute(node, 'role', 'relay');
  for (const [, dest] of network.flows) graph.setNodeAttribute(dest, 'role', 'destination');
  for (const [source] of network.flows) graph.setNodeAttribute(source, 'role', 'source');
  for (const { node } of network.attackers) graph.setNodeAttribute(node, 'role', 'attacker');
  return graph;
}
