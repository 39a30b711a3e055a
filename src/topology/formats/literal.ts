import type { Graphs } from '../builder.js';
import type { Places } from '../movement/tracks.js';
import { quote, type Source } from '../source.js';
import type { Row } from './rows.js';
import { readRows } from './table.js';

/** Rows in brackets as Python, numpy and MATLAB print them: `[(0, 1), (1, 2)]`, `[[0. 1.] [1. 0.]]`, `A = [0 1; 1 0]`. */
export function readLiteral(source: Source): Graphs | Places {
  const rows: Row[] = [];
  const open: { mark: string; line: number }[] = [];
  let row: { line: number; cells: string[] } | undefined;
  let [items, before, isFinished] = [0, 0, false];
  const tokens =
    /[#%][^\n]*|\b(?:array|matrix|\w{1,99}[ \t]*=[ \t]*\w{0,99})(?:\.array)?|'[^'\n]*'|[[\]();\n]|[^\s,;[\]()]+/g;
  for (const { 0: token, index } of source.text.matchAll(tokens)) {
    const line = source.lineAt(index);
    source.limit('items', ++items, line);
    if (/^(?:[#%]|(?:array|matrix)$|\w+[ \t]*=)/.test(token)) continue;
    if (token === '[' || token === '(') {
      if (isFinished) source.fail(line, 'a second list starts here. Keep one');
      if (row) source.fail(line, 'a row holds a list, where a node or a number should be');
      if (open.length === 0) before = rows.length;
      source.limit('nesting', open.push({ mark: token, line }), line);
    } else if (token === ']' || token === ')') {
      if (open.pop()?.mark !== (token === ']' ? '[' : '(')) source.fail(line, `this ${token} closes nothing`);
      // Rows may each stand in brackets of their own, with none around them all.
      isFinished = open.length === 0 && (row === undefined || rows.length - before > 1);
      row = undefined;
    } else if (token === ';' || token === '\n') {
      // numpy wraps a long row inside its own brackets.
      if (token === ';' || open.length === 1) row = undefined;
    } else {
      if (token === '...') source.fail(line, 'the dots stand for rows or columns that were not printed');
      if (open.length === 0) source.fail(line, `${quote(token)} is outside the brackets`);
      if (!row) {
        row = { line, cells: [] };
        rows.push(row);
      }
      row.cells.push(token.replace(/^'(.*)'$/, '$1'));
    }
  }
  if (open[0]) source.fail(open[0].line, `this ${open[0].mark} is never closed. Is the file cut off?`);
  if (rows.length === 0) source.fail(undefined, 'the list is empty');
  // A flat list of more than a link and its weight is no row of anything.
  if (rows.length === 1 && rows[0]!.cells.length > 3)
    source.fail(rows[0]!.line, 'expected several rows, but found one');
  return readRows(source, rows);
}
