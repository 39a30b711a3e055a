import type { Source } from '../source.js';
import { isNumeric, quoteRow, type Row } from './rows.js';

const MAX_FOOTER_ROWS = 10;

export const isTotal = (cell = ''): boolean =>
  /^(?:(?:grand |row |col |column )?(?:totals?|sum)|summe|gesamt|count|average|mean)(?: \w+)?:?$/i.test(cell);

/** What databases, pandas and report writers put under a table. */
const SIGN_OFF =
  /^[([]?\d+ (?:rows?|records?|links|edges)\b|^(?:(?:exported|generated|created|printed|saved|produced) (?:by|on|at|with|from)\b|end of\b|page \d|copyright\b|©|(?:source|notes?|time): )/i;

function isFooter({ cells }: Row, above: readonly Row[], isApart: boolean): boolean {
  const words = cells.filter(Boolean);
  const text = words.join(' ');
  const labels = words.filter((word) => !isNumeric(word));
  const isSummary = isTotal(words[0]) || (labels.length === 1 && isTotal(labels[0])) || SIGN_OFF.test(text);
  const last = above.at(-1)!.cells.filter(Boolean);
  const isProse =
    /\p{L}{2}/u.test(words[0]!) && !words[0]!.endsWith(':') && (words.length === 1 || !words.slice(1).every(isNumeric));
  const isUnlike = words.length !== last.length || last.slice(0, 2).every(isNumeric);
  // With no blank line above it, a few words may as well be a link that is damaged.
  const isSetOff = isApart || text.split(' ').length > (words.length === 1 ? 2 : 3);
  if (!isSummary && !(isProse && isUnlike && isSetOff && (last.length > 1 || words.length > 1))) return false;
  const names = new Set(isSummary ? labels.slice(0, 1) : words.slice(0, 2));
  return !above.some((row) => row.cells.some((cell) => names.has(cell)));
}

/** Drops a total, a count of rows or a remark from the end of a table. None of them names a node of the rows above. */
export function withoutFooter(source: Source, rows: readonly Row[]): readonly Row[] {
  let end = rows.length;
  const first = Math.max(rows.length - MAX_FOOTER_ROWS, 1);
  const gap = rows.findLastIndex((row, at) => at > 0 && row.line > rows[at - 1]!.line + 1);
  while (end > first) {
    const isApart = gap >= first && gap < end;
    const above = rows.slice(0, isApart ? gap : end - 1);
    if (!isFooter(rows[end - 1]!, above, isApart)) break;
    end--;
  }
  for (const row of rows.slice(end)) source.warn(row.line, 'skipped a footer', quoteRow(row));
  return rows.slice(0, end);
}
