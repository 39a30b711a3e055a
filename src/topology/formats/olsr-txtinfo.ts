import { GraphBuilder, type Graphs, oneGraph } from '../builder.js';
import { quote, type Source } from '../source.js';
import { linesOf } from './records.js';
import type { Row } from './rows.js';

const isAddress = (cell = ''): boolean =>
  /^(?:\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{0,4}(?::[\da-f.]{0,15}){2,7})$/i.test(cell);

/** The rows of each table that start with an address, by the table's name in lower case. */
function tablesOf(source: Source): Map<string, Row[]> {
  const tables = new Map<string, Row[]>();
  let name = '';
  for (const { line, text } of linesOf(source)) {
    const title = /^"?table:[\s,;|]*(\w+)/i.exec(text)?.[1] ?? (/^"?dest\. IP/i.test(text) ? 'topology' : undefined);
    const cells = text
      .toLowerCase()
      .split(/[\s,;|"]+/)
      .filter(Boolean);
    if (title) name = title.toLowerCase();
    if (!tables.has(name)) tables.set(name, []);
    if (isAddress(cells[0])) tables.get(name)!.push({ line, cells });
    else if (name === 'topology' && /^\d[\d.]*$/.test(cells[0] ?? ''))
      source.fail(line, `${quote(text)} is not a link. Is the line cut off?`);
  }
  return tables;
}

/** What the txtinfo plugin of olsrd prints. A router's further addresses (MID) stand for its main one. */
export function readOlsrTxtinfo(source: Source): Graphs {
  const tables = tablesOf(source);
  const aliases = new Map(
    (tables.get('mid') ?? []).flatMap(({ cells: [main, ...others] }) =>
      others.filter(isAddress).map((other) => [other, main!] as const),
    ),
  );
  const isWhole = Boolean(tables.get('topology')?.length);
  const rows = tables.get(isWhole ? 'topology' : 'links') ?? [];
  if (rows.length === 0) source.fail(undefined, 'this output of olsrd has no links. Ask it for /topology');
  if (!isWhole) source.warn(undefined, "there is no table Topology, so these are only one router's own links");
  const graph = new GraphBuilder(source);
  for (const { line, cells } of rows) {
    const [to = '', from = ''] = cells;
    if (!isAddress(from) || cells.length < 3)
      source.fail(line, 'a link needs two addresses and a cost. Is it cut off?');
    if (cells.includes('infinite')) source.warn(line, 'kept a link whose OLSR cost is INFINITE');
    graph.link(aliases.get(from) ?? from, aliases.get(to) ?? to, line, isWhole);
  }
  return oneGraph('olsr-txtinfo', graph.finish());
}
