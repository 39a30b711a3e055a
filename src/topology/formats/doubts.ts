// Rows with no header of links are taken for links only if they are like no other table.
import type { Source } from '../source.js';
import { isNumeric, quoteRow, type Row } from './rows.js';

const ADVICE = 'If they are links, put the header "source target" on top, or give --input-format edge-list';

/** A link may have a weight and a time after it. */
const MAX_CELLS = 4;

/** What is left of another notation after a split at the wrong places. */
function isFragment(name: string): boolean {
  return /->| -- |=|:$|^[^\p{L}\p{N}\p{So}]+$/u.test(name) || /[([]/.test(name) !== /[)\]]/.test(name);
}

/** Many contest and teaching formats begin with the numbers of nodes and links, which looks like a link. */
function refuseCounts(source: Source, [first, ...rest]: readonly Row[]): void {
  if (first?.cells.length !== 2 || rest.length < 2 || first.cells[1] !== String(rest.length)) return;
  const names = new Set(rest.flatMap(({ cells }) => cells.slice(0, 2)));
  // The count may take in nodes that have no link.
  const count = Number(first.cells[0]);
  if (count !== names.size && !(count > names.size && [...names].every((name) => Number(name) < count))) return;
  const advice = 'Delete it if it is a count, or else put the header "source target" above it';
  source.fail(first.line, `this may be a link, or the numbers of nodes and links. ${advice}`);
}

function refuseRow(source: Source, row: Row): void {
  const [a = '', b = '', ...rest] = row.cells;
  const extra = rest.filter(Boolean);
  const refuse = (cause: string): never => source.fail(row.line, cause);
  if (!a || !b) return;
  if (isFragment(a) || isFragment(b)) refuse(`expected two nodes, but found ${quoteRow(row)}`);
  if ([a, b].some((name) => /^-?\d+[.,]\d*[1-9]/.test(name) && isNumeric(name) && !/e\+/i.test(name)))
    refuse(`${quoteRow(row)} looks like measurements. For positions, give --input-format positions. ${ADVICE}`);
  if ([a, b].some((name) => /^\d{4}-\d\d-\d\d|^\d\d?:\d\d:\d\d(?:\.\d+)?$/.test(name)))
    refuse(`${quoteRow(row)} has a date or a time, so these rows look like a log. ${ADVICE}`);
  if (extra[0] !== undefined && !isNumeric(extra[0]) && extra[0] !== '{}' && !extra[0].includes('='))
    refuse(`expected two nodes and perhaps a weight, but found ${quoteRow(row)}. A header can name the columns`);
  if (extra.filter((cell) => !cell.includes('=')).length + 2 > MAX_CELLS)
    refuse(`${quoteRow(row)} has too many values for a link, so these rows look like a table of data. ${ADVICE}`);
}

/** In a network, links share nodes. In a table of values, each row has a key of its own and hardly shares anything. */
function doubtValues(source: Source, rows: readonly Row[], hasHeader: boolean): void {
  const [keys, values] = [0, 1].map((at) => new Set(rows.map(({ cells }) => cells[at] ?? '')));
  const { line, cells } = rows[0]!;
  const shared = [...values!].filter((value) => keys!.has(value)).length;
  const areApart = keys!.size === rows.length && shared * 4 <= values!.size && values!.size * 2 > rows.length;
  const areNumbers = [...keys!, ...values!].every(isNumeric);
  const areRound = areNumbers && [...keys!, ...values!].every((name) => Number(name) % 10 === 0);
  const isSparse = [...values!].some((value) => Number(value) > 4 * (keys!.size + values!.size));
  if (rows.length < 3) return;
  if (areNumbers && cells.length === 2 && !hasHeader) {
    if (areRound || (areApart && isSparse))
      source.warn(
        line,
        'took these rows as links, though they may be positions. For those, give --input-format positions',
      );
  } else if (areApart && (areNumbers ? isSparse || hasHeader : shared === 0)) {
    const kind = areNumbers && cells.length > 2 ? 'positions, for which give --input-format positions' : 'values';
    source.fail(line, `these rows hardly share a node, so they look like a table of ${kind}. ${ADVICE}`);
  }
}

export function doubtLinks(source: Source, rows: readonly Row[], hasHeader = false): void {
  if (!hasHeader) refuseCounts(source, rows);
  for (const row of rows) refuseRow(source, hasHeader ? { ...row, cells: row.cells.slice(0, 2) } : row);
  doubtValues(source, rows, hasHeader);
}
