import { GraphBuilder, type Graphs, type LabelledTopology } from '../builder.js';
import { isPositionHeader } from '../movement/position-table.js';
import type { Places } from '../movement/tracks.js';
import { isNumber, plural, quote, type Source } from '../source.js';
import { isJsonLines, Json } from './json-tree.js';
import { readMeshJson } from './mesh-json.js';
import type { Row } from './rows.js';
import { readRows } from './table.js';

/** NetJSON, node-link JSON in its dialects, an object of neighbour lists, or rows of links or of a matrix. */
export function readJson(source: Source): Graphs | Places {
  const root = Json.parse(source);
  const mesh = readMeshJson(source, root);
  if (mesh) return mesh;
  const items = root.type === 'array' ? root.items('the file') : [];
  const rows = items[0]?.type === 'array' ? rowsOf(root) : (matrixOf(root) ?? columnsOf(root) ?? positionsOf(root));
  if (rows) return readRows(source, rows);
  const listed = root.get('collection', 'graphs');
  const graphs = listed?.type === 'array' ? listed.items('graphs') : items[0]?.get('nodes') ? items : [root];
  return { format: formatOf(source, root), count: graphs.length, build: (index) => build(source, graphs[index]!) };
}

function formatOf(source: Source, root: Json): string {
  if (/^Network(Graph|Collection)$/.test(String(root.get('type')?.value))) return 'netjson';
  if (isJsonLines(source.text)) return 'json-lines';
  return /"node_id"/i.test(source.text) && root.get('batadv', 'timestamp') ? 'meshviewer' : 'node-link';
}

/** Records such as `{ "id": 1, "x": 10, "y": 20 }`, with no link among them, as a table. */
function positionsOf(root: Json): Row[] | undefined {
  const list = root.get('links', 'edges', 'adjacency') ? undefined : (root.get('nodes', 'positions') ?? root);
  const records = list?.type === 'array' ? list.items('the nodes') : [];
  if (records.length === 0 || records.some((record) => record.get(...FROM, ...TO))) return undefined;
  const keys = records[0]!
    .entries()
    .slice(0, 50)
    .map(([key]) => key);
  const cell = (value?: Json): string => (value?.type === 'string' || value?.type === 'number' ? value.name() : '');
  const rows = records.map((record) => {
    const values = new Map(record.entries());
    return { line: record.line, cells: keys.map((key) => cell(values.get(key))) };
  });
  const table = [{ line: records[0]!.line, cells: keys }, ...rows];
  return isPositionHeader(table, 0) ? table : undefined;
}

function rowsOf(table: Json): Row[] {
  const cell = (value: Json): string =>
    value.type === 'object' ? '{}' : value.type === 'boolean' ? String(value.value) : value.name();
  return table.items('the rows').map((row) => {
    const cells = row.items('each row').map(cell);
    return cells.length > 0 ? { line: row.line, cells } : row.fail('this row is empty');
  });
}

/** A square of numbers under a key, perhaps beside the names of its nodes. */
function matrixOf(root: Json): Row[] | undefined {
  const matrix = root.get('matrix', 'adjacency_matrix', 'adjacencymatrix', 'adjacency', 'adj');
  if (matrix?.type !== 'array' || root.get('links', 'edges')) return undefined;
  const lists = matrix.items('the matrix');
  const isFull = (row: Json): boolean =>
    row.type === 'array' &&
    row.items('each row').filter(({ type }) => /number|boolean/.test(type)).length === lists.length;
  if (lists.length < 2 || !isFull(lists[0]!)) return undefined;
  const rows = rowsOf(matrix);
  const nodes = root.get('nodes', 'labels', 'names');
  const names = nodes?.items('the nodes').map((node, at) => nodeOf(node, at).id) ?? Object.keys(rows);
  if (names.length !== rows.length)
    matrix.fail(`the matrix has ${rows.length} rows for ${plural(names.length, 'node')}`);
  const named = rows.map(({ line, cells }, at) => ({ line, cells: [names[at]!, ...cells] }));
  return [{ line: matrix.line, cells: ['', ...names] }, ...named];
}

/** A table by columns: `{ "source": [...], "target": [...] }`. */
function columnsOf(root: Json): Row[] | undefined {
  const [from, to] = [root.get(...FROM), root.get(...TO)];
  if (from?.type !== 'array' || to?.type !== 'array') return undefined;
  const [sources, targets] = [from.items('the sources'), to.items('the targets')];
  // In neighbour lists of nodes that have these names, the keys occur as neighbours.
  if ([...sources, ...targets].some(({ value }) => [...FROM, ...TO].includes(String(value)))) return undefined;
  if (sources.length !== targets.length) to.fail('the lists of sources and targets differ in length');
  const rows = sources.map((end, at) => ({ line: end.line, cells: [end.name(), targets[at]!.name()] }));
  return [{ line: from.line, cells: ['source', 'target'] }, ...rows];
}

interface Parts {
  readonly nodes: { id: string; typed: boolean; node: Json }[];
  readonly links: Json[];
}

const ID = ['id', 'key', 'node_id', 'name'];
const FROM = ['source', 'from', 'src', 'lasthopip', 'tail'];
const TO = ['target', 'to', 'dst', 'destination', 'destinationip', 'head'];

/** Cytoscape wraps the fields of each node and link. */
function unwrap(item: Json): Json {
  return item.get('id', 'key', ...FROM) ? item : (item.get('data') ?? item);
}

function partsOf(graph: Json): Parts | undefined {
  if (graph.type === 'array') {
    const all = graph.items('the graph').map(unwrap);
    const isLink = (item: Json): boolean => item.get(...FROM, ...TO) !== undefined;
    if (!all.some(isLink)) graph.fail('this list has no link with a "source" and a "target"');
    return { nodes: all.filter((item) => !isLink(item)).map(nodeOf), links: all.filter(isLink) };
  }
  // Beside olsrd's "topology", "links" holds only the router's own.
  const olsr = graph.get('topology');
  if (olsr?.type === 'array' && olsr.items('"topology"')[0]?.get('lasthopip')) return partsOf(olsr);
  // Graphviz lists subgraphs before the nodes, and its links count both.
  const subgraphs = graph.get('_subgraph_cnt');
  if (subgraphs && subgraphs.value !== 0) subgraphs.fail('Graphviz JSON with subgraphs is not read. Give the DOT file');
  const nodes = graph.get('nodes', 'vertices', 'objects');
  const [links, second] = ['links', 'edges'].flatMap((key) => graph.get(key) ?? []);
  if (second) second.fail('the graph has both "links" and "edges". Keep one');
  if (!nodes && !links) {
    const inner = graph.get('elements', 'graph', 'topology', 'network', 'data', 'batadv');
    return inner && partsOf(inner);
  }
  if (!links && !graph.get('adjacency')) graph.fail('the graph has "nodes", but no "links" or "edges"');
  const keyed =
    nodes?.type === 'object' ? nodes.entries().map(([id, node]) => ({ id, typed: false, node })) : undefined;
  return {
    nodes: keyed ?? nodes?.items('"nodes"').map(unwrap).map(nodeOf) ?? [],
    links: links?.items('the links').map(unwrap) ?? [],
  };
}

function nodeOf(node: Json, at: number): Parts['nodes'][number] {
  const id = node.type === 'object' ? node.get(...ID) : node;
  return { id: id?.name() ?? String(at), typed: id === undefined || id.type === 'number', node };
}

function endsOf(link: Json): Json[] {
  const ends = link.type === 'array' ? link.items('a link') : [link.get(...FROM), link.get(...TO)];
  // D3 replaces each end by its node.
  return ['source', 'target'].map((end, at) => ends[at]?.get('id') ?? ends[at] ?? link.fail(`this link has no ${end}`));
}

function build(source: Source, json: Json): LabelledTopology {
  const parts = partsOf(json);
  if (!parts) return neighbourObject(source, json);
  const { nodes, links } = parts;
  const graph = new GraphBuilder(source);
  for (const { id, node } of nodes) {
    const label = node.get('label', 'name', 'hostname') ?? node.get('attributes')?.get('label');
    graph.declare(id, node.line, label?.type === 'string' ? label.name() : undefined);
  }
  const aliases = aliasesOf(nodes, graph);
  const ends = links.map(endsOf);
  const all = ends.flat();
  const byPosition =
    !nodes.some((node) => node.typed) &&
    all.every((end) => end.type === 'number' && nodes[end.value as number]) &&
    // D3 and Graphviz count positions even when the names look like numbers.
    (all.some((end) => !graph.has(end.name())) ||
      (all.length > 0 && nodes.every(({ node }) => node.get('name') && !node.get('id', 'key', 'node_id'))));
  const nameless = nodes.find(({ node, typed }) => typed && node.type === 'object' && !node.get(...ID));
  if (nameless && all.some((end) => !graph.has(end.name())))
    nameless.node.fail('this node has no "id" for links to name');
  if (byPosition) source.warn(links[0]!.line, 'took the numbers in links as positions in the list of nodes, from 0');
  const nameOf = (end: Json): string =>
    byPosition ? nodes[end.value as number]!.id : (aliases.get(end.name()) ?? end.name());
  const directed = json.get('directed')?.value === true;
  for (const [from, to] of ends) {
    if (nodes.length === 0) graph.link(nameOf(from!), nameOf(to!), from!.line, directed);
    else graph.linkDeclared(nameOf(from!), nameOf(to!), from!.line, directed);
  }
  for (const [at, list] of (json.get('adjacency')?.items('"adjacency"') ?? []).entries()) {
    const from = nodes[at] ?? list.fail('"adjacency" is longer than "nodes"');
    for (const to of list.items('each adjacency'))
      graph.linkDeclared(from.id, (to.get('id') ?? to).name(), to.line, true);
  }
  return graph.finish();
}

/** In NetJSON, a link may name any of a node's addresses. */
function aliasesOf(nodes: Parts['nodes'], graph: GraphBuilder): Map<string, string> {
  const aliases = new Map<string, string>();
  for (const { id, node } of nodes) {
    for (const address of node.get('local_addresses')?.items('"local_addresses"') ?? []) {
      const name = address.name();
      // A node's own id outranks another's alias.
      if (graph.has(name)) continue;
      if ((aliases.get(name) ?? id) !== id) address.fail(`two nodes have the address ${quote(name)}`);
      aliases.set(name, id);
    }
  }
  return aliases;
}

/** `{ "S": ["A"], "A": ["S", "D"] }`, or NetworkX's dictionary of dictionaries. */
function neighbourObject(source: Source, json: Json): LabelledTopology {
  const entries = json.entries();
  const keys = new Set(entries.map(([name]) => name));
  const isNeighbour = ([name, data]: [string, Json]): boolean =>
    data.type === 'object' || (data.type === 'number' && keys.has(name));
  const isList = (value: Json): boolean =>
    value.type === 'array' || (value.type === 'object' && value.entries().every(isNeighbour));
  const nameOf = (to: Json): string => {
    if (to.type === 'number' && !keys.has(to.name()) && !isNumber(entries[0]![0])) {
      to.fail('expected the name of a neighbour, but found a number. Positions and rows of a matrix are not read so');
    }
    // A pair is a node of a grid, or a neighbour and a weight.
    const first = to.type === 'array' && !keys.has(to.name()) ? to.items('a neighbour')[0] : undefined;
    if (!first) return to.name();
    source.warn(to.line, 'used only the first value of a neighbour', quote(to.name()));
    return first.name();
  };
  if (entries.length === 0 || !entries.every(([, value]) => isList(value))) {
    json.fail('this JSON is not a graph: expected "nodes" and "links"');
  }
  const graph = new GraphBuilder(source);
  for (const [name, list] of entries) graph.declare(name, list.line);
  for (const [name, list] of entries) {
    const others = list.type === 'array' ? list.items(name).map(nameOf) : list.entries().map(([to]) => to);
    for (const other of others) graph.linkDeclared(name, other, list.line, true);
  }
  return graph.finish();
}
