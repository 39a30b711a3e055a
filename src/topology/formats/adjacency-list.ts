import { GraphBuilder, type LabelledTopology } from '../builder.js';
import type { Source } from '../source.js';
import type { Row } from './rows.js';

const ADVICE = 'Put a header such as "source target weight" above links, or write neighbours as "a: b c"';

function afterColon({ line, cells }: Row): Row | undefined {
  const [first = '', second] = cells;
  if (!first.endsWith(':') && second !== ':') return undefined;
  const others = cells.slice(second === ':' ? 2 : 1).flatMap((cell) => cell.split(','));
  // Python prints the neighbours in brackets.
  const bare = /^[[{].*[\]}]$/.test(others.join('')) ? others.map((cell) => cell.replace(/[[\]{}']/g, '')) : others;
  return { line, cells: [first.replace(/:$/, ''), ...bare.filter(Boolean)] };
}

/** "a:b,c" as "a: b,c". Names may hold colons too, so the first neighbours must have rows of their own. */
function withSpacedColons(rows: readonly Row[]): readonly Row[] {
  const fits = ({ cells }: Row): boolean => cells.every((cell, at) => cell.split(':').length === (at === 0 ? 2 : 1));
  if (!rows.every(fits)) return rows;
  const parts = rows.map(({ cells }) => cells[0]!.split(':') as [string, string]);
  const heads = new Set(parts.map(([head]) => head));
  if (!parts.some(([, first]) => heads.has(first))) return rows;
  return rows.map(({ line, cells }, at) => ({ line, cells: [parts[at]![0], ':', parts[at]![1], ...cells.slice(1)] }));
}

/** Without colons, "1 2 3" is a node with two neighbours or a link with a weight. The other rows must decide. */
function isBareList(source: Source, rows: readonly Row[]): boolean {
  const heads = new Set(rows.map(({ cells }) => cells[0]!));
  const open = rows.find(({ cells }) => !cells.every((cell) => heads.has(cell)));
  const isClosed = open === undefined;
  // NetworkX stamps the time on its adjacency lists, and not on its edge lists.
  if (/^# GMT /m.test(source.text)) {
    const causes = 'Is it cut off, in the multiline form, or are there spaces in names? GraphML avoids all three';
    return isClosed || source.fail(open.line, `this NetworkX adjacency list names a node that has no row. ${causes}`);
  }
  if (heads.size < rows.length || rows.some(({ cells }) => new Set(cells).size < cells.length)) return false;
  const wide = rows.filter(({ cells }) => cells.length > 2);
  if (wide.length === 0) return false;
  const isRagged = rows.some(({ cells }) => cells.length !== rows[0]!.cells.length);
  if (isClosed && isRagged) return true;
  const names = new Set(rows.flatMap(({ cells }) => cells.slice(0, 2)));
  const isCounted = [...names].every((name) => /^\d+$/.test(name));
  const mayBeNode = (cell: string): boolean => names.has(cell) || (isCounted ? /^\d+$/ : /^[a-z]/i).test(cell);
  if (isClosed || (isRagged && wide.every(({ cells }) => cells.every(mayBeNode)))) {
    source.fail(wide[0]!.line, `this may be a node with its neighbours, or a link with its weight. ${ADVICE}`);
  }
  return false;
}

/** Under a header such as "node,neighbours", each node with the names in its other cell or cells. */
export function neighbourRows(source: Source, header: Row, rows: readonly Row[]): Row[] | undefined {
  const at = header.cells.findIndex((cell) =>
    /^(?:neighbou?rs?|adjacen\w+|connect\w+|peers|links)(?:[ _](?:list|ids|nodes|to))?$/i.test(cell),
  );
  const own = header.cells.findIndex((cell) => /^(?:node|vertex|router|host|id|name|source)(?:[ _]?id)?$/i.test(cell));
  if (at < 0 || own < 0) return undefined;
  const heads = new Set(rows.map(({ cells }) => cells[own]));
  const namesIn = (cell: string): string[] =>
    heads.has(cell) ? [cell] : cell.replace(/[[\]{}']/g, '').split(/[,;|]/.test(cell) ? /[,;|]/ : ' ');
  const isLast = at === header.cells.length - 1;
  const lists = rows.map(({ line, cells }) => {
    const others = cells
      .slice(at, isLast ? undefined : at + 1)
      .flatMap(namesIn)
      .map((name) => name.trim());
    return { line, cells: [cells[own] || source.fail(line, 'this row names no node'), ...others.filter(Boolean)] };
  });
  // With one name in each row it is a list of links, or a count of them.
  const isList = lists.some(({ cells }) => cells.length > 2) && heads.size === rows.length;
  return isList || /^neighbou?rs$/i.test(header.cells[at]!) ? lists : undefined;
}

/** The graph, if each of these rows is a node followed by its neighbours. */
export function readAdjacencyList(
  source: Source,
  given: readonly Row[],
  isNamed = false,
): LabelledTopology | undefined {
  const marked = withSpacedColons(given).map(afterColon);
  const hasColons = marked[0] !== undefined;
  const rows = hasColons
    ? marked.map((row, at) => row ?? source.fail(given[at]!.line, 'expected a node, a colon and its neighbours'))
    : given.map((row) => (row.cells.includes('') ? { ...row, cells: row.cells.filter(Boolean) } : row));
  if (!hasColons && !isNamed && !isBareList(source, rows)) return undefined;
  const graph = new GraphBuilder(source);
  for (const { line, cells } of rows) graph.node(cells[0]!, line);
  // Lists give each link from one end or from both.
  const seen = new Set<string>();
  for (const { line, cells } of rows) {
    for (const other of cells.slice(1)) {
      if (!seen.has(`${other}\n${cells[0]}`)) graph.link(cells[0]!, other, line);
      seen.add(`${cells[0]}\n${other}`);
    }
  }
  return graph.finish();
}
