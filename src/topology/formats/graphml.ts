import type { XmlElement } from '@rgrove/parse-xml';
import { GraphBuilder, type Graphs, type LabelledTopology } from '../builder.js';
import { quote, type Source } from '../source.js';
import { childrenOf, lineOf, nameOf } from './xml-tree.js';

/** GraphML, and Gephi's GEXF, which has the same shape. */
export function readGraphml(source: Source, root: XmlElement): Graphs {
  const format = nameOf(root);
  const labelKeys = new Set<string | undefined>();
  for (const { attributes } of childrenOf(root, 'key')) {
    if (/^(label|name)$/i.test(attributes['attr.name'] ?? '')) labelKeys.add(attributes.id);
  }
  const stray = childrenOf(root).find((child) => /^(?:node|edge)s?$/.test(nameOf(child)));
  if (stray) source.fail(lineOf(source, stray), `<${stray.name}> is outside <graph>`);
  const graphs = childrenOf(root, 'graph');
  return { format, count: graphs.length, build: (index) => build(source, graphs[index]!, labelKeys) };
}

function labelOf(node: XmlElement, labelKeys: ReadonlySet<string | undefined>): string | undefined {
  const data = childrenOf(node, 'data');
  const plain = data.find((item) => labelKeys.has(item.attributes.key));
  const drawn = data.flatMap((item) => childrenOf(item)).flatMap((shape) => childrenOf(shape, 'nodelabel'));
  return node.attributes.label ?? (plain ?? drawn[0])?.text.trim();
}

function build(source: Source, top: XmlElement, labelKeys: ReadonlySet<string | undefined>): LabelledTopology {
  const graph = new GraphBuilder(source);
  const edges: Parameters<GraphBuilder['linkDeclared']>[] = [];
  const need = (element: XmlElement, attribute: string): string =>
    element.attributes[attribute] ?? source.fail(lineOf(source, element), `<${element.name}> has no ${attribute}`);

  const visit = (parent: XmlElement, inherited: boolean): void => {
    const kind = parent.attributes.edgedefault ?? parent.attributes.defaultedgetype;
    const directed = kind === undefined ? inherited : kind === 'directed';
    for (const element of childrenOf(parent)) {
      const line = lineOf(source, element);
      const name = nameOf(element);
      if (name === 'nodes' || name === 'edges' || name === 'graph') visit(element, directed);
      else if (name === 'hyperedge') source.fail(line, 'a hyperedge is not a link between two nodes');
      else if (name === 'locator') source.fail(line, 'this graph is kept in another file, which is not followed');
      else if (name === 'edge') {
        const own = element.attributes.directed ?? element.attributes.type;
        const oneWay = own === undefined ? directed : ['true', '1', 'directed'].includes(own);
        edges.push([need(element, 'source'), need(element, 'target'), line, oneWay]);
      } else if (name === 'node') {
        const id = need(element, 'id');
        if (childrenOf(element, 'graph').length + childrenOf(element, 'nodes').length === 0) {
          graph.declare(id, line, labelOf(element, labelKeys));
          continue;
        }
        graph.group(id, line);
        visit(element, directed);
      } else if (!['data', 'desc', 'attributes'].includes(name)) {
        source.warn(line, 'skipped an unknown element', quote(element.name));
      }
    }
  };
  if (top.attributes.mode === 'dynamic') source.warn(lineOf(source, top), 'took the links of all times together');
  visit(top, false);
  for (const edge of edges) graph.linkDeclared(...edge);
  return graph.finish();
}
