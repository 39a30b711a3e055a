import { CsvError, parse } from 'csv-parse/sync';
import { isNumber, quote, type Source } from '../source.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The value of a numeric cell, also with a decimal comma. */
export function amountOf(cell: string): number | undefined {
  const text = cell.replace(',', '.');
  return isNumber(text) ? Number(text) : undefined;
}

export const isNumeric = (cell = ''): boolean => amountOf(cell) !== undefined;

/** For a message. */
export const quoteRow = ({ cells }: Row): string => quote(cells.join(' ').trim());

/** The cells of each line that has any. */
export function splitRows(source: Source): Row[] {
  let items = 0;
  for (const _ of source.text.matchAll(/[\n,;|\t]| +/g)) source.limit('items', ++items, undefined);
  const lines = source.text.replaceAll('│', '|').split('\n').map(withoutRemarks);
  const declared = /^sep=(.)$/i.exec(lines[0]!)?.[1];
  if (declared) lines[0] = '';
  const delimiter = declared ?? delimiterOf(lines.filter((line) => !isRule(line.trim())).slice(0, 200));
  const rows = delimiter
    ? (plainRows(lines, delimiter) ?? delimitedRows(source, lines, delimiter))
    : lines.map((text, at) => spaced(source, text, at + 1));
  if (delimiter) warnOfHashes(source, delimiter);
  return rows.filter(({ cells }) => cells.some(Boolean) && !cells.every(isRule));
}

/** The line under a header, as in Markdown or from a database. */
const isRule = (cell: string): boolean => /^(?:|:?-{3,}:?|:-+:?|-+:|={3,}|[-+=─┼┌┐└┘├┤┬┴]{5,})$/.test(cell);

/** In CSV, "#1" may as well be a name as the start of a comment. */
function warnOfHashes(source: Source, delimiter: string): void {
  for (const { 0: text, index } of source.text.matchAll(/^#\w.*/gm)) {
    if (text.includes(delimiter)) source.warn(source.lineAt(index), 'took a row as a comment', quote(text));
  }
}

/** Drops comments, and the dictionary that NetworkX writes after a link. */
function withoutRemarks(line: string): string {
  if (/^\s*(?:#|%|\/\/)/.test(line)) return '';
  if (!/[#{]/.test(line)) return line;
  let quoted = false;
  for (const { 0: mark, index } of line.matchAll(/"|\s#(?=\s|[a-z]{2})|[\s,;|]\{(?=['}])/gi)) {
    if (mark === '"') quoted = !quoted;
    else if (quoted) continue;
    else if (mark.endsWith('#')) return line.slice(0, index);
    else if (line.trimEnd().endsWith('}')) return `${line.slice(0, index + 1)}{}`;
    else break;
  }
  return line;
}

function delimiterOf(lines: readonly string[]): string | undefined {
  const bare = lines.map((line) => line.replace(/"[^"]*"|\([^()]*\)/g, 'x'));
  const share = (test: (line: string) => boolean): number => bare.filter(test).length / bare.length;
  // Neither "a b 0,5" nor "a b;" nor "a: b, c" is split at its punctuation.
  if (share((line) => /^\s*[^\s,;]+ +[^\s,;]+(?: +\d+,\d+|;)\s*$|^\s*[^\s,;:]+ ?: /.test(line)) > 0.5) return undefined;
  // Nor is "0 1 0;", whose mark only ends the row.
  const inside = (line: string): string => line.trim().slice(0, /\S \S/.test(line) ? -1 : undefined);
  const [best] = ['\t', ';', '|', ',']
    .map((mark) => ({ mark, share: share((line) => inside(line).includes(mark)) }))
    .sort((a, b) => b.share - a.share);
  if (!best || !(best.share >= 0.5)) return undefined;
  // Tabs that only align columns, or that mix with spaces, are spaces.
  const aligned = share((line) => !line.includes('\t') || /\t\t/.test(line)) > 0;
  const needsTabs = share((line) => line.includes('\t') && /\S \S/.test(line)) > 0 || bare[0]!.startsWith('\t');
  return best.mark === '\t' && aligned && !needsTabs ? undefined : best.mark;
}

/** Splits lines whose quotes enclose whole cells. The CSV parser is slow, above all on rows of unlike lengths. */
function plainRows(lines: readonly string[], delimiter: string): Row[] | undefined {
  const rows: Row[] = [];
  for (const [at, text] of lines.entries()) {
    const parts = text.split(delimiter);
    const cells: string[] = [];
    for (let part = 0; part < parts.length; part++) {
      const first = part;
      if (/^\s*"[^"]*$/.test(parts[part]!))
        do part++;
        while (part < parts.length && !parts[part]!.includes('"'));
      const cell = (part === first ? parts[part]! : parts.slice(first, part + 1).join(delimiter)).trim();
      const bare = /^(?:"[^"]*"|'[^']+')$/.test(cell) ? cell.slice(1, -1).trim() : cell;
      if (bare.includes('"')) return undefined;
      cells.push(bare);
    }
    rows.push({ line: at + 1, cells });
  }
  return rows;
}

function delimitedRows(source: Source, lines: readonly string[], delimiter: string): Row[] {
  const rows: Row[] = [];
  const text = lines.join('\n');
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: delimiter !== '\t',
      on_record(cells: string[], { lines: line }) {
        rows.push({ line, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = lines.findIndex((content, at) => at >= (rows.at(-1)?.line ?? 0) && content.trim() !== '') + 1;
    source.fail(line, 'a quote is misplaced or never closed');
  }
  return rows;
}

function spaced(source: Source, text: string, line: number): Row {
  const words: string[] =
    text
      .trimEnd()
      .replace(/[;,]$/, '')
      .match(/"[^"]*"?|'[^'\s][^']{0,200}'(?!\S)|\([^()]*\)(?!\S)|\S+/g) ?? [];
  const cells = words.map((word) => {
    if (word[0] === '"' && !word.slice(1).endsWith('"')) source.fail(line, 'this quote is never closed');
    return /^(["']).*\1$/.test(word) ? word.slice(1, -1) : word;
  });
  return { line, cells };
}
