import { compareLinks, type Link, type Topology } from './graph.js';
import { LIMITS, quote, type Source } from './source.js';

export interface LabelledTopology extends Topology {
  /** What the file calls each node beside its id, if it labels any. */
  readonly labels?: readonly (string | null)[];
}

/** What a reader finds. Only the chosen graph is built, so only its warnings are given. */
export interface Graphs {
  readonly format: string;
  readonly count: number;
  build(index: number): LabelledTopology;
}

export function oneGraph(format: string, graph: LabelledTopology): Graphs {
  return { format, count: 1, build: () => graph };
}

/** Makes a simple undirected graph of what a file lists, and warns of all that this changes. */
export class GraphBuilder {
  private readonly indices = new Map<string, number>();
  private readonly labels = new Map<string, string>();
  /** For each link, its first line and the directions given: 1 for low to high, 2 for high to low. */
  private readonly links = new Map<number, { line: number | undefined; ways: number }>();
  private readonly groups = new Set<string>();
  private mentions = 0;

  constructor(private readonly source: Source) {}

  has(name: string): boolean {
    return this.indices.has(name.normalize());
  }

  /** Names that differ only in their Unicode form are one node. */
  node(given: string, line: number | undefined, label?: string): number {
    const { source, indices } = this;
    const name = given.normalize();
    if (!indices.has(name)) {
      source.checkName(name, line);
      indices.set(name, indices.size);
      source.limit('nodes', indices.size, line);
    }
    if (label && label !== name) this.labels.set(name, label);
    return indices.get(name)!;
  }

  /** For formats that list each node once. */
  declare(name: string, line: number | undefined, label?: string): void {
    if (this.has(name)) this.source.fail(line, `two nodes have the id ${quote(name)}`);
    this.node(name, line, label);
  }

  /** For formats in which an entry among the nodes may only hold others. */
  group(name: string, line: number): void {
    this.groups.add(name);
    this.source.warn(line, 'read the members of a group, which is itself no node', quote(name));
  }

  link(from: string, to: string, line: number | undefined, directed = false): void {
    const a = this.node(from, line);
    const b = this.node(to, line);
    this.source.limit('items', ++this.mentions, line);
    if (a === b) {
      this.source.warn(line, 'left out a link from a node to itself', quote(from));
      return;
    }
    const key = Math.min(a, b) * LIMITS.nodes + Math.max(a, b);
    const ways = directed ? (a < b ? 1 : 2) : 3;
    const known = this.links.get(key);
    if (!known) {
      this.links.set(key, { line, ways });
      this.source.limit('links', this.links.size, line);
      return;
    }
    if (known.ways & ways) this.source.warn(line, 'counted a repeated link once', `${quote(from)} to ${quote(to)}`);
    known.ways |= ways;
  }

  /** For formats in which a link should name declared nodes. */
  linkDeclared(from: string, to: string, line: number | undefined, directed: boolean): void {
    for (const name of [from, to]) {
      if (this.groups.has(name))
        this.source.fail(line, `a link ends at the group ${quote(name)}. Link one of its members`);
      if (!this.has(name)) this.source.warn(line, 'added a node that only links name', quote(name));
      this.node(name, line);
    }
    this.link(from, to, line, directed);
  }

  finish(): LabelledTopology {
    const { source } = this;
    const names = [...this.indices.keys()];
    if (names.length === 0) source.fail(undefined, 'the graph has no nodes');
    const links: Link[] = [];
    for (const [key, { line, ways }] of this.links) {
      const link: Link = [Math.floor(key / LIMITS.nodes), key % LIMITS.nodes];
      links.push(link);
      if (ways === 3) continue;
      const ends = (ways === 1 ? link : link.toReversed()).map((end) => quote(names[end]!));
      source.warn(line, 'took a one-way link as two-way', ends.join(' to '));
    }
    const graph = { nodes: names, links: links.sort(compareLinks) };
    return this.labels.size === 0 ? graph : { ...graph, labels: names.map((name) => this.labels.get(name) ?? null) };
  }
}
