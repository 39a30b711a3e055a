import { type Graphs, oneGraph } from '../builder.js';
import { isBonnMotion, readBonnMotion } from '../movement/bonnmotion.js';
import { isPositionHeader, readPositions } from '../movement/position-table.js';
import type { Places } from '../movement/tracks.js';
import { quote, type Source } from '../source.js';
import { neighbourRows, readAdjacencyList } from './adjacency-list.js';
import { doubtLinks } from './doubts.js';
import { asPairs, headerColumns, readEdgeList, withoutArrow } from './edge-list.js';
import { isTotal, withoutFooter } from './footer.js';
import { readInline } from './inline.js';
import { isBinary, isEntry, isMatrixShaped, readMatrix, withFullRows } from './matrix.js';
import { isNumeric, quoteRow, type Row, splitRows } from './rows.js';

const MAX_TITLE_ROWS = 10;

/** Rows of cells: links, a matrix, neighbours or positions. `format` is the user's word for which. */
export function readTable(source: Source, format?: string): Graphs | Places {
  const line = source.text.trim();
  const isLink = (cell: string): boolean => /^[^\s-]+(?:-[^\s-]+){1,999}$/.test(cell.trim());
  const rows = splitRows(source);
  const areNames = /^([^\s,-]+)-\d+, ?\1-\d+$/.test(line) && line.indexOf('-') > 1;
  if (!format && !areNames && !line.includes('\n') && line.includes(',') && line.split(',').every(isLink))
    return readInline(source);
  if (rows.length === 0) source.fail(undefined, 'the file holds nothing but comments and separators');
  return readRows(source, withoutEmptyColumns(withoutFooter(source, rows)), format);
}

/** Spreadsheets pad rows with empty columns. */
function withoutEmptyColumns(rows: readonly Row[]): readonly Row[] {
  const filled: boolean[] = [];
  for (const { cells } of rows) for (const [at, cell] of cells.entries()) filled[at] ||= cell !== '';
  if (filled.every(Boolean)) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, at) => filled[at]) }));
}

export function readRows(source: Source, all: readonly Row[], format?: string): Graphs | Places {
  /** The rows from this one on, or all if none was found. */
  const skip = (found: number): readonly Row[] => {
    const titles = all.slice(0, Math.max(found, 0));
    for (const row of titles) source.warn(row.line, 'skipped a title or header', quoteRow(row));
    return all.slice(titles.length);
  };
  const mayBe = (name: string): boolean => format === undefined || format === name;
  const top = all.slice(0, MAX_TITLE_ROWS);
  for (const [at, row] of mayBe('adjacency-list') ? top.entries() : []) {
    const lists = neighbourRows(source, row, all.slice(at + 1));
    if (lists && skip(at)) return oneGraph('adjacency-list', readAdjacencyList(source, lists, true)!);
  }
  const header = top.findIndex((row, at) => headerColumns(row) && isHeader(all, at));
  if (header >= 0 && mayBe('edge-list')) {
    const [given, ...links] = skip(header) as [Row, ...Row[]];
    const full = lacksIndexTitle(source, given, links) ? { ...given, cells: ['', ...given.cells] } : given;
    return oneGraph('edge-list', readEdgeList(source, links, headerColumns(full), full));
  }
  const places = mayBe('positions') ? top.findIndex((_, at) => isPositionHeader(all, at)) : -1;
  if (places >= 0) return readPositions(source, skip(places).slice(1), all[places]);
  const numbers = top.findIndex(({ cells }) => cells.filter(Boolean).every(isNumeric));
  if (format === 'bonnmotion' || (!format && numbers >= 0 && isBonnMotion(source, all.slice(numbers))))
    return readBonnMotion(source, skip(numbers));
  const firstPlace = top.findIndex(({ cells }) => isNumeric(cells.at(-1)));
  if (format === 'positions') return readPositions(source, skip(firstPlace));
  const titles = top.findIndex((_, at) => !isTitle(all, at));
  if (format) return readNamed(source, skip(titles), format);

  const labels = top.find(({ cells }) => /^id,(?:label|name)(?:,|$)/i.test(String(cells.slice(0, 2))));
  if (labels) source.fail(labels.line, 'this is a table of nodes, not of links. Give the table of edges');
  const indexed = top.findIndex(
    (row, at) => row.cells[0] === '' && !isTotal(row.cells.at(-1)) && isIndexed(row, all.slice(at + 1)),
  );
  if (indexed >= 0) {
    const [given, ...links] = skip(indexed) as [Row, ...Row[]];
    source.warn(given.line, 'took this row as a header, and the first column as row numbers', quoteRow(given));
    return oneGraph('edge-list', readEdgeList(source, links, [1, 2]));
  }
  return readUnheaded(source, skip(titles));
}

/** The user has named the format, so nothing is doubted. */
function readNamed(source: Source, rows: readonly Row[], format: string): Graphs {
  if (format === 'edge-list') return oneGraph(format, readEdgeList(source, rows.map(withoutArrow)));
  const graph = format === 'adjacency-list' ? readAdjacencyList(source, rows, true) : readMatrix(source, rows, true);
  return oneGraph(format, graph ?? source.fail(rows[0]!.line, 'these rows are not a square of numbers'));
}

function readUnheaded(source: Source, body: readonly Row[]): Graphs {
  const matrix = readMatrix(source, body);
  if (matrix) return oneGraph('adjacency-matrix', matrix);
  const pairs = asPairs(source, body);
  if (pairs) return oneGraph('edge-list', readEdgeList(source, pairs, [0, 1]));
  const rows = body.map(withoutArrow);
  const list = readAdjacencyList(source, rows);
  if (list) return oneGraph('adjacency-list', list);
  const { line, cells } = rows[0]!;
  if (!isOddHeader(rows)) {
    doubtLinks(source, rows);
    if (mayBeHeader(rows))
      source.warn(line, 'took this row as a link, though it may be a header', quote(cells.join(' ')));
    return oneGraph('edge-list', readEdgeList(source, rows));
  }
  if (cells.length > 2 && /^(?:id|index|no|nr|link|edge)[ _.]?(?:id)?$/i.test(cells[0]!)) {
    source.fail(line, 'the first column may number the rows or name nodes. Call two columns "source" and "target"');
  }
  doubtLinks(source, rows.slice(1), true);
  source.warn(line, 'took this row as a header', quote(cells.join(' ')));
  return oneGraph('edge-list', readEdgeList(source, rows.slice(1), [0, 1]));
}

function occursBelow(rows: readonly Row[], at: number, names: readonly string[]): boolean {
  const wanted = new Set(names);
  return rows.some(({ cells }, other) => other > at && cells.some((cell) => wanted.has(cell)));
}

function isNumbered(rows: readonly Row[]): boolean {
  const first = Number(rows[0]?.cells[0]);
  return (first === 0 || first === 1) && rows.every(({ cells }, at) => cells[0] === String(first + at));
}

/** R's write.table and pandas' print number the rows and give that column no title. A weight may lack one too. */
function lacksIndexTitle(source: Source, header: Row, links: readonly Row[]): boolean {
  if (!links.every(({ cells }) => cells.length === header.cells.length + 1)) return false;
  // A table that was filtered has gaps in its numbers.
  if (links.every(({ cells }) => /^\d+$/.test(cells[0]!) && !isNumeric(cells[1]) && !isNumeric(cells[2]))) return true;
  if (!isNumbered(links)) return false;
  const lines = source.text.split('\n', links[0]!.line);
  const [above, below] = [lines[header.line - 1]!, lines.at(-1)!];
  return above.startsWith('"') ? below.startsWith('"') : above.startsWith(' ') && !below.startsWith(' ');
}

/** Links as pandas and R save them, with an empty corner as a matrix has, but with rows that do not match the columns. */
function isIndexed({ cells }: Row, rows: readonly Row[]): boolean {
  const columns = cells.length - 1;
  if (columns < 2 || !isNumbered(rows)) return false;
  const body = rows.map(({ line, cells }) => ({ line, cells: cells.slice(1) }));
  if (body.every(({ cells }) => !cells.slice(0, 2).some(isEntry))) return true;
  // One row too many may be a matrix's totals, and too few a matrix that is cut off.
  if (rows.length > columns + 1) return true;
  return columns === 2 && rows.length !== 2 && !isBinary(body.slice(0, 2));
}

/** The first of several links shares no node with the rest, and unlike them is words, or is pandas' "0,1" above words. */
function mayBeHeader(rows: readonly Row[]): boolean {
  const names = rows[0]!.cells.slice(0, 2);
  if (rows.length < 2 || occursBelow(rows, 0, names)) return false;
  return String(names) === '0,1' ? !isNumeric(rows[1]!.cells[0]) : names.every((name) => /^\D{2,}$/.test(name));
}

/** Nodes may be called u and v, or source and target. Then other rows link them too. */
function isHeader(rows: readonly Row[], at: number): boolean {
  const names = headerColumns(rows[at]!)!.map((column) => rows[at]!.cells[column]!);
  if (at === 0 && /^source,target$/i.test(String(names))) return true;
  const below = rows.slice(at + 1);
  if (isMatrixShaped(below)) return false;
  // node1 and node2 are nodes if node3 is one, or if they are all there is.
  const stem = /^(.+)[1a]$/i.exec(names[0]!)?.[1];
  const isSibling = (cell: string): boolean =>
    cell.startsWith(stem!) && /^(?:\d+|[a-z])$/i.test(cell.slice(stem!.length));
  const isCopy = ({ cells }: Row): boolean => cells.every((cell, column) => cell === rows[at]!.cells[column]);
  const others = rows.filter((row) => !isCopy(row));
  if (stem && (below.length === 0 || others.some(({ cells }) => cells.some(isSibling)))) return false;
  return !occursBelow(others, -1, names);
}

/** A line that has neither the shape of the rows below nor a node in common with them. */
function isTitle(rows: readonly Row[], at: number): boolean {
  const cells = rows[at]!.cells.filter(Boolean);
  const below = rows.at(-1)!.cells;
  if (
    at === rows.length - 1 ||
    cells.length === 0 ||
    below.length < 2 ||
    (cells[0]!.endsWith(':') && below[0]!.endsWith(':'))
  )
    return false;
  if (cells.length === 1 && isNumeric(cells[0])) return at === 0 && !isListed(rows) && withFullRows(rows) === rows;
  // R's names for columns match no row.
  if (cells.every((cell) => /^[VX]\d+$/.test(cell)) || occursBelow(rows, at, cells.slice(0, 2))) return false;
  if (cells.length === 1) return !/^[^\s-]+-[^\s-]+$/.test(cells[0]!) && !isListed(rows);
  const isProse =
    !cells.slice(0, 3).some((cell) => isNumeric(cell) || /^[-<>{}:]+$/.test(cell)) &&
    (cells.length > 2 || below.length > 3 || below.every(isNumeric));
  return cells.length !== below.length && isProse && !isListed(rows);
}

/** Every node has a row of its own, as in an adjacency list, where one that has no neighbours stands alone. */
function isListed(rows: readonly Row[]): boolean {
  const heads = new Set(rows.map(({ cells }) => cells[0]));
  return heads.size === rows.length && rows.every(({ cells }) => cells.every((cell) => heads.has(cell)));
}

/** Words above columns of numbers, in whatever language. */
function isOddHeader(rows: readonly Row[]): boolean {
  const [{ cells }, ...body] = rows as [Row, ...Row[]];
  if (body.length === 0 || cells.length < 2 || cells.some(isNumeric)) return false;
  const overNumbers = (column: number): boolean =>
    column < cells.length && body.every((row) => isNumeric(row.cells[column]));
  return ((overNumbers(0) && overNumbers(1)) || overNumbers(2)) && !occursBelow(rows, 0, cells.slice(0, 2));
}
