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

/** Graphviz's language, and what OLSR's dot_draw plugin and batman-adv write in it. */
export function readDot(source: Source): Graphs {
  const tokens = new DotTokens(source);
  const graphs: DotGraph[] = [];
  while (tokens.next.kind !== 'end') graphs.push(new DotGraph(source, tokens, graphs.at(-1)?.items ?? 0));
  return { format: 'dot', count: graphs.length, build: (index) => build(source, graphs[index]!) };
}

/** batman-adv draws a router as a cluster of its radios, named after the first one's address. */
function withRadiosMerged(graph: DotGraph): Pick<DotGraph, 'nodes' | 'edges'> {
  const routers = new Map<string, string>();
  for (const [name, members] of graph.subgraphs) {
    const router = /^cluster_((?:[\da-f]{2}:){5}[\da-f]{2})$/i.exec(name)?.[1];
    if (router) for (const radio of members) routers.set(radio, router);
  }
  const routerOf = (radio: string): string => routers.get(radio) ?? radio;
  const nodes = new Map([...graph.nodes].map(([name, node]) => [routerOf(name), node]));
  const edges = graph.edges.map((edge) => ({ ...edge, from: routerOf(edge.from), to: routerOf(edge.to) }));
  return { nodes, edges };
}

function build(source: Source, given: DotGraph): LabelledTopology {
  const { nodes, edges } = withRadiosMerged(given);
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
    graph.link(from, to, line, given.directed && attributes.dir !== 'both' && attributes.dir !== 'none');
  }
  return graph.finish();
}

/** Reads the next graph of a file. */
class DotGraph {
  readonly directed: boolean;
  readonly nodes = new Map<string, { line: number; label?: string | undefined }>();
  readonly edges: Edge[] = [];
  readonly subgraphs = new Map<string, Set<string>>();

  constructor(
    private readonly source: Source,
    private readonly tokens: DotTokens,
    /** Of the whole file so far. Subgraphs multiply: two of 1,000 nodes make a million edges. */
    public items: number,
  ) {
    tokens.accept('strict');
    this.directed = tokens.accept('digraph') !== undefined;
    if (!this.directed) tokens.expect('graph', '"graph" or "digraph"');
    if (tokens.next.kind === 'id') this.id();
    this.block({}, new Set(), 1);
    tokens.accept(';');
  }

  private block(inherited: Attributes, members: Set<string>, depth: number): void {
    const { tokens } = this;
    this.source.limit('nesting', depth, tokens.expect('{').line);
    let defaults = inherited;
    while (!tokens.accept('}')) {
      if (tokens.accept(';')) continue;
      if (tokens.accept('edge')) defaults = { ...defaults, ...this.attributes() };
      else if (tokens.accept('node') || tokens.accept('graph')) this.attributes();
      else for (const name of this.statement(defaults, depth).flat()) members.add(name);
    }
  }

  /** Reads a setting, a node or a chain of edges, and returns the nodes at each stop. */
  private statement(defaults: Attributes, depth: number): string[][] {
    const { tokens } = this;
    const { line } = tokens.next;
    const first = tokens.next.kind === 'id' ? this.id() : undefined;
    if (first !== undefined && tokens.accept('=')) {
      this.id();
      return [];
    }
    const stops = [this.stop(defaults, depth, line, first)];
    while (tokens.accept('--') || tokens.accept('->')) stops.push(this.stop(defaults, depth, line));
    const attributes = this.attributes();
    if (stops.length === 1 && first !== undefined && attributes.label !== undefined) {
      for (const name of stops[0]!) this.nodes.get(name)!.label = attributes.label;
    }
    const merged = { ...defaults, ...attributes };
    for (const [at, heads] of stops.slice(1).entries()) {
      this.spend(heads.length * stops[at]!.length, line);
      for (const from of stops[at]!) for (const to of heads) this.edges.push({ from, to, line, attributes: merged });
    }
    return stops;
  }

  private stop(defaults: Attributes, depth: number, line: number, first?: string): string[] {
    const { tokens } = this;
    if (first === undefined && (tokens.accept('subgraph') || tokens.next.kind === '{')) {
      const name = tokens.next.kind === 'id' ? this.id() : undefined;
      const members = (name !== undefined && this.subgraphs.get(name)) || new Set<string>();
      if (name !== undefined) this.subgraphs.set(name, members);
      this.block(defaults, members, depth + 1);
      this.spend(members.size, line);
      return [...members];
    }
    const names: string[] = [];
    do {
      const name = names.length === 0 && first !== undefined ? first : this.id();
      // A port says where on its node an edge is drawn.
      while (tokens.accept(':')) this.id();
      if (!this.nodes.has(name)) this.nodes.set(name, { line });
      this.source.limit('nodes', this.nodes.size, line);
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
