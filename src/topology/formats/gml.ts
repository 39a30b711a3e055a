import { decodeXML } from 'entities/decode';
import { GraphBuilder, type Graphs, type LabelledTopology } from '../builder.js';
import { quote, type Source } from '../source.js';

interface Entry {
  readonly key: string;
  readonly line: number;
  readonly value: string | Entry[];
}

export function readGml(source: Source): Graphs {
  const entries = parse(source);
  const stray = entries.find(({ key, value }) => (key === 'node' || key === 'edge') && typeof value !== 'string');
  if (stray) source.fail(stray.line, `this ${stray.key} is outside the graph. Is there a "]" too many above it?`);
  const graphs = lists(source, entries, 'graph');
  return { format: 'gml', count: graphs.length, build: (index) => build(source, graphs[index]!.value) };
}

function parse(source: Source): Entry[] {
  const open: Entry[][] = [[]];
  let key: string | undefined;
  let items = 0;
  for (const { 0: token, index } of source.text.matchAll(/#[^\n]*|"[^"]*"?|[[\]]|[^\s"[\]]+/g)) {
    if (token[0] === '#') continue;
    const line = source.lineAt(index);
    source.limit('items', ++items, line);
    if (key === undefined) {
      if (token === ']' && open.length > 1) open.pop();
      else if (/^[a-z_][\w.-]*$/i.test(token)) key = token.toLowerCase();
      else source.fail(line, `expected a GML key, but found ${quote(token)}`);
      continue;
    }
    if (token === ']') source.fail(line, `${quote(key)} has no value`);
    if (token[0] === '"' && !token.slice(1).endsWith('"')) source.fail(line, 'this quote is never closed');
    const value = token === '[' ? [] : token[0] === '"' ? decodeXML(token.slice(1, -1)) : token;
    open.at(-1)!.push({ key, line, value });
    if (typeof value !== 'string') source.limit('nesting', open.push(value) - 1, line);
    key = undefined;
  }
  if (open.length > 1 || key !== undefined) source.fail(source.lastLine(), 'the file ends too soon. Is it cut off?');
  return open[0]!;
}

function lists(source: Source, entries: Entry[], wanted: string): { line: number; value: Entry[] }[] {
  return entries
    .filter(({ key }) => key === wanted)
    .map(({ line, value }) =>
      typeof value === 'string' ? source.fail(line, `expected "[" after ${wanted}`) : { line, value },
    );
}

function field(entries: Entry[], wanted: string): string | undefined {
  const value = entries.find(({ key }) => key === wanted)?.value;
  return typeof value === 'string' ? value : undefined;
}

function need(source: Source, { line, value }: { line: number; value: Entry[] }, what: string, wanted: string): string {
  const second = value.filter(({ key }) => key === wanted)[1];
  if (second) source.fail(second.line, `this ${what} has more than one ${wanted}`);
  return field(value, wanted) ?? source.fail(line, `this ${what} has no ${wanted}`);
}

function build(source: Source, entries: Entry[]): LabelledTopology {
  const graph = new GraphBuilder(source);
  for (const node of lists(source, entries, 'node')) {
    const { line, value } = node;
    const id = need(source, node, 'node', 'id');
    if (field(value, 'isgroup') === '1') graph.group(id, line);
    else graph.declare(id, line, field(value, 'label') ?? field(value, 'name'));
  }
  const directed = field(entries, 'directed') === '1';
  for (const edge of lists(source, entries, 'edge')) {
    const [from, to] = [need(source, edge, 'edge', 'source'), need(source, edge, 'edge', 'target')];
    graph.linkDeclared(from, to, edge.line, directed);
  }
  return graph.finish();
}
