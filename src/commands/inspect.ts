import type { QuestionOptions } from '../options/options.js';
import type { NamedTopology } from '../topology/graph.js';
import type { TopologyFile } from '../topology/read.js';

export interface TopologyInfo extends NamedTopology {
  readonly format: string;
  readonly components: number;
  /** How many graphs the file holds. */
  readonly graphs: number;
  readonly flows?: TopologyFile['flows'];
  /** Connections that are not constant-rate flows over UDP, such as FTP over TCP. */
  readonly otherFlows?: TopologyFile['otherFlows'];
  /** The nodes that a scenario marks as attackers. */
  readonly malicious?: readonly string[];
  readonly warnings: readonly string[];
}

/** What holecheck understands of a topology, movement or traffic file. */
export async function readTopology(
  file: string,
  options: Pick<QuestionOptions, 'at' | 'range' | 'index' | 'inputFormat'> = {},
): Promise<TopologyInfo> {
  const [{ inspectTopology }, { countComponents }] = await Promise.all([
    import('../topology/read.js'),
    import('../topology/graphology.js'),
  ]);
  const topology = await inspectTopology(file, options);
  const { nodes, links, format, graphs, flows, otherFlows, malicious, warnings } = topology;
  const named = links.map(([a, b]) => [nodes[a]!, nodes[b]!] as const);
  return {
    format,
    nodes,
    links: named,
    components: countComponents({ nodes, links: named }),
    graphs,
    flows,
    otherFlows,
    malicious,
    warnings,
  };
}
