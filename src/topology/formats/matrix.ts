import { GraphBuilder, type LabelledTopology } from '../builder.js';
import { plural, quote, type Source } from '../source.js';
import { isTotal } from './footer.js';
import { amountOf, type Row } from './rows.js';

interface Matrix {
  readonly columns: readonly string[];
  readonly rows: readonly (Row & { name: string })[];
}

function entryOf(cell: string): number | undefined {
  if (/^(?:|-|inf|infinity|nan?|false)$/i.test(cell)) return 0;
  return /^true$/i.test(cell) ? 1 : amountOf(cell);
}

/** Where names and an empty corner leave no doubt, a link may be ticked off by hand. */
const asNumber = (cell: string): string =>
  /^(?:[x×✓✔+*]|y|yes)$/i.test(cell) ? '1' : /^(?:n|no)$/i.test(cell) ? '0' : cell;

export const isEntry = (cell: string): boolean => entryOf(cell) !== undefined;
const isBit = (cell: string): boolean => entryOf(cell) === 0 || entryOf(cell) === 1;
export const isBinary = (rows: readonly Row[]): boolean => rows.every(({ cells }) => cells.every(isBit));
const hasZeroDiagonal = (rows: readonly Row[]): boolean =>
  rows.every(({ cells }, at) => entryOf(cells[at] ?? '') === 0);
const isSquare = (rows: readonly Row[]): boolean => rows.every(({ cells }) => cells.length === rows.length);

/** Symmetric, or with one triangle filled. */
function isUndirected(rows: readonly Row[]): boolean {
  const everyPair = (test: (lower?: number, upper?: number) => boolean): boolean =>
    rows.every(({ cells }, a) =>
      cells.slice(0, a).every((cell, b) => test(entryOf(cell), entryOf(rows[b]!.cells[a]!))),
    );
  return (
    everyPair((lower, upper) => lower === upper) || everyPair((lower) => !lower) || everyPair((_, upper) => !upper)
  );
}

/** Three or more rows that could hardly be anything but a matrix, with or without names at the side. */
export function isMatrixShaped(rows: readonly Row[]): boolean {
  const body = rows[0]?.cells.length === rows.length + 1 ? labelled(rows) : rows;
  const areEntries = (): boolean => body.every(({ cells }) => cells.every(isEntry));
  return (
    body.length > 2 &&
    isSquare(body) &&
    areEntries() &&
    hasZeroDiagonal(body) &&
    (body.length > 3 || isBinary(body) || isUndirected(body))
  );
}

/** A row of a triangle, with zeros on its other side. */
function padded(cells: readonly string[], size: number, isLower: boolean): string[] {
  const zeros = new Array<string>(size - cells.length).fill('0');
  return isLower ? [...cells, ...zeros] : [...zeros, ...cells];
}

/** Rows that stop or start at the diagonal, filled up to a square. */
export function withFullRows(rows: readonly Row[]): readonly Row[] {
  const size = rows.length;
  const isLower = rows.every(({ cells }, at) => cells.length === at + 1 && entryOf(cells[at]!) === 0);
  const isUpper = rows.every(({ cells }, at) => cells.length === size - at && entryOf(cells[0]!) === 0);
  if (size < 3 || !(isLower || isUpper) || !isBinary(rows)) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: padded(cells, size, isLower) }));
}

/** A triangle with names along the top and down the side, with or without its diagonal, filled up to a square. */
function withFullLabelledRows(all: readonly Row[]): readonly Row[] {
  const [header, ...rows] = all;
  const names = header!.cells.filter(Boolean);
  const size = names.length;
  if (size < 3 || rows.length !== size || rows.some(({ cells }, at) => cells[0] !== names[at])) return all;
  const has = (count: (at: number) => number): boolean => rows.every(({ cells }, at) => cells.length - 1 === count(at));
  const isLower = has((at) => at + 1) || has((at) => at);
  if (!isLower && !has((at) => size - at) && !has((at) => size - at - 1)) return all;
  const full = labelled(rows).map(({ line, name, cells }) => ({
    line,
    cells: [name, ...padded(cells, size, isLower)],
  }));
  return [header!, ...full];
}

/** A spreadsheet's last column and row of sums. They are nodes if the numbers do not add up. */
function withoutTotals(source: Source, all: readonly Row[]): readonly Row[] {
  const isSumTitle = (cell = ''): boolean => isTotal(cell) || /^(?:all|degree)$/i.test(cell);
  const addsUp = (cells: readonly string[]): boolean => {
    const [sum, ...parts] = cells.map(entryOf).reverse();
    return sum !== undefined && Math.abs(parts.reduce<number>((rest, part) => rest - (part ?? NaN), sum)) < 1e-6;
  };
  let [header, ...rows] = all as [Row, ...Row[]];
  if (rows.length < 2) return all;
  if (isSumTitle(rows.at(-1)!.cells[0]) && rows.at(-1)!.cells.length > 3) {
    const columns = rows.at(-1)!.cells.slice(1);
    if (columns.every((_, at) => addsUp(rows.map(({ cells }) => cells[at + 1] ?? '')))) {
      source.warn(rows.at(-1)!.line, 'skipped a row of totals');
      rows = rows.slice(0, -1);
    }
  }
  const hasSums = header.cells.length > 3 && isSumTitle(header.cells.at(-1));
  if (!hasSums || !rows.every(({ cells }) => addsUp(cells.slice(1)))) return [header, ...rows];
  source.warn(header.line, 'skipped a column of totals');
  return [header, ...rows].map(({ line, cells }) => ({ line, cells: cells.slice(0, -1) }));
}

function labelled(rows: readonly Row[]): Matrix['rows'] {
  return rows.map(({ line, cells }) => ({ line, name: cells[0]!, cells: cells.slice(1) }));
}

/** With no names given, the nodes are numbered from 0. */
function withNames(rows: readonly Row[], columns: readonly string[] = Object.keys(rows[0]!.cells)): Matrix {
  return { columns, rows: rows.map((row, at) => ({ ...row, name: columns[at] ?? '' })) };
}

function isCounted(cells: readonly string[]): boolean {
  return cells.every((cell, at) => cell === String(Number(cells[0]) + at));
}

/** Names along the top, with or without a corner cell, and again down the side. */
function withBothLabels([header, ...body]: readonly Row[]): Matrix | undefined {
  if (!header || body.length === 0) return undefined;
  const width = body[0]!.cells.length;
  // Spares a long list of links the copies below.
  if (header.cells[0] !== '' && body.length > width) return undefined;
  const titles = header.cells.slice(header.cells.length === width ? 1 : 0);
  const rows = labelled(body).map(({ cells, ...row }) => ({
    ...row,
    cells: header.cells[0] === '' ? cells.map(asNumber) : cells,
  }));
  // R calls the columns V1 or X1, V2 or X2, ... and the rows 1, 2, ...
  const isFromR =
    titles.length === rows.length && rows.every(({ name }, at) => titles[at]!.replace(/^[VX](?=\d)/, '') === name);
  const isRecased =
    titles.length === rows.length && rows.every(({ name }, at) => titles[at]!.toLowerCase() === name.toLowerCase());
  const columns = isFromR || isRecased ? rows.map(({ name }) => name) : titles;
  const known = new Set(columns);
  const named = new Set(rows.map(({ name }) => name).filter((name) => known.has(name))).size;
  // An empty corner is a sure sign, so such a matrix may be damaged and still get a matrix's messages.
  if (header.cells[0] === '' && named > rows.length / 2) return { columns, rows };
  if (columns.length !== width - 1 || columns.length < 2 || named < rows.length) return undefined;
  // Numbers as names must not turn a plain matrix, or three weighted links, into a smaller matrix.
  const isSure = !titles.every(isEntry) || (columns.length > 2 && isCounted(columns) && hasZeroDiagonal(rows));
  return isSure && rows[0]!.cells.every(isEntry) ? { columns, rows } : undefined;
}

function withTopLabels([header, ...body]: readonly Row[]): Matrix | undefined {
  const { cells } = header!;
  if (cells.length < 3 || cells.length !== body[0]?.cells.length || !body[0].cells.every(isEntry)) return undefined;
  const fits = isSquare(body)
    ? hasZeroDiagonal(body) && (isCounted(cells) || !cells.some(isEntry))
    : cells.length > 3 && isBinary(body) && !cells.some(isEntry);
  return fits ? withNames(body, cells) : undefined;
}

function withoutHeader(source: Source, rows: readonly Row[]): Matrix | undefined {
  const side = rows[0]!.cells.length > rows.length ? labelled(rows) : [];
  if (side.length > 2 && !side.some(({ name }) => isEntry(name)) && isSquare(side) && hasZeroDiagonal(side)) {
    return { columns: side.map(({ name }) => name), rows: side };
  }
  const { cells: first, line } = rows[0]!;
  const width = first.length;
  if (width < 2 || !first.every(isEntry)) return undefined;
  if (width === 2 && !(isSquare(rows) && isBinary(rows) && hasZeroDiagonal(rows))) return undefined;
  const matrix = withNames(rows);
  if (width === 2) return matrix;
  if (isBinary(rows.slice(0, width - 1)) && (rows.length === 1 ? width > 3 : width > 3 || isBinary(rows)))
    return matrix;
  if (!isSquare(rows))
    return width > 3 && rows.length > 1 && hasZeroDiagonal(rows.slice(0, width)) ? matrix : undefined;
  if (hasZeroDiagonal(rows) && (width > 3 || isUndirected(rows))) return matrix;
  if (width === 3 && !hasZeroDiagonal(rows)) return undefined;
  if (isUndirected(rows)) return matrix;
  return source.fail(line, 'this may be a matrix or a list of links. Put a header such as "source target" above links');
}

/** The graph, if these rows are an adjacency matrix, whole or damaged. With `isNamed`, the user has said so. */
export function readMatrix(source: Source, table: readonly Row[], isNamed = false): LabelledTopology | undefined {
  const given = withFullLabelledRows(withFullRows(withoutTotals(source, table)));
  const isUnspaced = given.every(({ cells }) => cells.length === 1 && /^[01]+$/.test(cells[0]!));
  if (isUnspaced) source.limit('items', source.text.length, undefined);
  const all = isUnspaced ? given.map(({ line, cells }) => ({ line, cells: [...cells[0]!] })) : given;
  const matrix =
    withBothLabels(all) ??
    withTopLabels(all) ??
    (isNamed && all[0]!.cells.every(isEntry) ? withNames(all) : withoutHeader(source, all));
  if (!matrix) return undefined;
  const { columns, rows } = matrix;
  const unused = new Set(columns);
  for (const { line, name } of rows) {
    if (!unused.delete(name) && name !== '') source.fail(line, `the row ${quote(name)} has no column of its own`);
  }
  const size = `the matrix has ${plural(columns.length, 'column')}`;
  for (const { line, cells } of rows) {
    if (cells.length !== columns.length) source.fail(line, `${size}, but this row has ${cells.length}`);
  }
  if (rows.length !== columns.length) source.fail(rows.at(-1)!.line, `${size} and ${plural(rows.length, 'row')}`);
  // A few links that pandas saved with row numbers and no titles have a matrix's labels.
  const [top] = all as [Row];
  const mayBeLinks = !isNamed && top.cells[0] === '' && /^0,1(?:,2)?$/.test(String(columns));
  if (mayBeLinks && !isBinary(rows) && !hasZeroDiagonal(rows)) {
    source.fail(top.line, 'this may be a matrix or numbered links. Call two columns "source" and "target" if links');
  }
  const graph = new GraphBuilder(source);
  for (const name of columns) graph.declare(name, top.line);
  const isTriangle = isUndirected(rows) && rows.every(({ name }, at) => name === columns[at]);
  const drawn = new Set<number>();
  for (const [row, { name, line, cells }] of rows.entries()) {
    for (const [column, cell] of cells.entries()) {
      const entry = entryOf(cell) ?? source.fail(line, `${quote(cell)} in the matrix is not a number`);
      if (entry < 0) source.fail(line, `${quote(cell)} may or may not be a link. Write 0 for no link`);
      if (entry === 0 || drawn.has(column * columns.length + row)) continue;
      if (entry !== 1) source.warn(line, 'took a weight as a plain link', cell);
      if (isTriangle) drawn.add(row * columns.length + column);
      graph.link(name, columns[column]!, line, !isTriangle);
    }
  }
  return graph.finish();
}
