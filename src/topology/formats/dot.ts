import { GraphBuilder, type Graphs, type LabelledTopology } from '../builder.js';
import { quote, type Source } from '../source.js';
import { DotTokens } from './dot-tokens.js';

type Attributes = Partial<Record<'label' | 'dir' | 'style', string>>;

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly line: number;
  readonly attributes: Attributes;
}

interface DotGraph {
  readonly directed: boolean;
  readonly nodes: Map<string, { line: number; label?: string | undefined }>;
  readonly edges: Edge[];
  readonly subgraphs: Map<string, Set<string>>;
}

/** Graphviz's language, and what OLSR's dot_draw plugin and batman-adv write in it. */
export function readDot(source: Source): Graphs {
  const parser = new DotParser(source);
  const graphs: DotGraph[] = [];
  while (parser.tokens.next.kind !== 'end') graphs.push(parser.readGraph());
  return { format: 'dot', count: graphs.length, build: (index) => build(source, graphs[index]!) };
}

/** batman-adv draws a router as a cluster of its radios, named after the first one's address. */
function withRadiosMerged(graph: DotGraph): DotGraph {
  const routers = new Map<string, string>();
  for (const [name, members] of graph.subgraphs) {
    const router = /^cluster_((?:[\da-f]{2}:){5}[\da-f]{2})$/i.exec(name)?.[1];
    if (router) for (const radio of members) routers.set(radio, router);
  }
  const routerOf = (radio: string): string => routers.get(radio) ?? radio;
  const nodes = new Map([...graph.nodes].map(([name, node]) => [routerOf(name), node]));
  const edges = graph.edges.map((edge) => ({ ...edge, from: routerOf(edge.from), to: routerOf(edge.to) }));
  return { ...graph, nodes, edges };
}

function build(source: Source, given: DotGraph): LabelledTopology {
  const { nodes, edges, directed } = withRadiosMerged(given);
  const graph = new GraphBuilder(source);
  const isAnnouncement = ({ to, attributes: { label = '' } }: Edge): boolean =>
    /^HNA$/i.test(label) || (/^TT$/i.test(label) && to.includes(':'));
  const routers = new Set(edges.flatMap((edge) => (isAnnouncement(edge) ? [edge.from] : [edge.from, edge.to])));
  const announced = new Set(edges.filter(isAnnouncement).map((edge) => edge.to));
  for (const [name, { line, label }] of nodes) {
    if (routers.has(name) || !announced.has(name)) graph.node(name, line, label === '\\N' ? undefined : label);
    else source.warn(line, 'left out a subnet or client that a router announces (HNA)', quote(name));
  }
  for (const edge of edges) {
    const { from, to, line, attributes } = edge;
    if (isAnnouncement(edge)) {
      if (routers.has(to)) source.warn(line, 'left out an HNA edge to a router', quote(to));
      continue;
    }
    if (attributes.style?.includes('invis')) source.warn(line, 'kept a link that is drawn invisible');
    if (attributes.label === 'INFINITE') source.warn(line, 'kept a link whose OLSR cost is INFINITE');
    graph.link(from, to, line, directed && attributes.dir !== 'both' && attributes.dir !== 'none');
  }
  return graph.finish();
}

class DotParser {
  readonly tokens: DotTokens;
  /** Subgraphs multiply: two of 1,000 nodes make a million edges. */
  private items = 0;

  constructor(private readonly source: Source) {
    this.tokens = new DotTokens(source);
  }

  readGraph(): DotGraph {
    const { tokens } = this;
    tokens.accept('strict');
    const directed = tokens.accept('digraph') !== undefined;
    if (!directed) tokens.expect('graph', '"graph" or "digraph"');
    if (tokens.next.kind === 'id') this.id();
    const graph: DotGraph = { directed, nodes: new Map(), edges: [], subgraphs: new Map() };
    this.block(graph, {}, new Set(), 1);
    tokens.accept(';');
    return graph;
  }

  private block(graph: DotGraph, inherited: Attributes, members: Set<string>, depth: number): void {
    const { tokens } = this;
    this.source.limit('nesting', depth, tokens.expect('{').line);
    let defaults = inherited;
    while (!tokens.accept('}')) {
      if (tokens.accept(';')) continue;
      if (tokens.accept('edge')) defaults = { ...defaults, ...this.attributes() };
      else if (tokens.accept('node') || tokens.accept('graph')) this.attributes();
      else for (const name of this.statement(graph, defaults, depth).flat()) members.add(name);
    }
  }

  /** Reads a setting, a node or a chain of edges, and returns the nodes at each stop. */
  private statement(graph: DotGraph, defaults: Attributes, depth: number): string[][] {
    const { tokens } = this;
    const { line } = tokens.next;
    const first = tokens.next.kind === 'id' ? this.id() : undefined;
    if (first !== undefined && tokens.accept('=')) {
      this.id();
      return [];
    }
    const stops = [this.stop(graph, defaults, depth, line, first)];
    while (tokens.accept('--') || tokens.accept('->')) stops.push(this.stop(graph, defaults, depth, line));
    const attributes = this.attributes();
    if (stops.length === 1 && first !== undefined && attributes.label !== undefined) {
      for (const name of stops[0]!) graph.nodes.get(name)!.label = attributes.label;
    }
    const merged = { ...defaults, ...attributes };
    for (const [at, heads] of stops.slice(1).entries()) {
      this.spend(heads.length * stops[at]!.length, line);
      for (const from of stops[at]!) for (const to of heads) graph.edges.push({ from, to, line, attributes: merged });
    }
    return stops;
  }

  private stop(graph: DotGraph, defaults: Attributes, depth: number, line: number, first?: string): string[] {
    const { tokens } = this;
    if (first === undefined && (tokens.accept('subgraph') || tokens.next.kind === '{')) {
      const name = tokens.next.kind === 'id' ? this.id() : undefined;
      const members = (name !== undefined && graph.subgraphs.get(name)) || new Set<string>();
      if (name !== undefined) graph.subgraphs.set(name, members);
      this.block(graph, defaults, members, depth + 1);
      this.spend(members.size, line);
      return [...members];
    }
    const names: string[] = [];
    do {
      const name = names.length === 0 && first !== undefined ? first : this.id();
      // A port says where on its node an edge is drawn.
      while (tokens.accept(':')) this.id();
      if (!graph.nodes.has(name)) graph.nodes.set(name, { line });
      this.source.limit('nodes', graph.nodes.size, line);
      names.push(name);
    } while (tokens.accept(','));
    return names;
  }

  private spend(items: number, line: number): void {
    this.items += items;
    this.source.limit('items', this.items, line);
  }

  private attributes(): Attributes {
    const { tokens } = this;
    const attributes: Attributes = {};
    while (tokens.accept('[')) {
      while (!tokens.accept(']')) {
        const key = this.id().toLowerCase();
        const value = tokens.accept('=') ? this.id() : 'true';
        if (key === 'label' || key === 'dir' || key === 'style') attributes[key] = value;
        if (!tokens.accept(',')) tokens.accept(';');
      }
    }
    return attributes;
  }

  private id(): string {
    let { text } = this.tokens.expect('id', 'a name');
    while (this.tokens.accept('+')) text += this.tokens.expect('id', 'a name').text;
    return text;
  }
}
