// Topologies to and from graphology. Import this file on demand: a plain check does not need the library.
import graphology from 'graphology';
import { countConnectedComponents } from 'graphology-components';
import type { AbstractGraph, SerializedGraph } from 'graphology-types';
import { messageOf, UsageError } from '../support/errors.js';
import type { NamedTopology } from './graph.js';

const Graph = graphology as unknown as typeof graphology.default;

export function graphOf({ nodes, links }: NamedTopology): AbstractGraph {
  const graph = new Graph({ type: 'undirected', allowSelfLoops: false });
  for (const node of nodes) graph.addNode(node);
  for (const [a, b] of links) graph.mergeEdge(a, b);
  return graph;
}

export const countComponents = (topology: NamedTopology): number => countConnectedComponents(graphOf(topology));

/** A graph, perhaps of another copy of graphology, or its `export()`. A directed edge is a link like any other. */
export function topologyOfGraph(given: object): NamedTopology & { readonly labels: (string | null)[] } {
  const data = 'export' in given && typeof given.export === 'function' ? given.export() : given;
  if (!Array.isArray(data.nodes))
    throw new UsageError('a topology is a file, links such as S-A,A-D, `{ nodes, links }`, or a graphology graph.');
  const graph = new Graph({ multi: true });
  try {
    graph.import({ nodes: data.nodes, edges: data.edges } as SerializedGraph);
  } catch (error) {
    throw new UsageError(`the topology is no graphology graph: ${messageOf(error)}`);
  }
  return {
    nodes: graph.nodes(),
    links: graph.mapEdges((_edge, _attributes, source, target) => [source, target] as const),
    labels: graph.mapNodes((_, { label }) => (typeof label === 'string' ? label : null)),
  };
}
