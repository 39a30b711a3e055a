// JSON from mesh routing daemons, which list each router with its neighbours.
import { GraphBuilder, type Graphs, oneGraph } from '../builder.js';
import type { Source } from '../source.js';
import type { Json } from './json-tree.js';

const listIn = (item: Json, key: string): Json[] => {
  const value = item.get(key);
  return value?.type === 'array' ? value.items(key) : value ? [value] : [];
};

/** batadv-vis nests the records of each router, or prints each on a line. All radios of a router are one node. */
function readBatman(source: Source, records: readonly Json[]): Graphs {
  const graph = new GraphBuilder(source);
  const routers = new Map<string, string>();
  for (const record of records) {
    const primary = record.get('primary', 'of')?.name().toLowerCase();
    if (primary === undefined) continue;
    graph.node(primary, record.line);
    for (const radio of listIn(record, 'secondary')) routers.set(radio.name().toLowerCase(), primary);
  }
  const routerOf = (radio: Json): string => routers.get(radio.name().toLowerCase()) ?? radio.name().toLowerCase();
  for (const record of records) {
    for (const link of record.get('neighbor') ? [record] : listIn(record, 'neighbors')) {
      const from = link.get('router') ?? record.get('primary') ?? link.fail('this link has no "router"');
      const to = link.get('neighbor') ?? link.fail('this link has no "neighbor"');
      graph.linkDeclared(routerOf(from), routerOf(to), link.line, true);
    }
  }
  return oneGraph('batman-adv', graph.finish());
}

const NEIGHBOURS = ['links', 'neighbors', 'neighbours'];
const idOf = (item: Json): Json | undefined => (item.type === 'object' ? item.get('name', 'id', 'node') : item);

function readBmx(source: Source, routers: readonly Json[]): Graphs {
  const graph = new GraphBuilder(source);
  const nameOf = (item: Json): string => (idOf(item) ?? item.fail('this router has no "name"')).name();
  for (const router of routers) graph.declare(nameOf(router), router.line);
  for (const router of routers) {
    for (const link of router.get(...NEIGHBOURS)?.items('the links') ?? [])
      graph.linkDeclared(nameOf(router), nameOf(link), link.line, true);
  }
  return oneGraph('bmx6', graph.finish());
}

/** The graph, if this is from batman-adv or BMX6. */
export function readMeshJson(source: Source, root: Json): Graphs | undefined {
  const list = root.get('vis', 'topology') ?? root;
  const items = list.type === 'array' ? list.items('the routers') : [];
  const [first] = items;
  if (first?.get('primary') || (first?.get('router') && first.get('neighbor', 'gateway')))
    return readBatman(source, items);
  const isRouter = (item: Json): boolean =>
    item.get(...NEIGHBOURS)?.type === 'array' && idOf(item) !== undefined && !item.get('nodes');
  return items.some(isRouter) ? readBmx(source, items) : undefined;
}
