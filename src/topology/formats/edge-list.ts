import { GraphBuilder, type LabelledTopology } from '../builder.js';
import type { Source } from '../source.js';
import { isNumeric, quoteRow, type Row } from './rows.js';

const THING = 'node|vertex|router|host|station|device|id|ip|addr|address|name';

function titleOf(words: string, number: string, others: string): RegExp {
  return new RegExp(`^(?:(?:${words})(?:${THING}){0,2}|(?:${THING}|end|endnodes|endpoint)[${number}]|${others})$`);
}

const FROM = titleOf('source|src|from|start|origin|tail|sender|transmitter|lasthop', '1a', 'v1|u|tx');
const TO = titleOf('target|dst|dest|destination|to|end|head|receiver|neighbou?r', '2b', 'v2|v|rx');

/** The two columns that a header names. */
export function headerColumns({ cells }: Row): [number, number] | undefined {
  const titles = cells.map((cell) => cell.toLowerCase().replace(/[\s_.#-]/g, ''));
  const find = (plain: string, any: RegExp): number =>
    titles.includes(plain) ? titles.indexOf(plain) : titles.findIndex((title) => any.test(title));
  const [from, to] = [find('source', FROM), find('target', TO)];
  const own = from < 0 && /^neighbou?r$/.test(titles[to] ?? '') ? titles.indexOf('node') : from;
  return own >= 0 && to >= 0 ? [own, to] : undefined;
}

/** "a -- b", "a -> b" and "a-b" as two cells. */
export function withoutArrow({ line, cells }: Row): Row {
  const isArrow = (cell = ''): boolean => /^(?:<?--?>?|–)$/.test(cell);
  if (isArrow(cells[1]) && !isArrow(cells[3])) return { line, cells: cells.toSpliced(1, 1) };
  // Beside other cells, a lone hyphen is part of a name.
  const ends = cells[0]!.split(cells.length === 1 ? /<?--?>?/ : /<?--?>|--/, 3).map((end) => end.trim());
  const isLink = ends.length === 2 && (cells.length === 1 || isNumeric(cells[1]));
  return { line, cells: isLink ? [...ends, ...cells.slice(1)] : cells };
}

/** Links that are each one cell: "S-A A-D", "S-A-D", "S-A 5", or "(0, 1) 5" as a sparse matrix is printed. */
export function asPairs(source: Source, rows: readonly Row[]): Row[] | undefined {
  const isChain = (cell: string): boolean =>
    cell.length < 5000 && /^(?:[a-z]\d*|\d+)(?:-(?:[a-z]\d*|\d+))+$/i.test(cell);
  const isWeighted = rows.every(({ cells }) => cells.length === 2 && isNumeric(cells[1]));
  const pairOf = (cell: string): string[] | undefined => /^\((\d+), ?(\d+)\)$/.exec(cell)?.slice(1);
  if (isWeighted && rows.every(({ cells }) => pairOf(cells[0]!))) {
    return rows.map(({ line, cells }) => ({ line, cells: [...pairOf(cells[0]!)!, cells[1]!] }));
  }
  const chainsOf = ({ cells }: Row): string[] => cells.slice(0, isWeighted ? 1 : undefined).filter(Boolean);
  if (!rows.every((row) => chainsOf(row).every(isChain))) return undefined;
  const chains = rows.flatMap(chainsOf);
  let items = 0;
  for (const _ of source.text.matchAll(/-/g)) source.limit('items', ++items, undefined);
  // Names with a hyphen come back in other rows, or count up as r-1 and r-2 do.
  const areNames = new Set(chains).size < chains.length || chains.every((chain) => /^\D+-\d+$/.test(chain));
  if (areNames && rows.every(({ cells }) => cells.length === 2)) return undefined;
  return rows.flatMap((row) =>
    chainsOf(row).flatMap((chain) => {
      const names = chain.split('-');
      const weight = isWeighted ? row.cells.slice(1) : [];
      return names.slice(1).map((name, at) => ({ line: row.line, cells: [names[at]!, name, ...weight] }));
    }),
  );
}

/** numpy and pandas write the node 2 as 2.0 or 2.000e+00, and not in every column. */
function withWholeNumbers(rows: readonly Row[], columns: readonly number[]): readonly Row[] {
  const isFloat = (cell = ''): boolean =>
    /^(?:\d+\.0*|\d\.\d+e\+\d+)$/i.test(cell) && Number.isSafeInteger(Number(cell));
  if (!rows.some(({ cells }) => columns.some((at) => isFloat(cells[at])))) return rows;
  if (!rows.every(({ cells }) => columns.every((at) => isFloat(cells[at]) || /^\d+$/.test(cells[at] ?? ''))))
    return rows;
  const whole = (cell: string, at: number): string =>
    columns.includes(at) && isFloat(cell) ? String(Number(cell)) : cell;
  return rows.map(({ line, cells }) => ({ line, cells: cells.map(whole) }));
}

/** A last row that is shorter than all others and has no line end may have lost digits of a name too. */
function refuseCut(source: Source, rows: readonly Row[]): void {
  const last = rows.at(-1);
  if (!last || rows.length < 3 || !source.text.endsWith(last.cells.at(-1) || '\0')) return;
  if (rows.every((row) => row === last || row.cells.length > last.cells.length) && last.cells.length > 1) {
    source.fail(last.line, 'this row is shorter than the others and has no line end. Is the file cut off?');
  }
}

/** One link a row, in the columns that a header gave or else in the first two. */
export function readEdgeList(
  source: Source,
  rows: readonly Row[],
  [from, to]: readonly [number, number] = [0, 1],
  header?: Row,
): LabelledTopology {
  const graph = new GraphBuilder(source);
  const isRepeated = ({ cells }: Row): boolean =>
    [from, to].every((at) => cells[at]!.toLowerCase() === header?.cells[at]?.toLowerCase());
  refuseCut(source, rows);
  let example = '';
  for (const row of withWholeNumbers(rows, [from, to])) {
    const { line, cells } = row;
    const [a, b] = [cells[from], cells[to]];
    if (!a || !b) source.fail(line, `a link needs two nodes, and ${quoteRow(row)} is not that. Is the line cut off?`);
    if (header && !graph.has(a) && isRepeated(row)) {
      source.warn(line, 'skipped a repeated header');
      continue;
    }
    const extra = cells.filter((cell, at) => at !== from && at !== to && cell !== '');
    if (extra.some((cell) => cell !== '{}')) {
      example ||= quoteRow(row);
      source.warn(line, 'used only the two nodes of a longer row', example);
    }
    graph.link(a, b, line);
  }
  return graph.finish();
}
