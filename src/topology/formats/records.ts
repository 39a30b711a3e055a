import { quote, type Source } from '../source.js';

export interface Line {
  readonly line: number;
  readonly text: string;
}

export const isComment = (text: string): boolean => /^(?:$|#|%|\/\/)/.test(text);

/** Each line that is neither blank nor a comment, trimmed. */
export function* linesOf(source: Source): Generator<Line> {
  let line = 0;
  for (const { 0: whole } of source.text.matchAll(/[^\n]*\n?/g)) {
    source.limit('items', ++line, line);
    const text = whole.trim();
    if (!isComment(text)) yield { line, text };
  }
}

/** The lines that start as records do. Other text is skipped above and below them, and refused between them. */
export function* recordsOf(source: Source, start: RegExp, example: string): Generator<Line> {
  let stray: Line | undefined;
  let hasBegun = false;
  for (const each of linesOf(source)) {
    if (start.test(each.text)) {
      if (stray) source.fail(stray.line, `expected a line such as ${example}, but found ${quote(stray.text)}`);
      hasBegun = true;
      yield each;
    } else if (hasBegun) stray ??= each;
    else source.warn(each.line, 'skipped a title', quote(each.text));
  }
  if (!hasBegun) source.fail(undefined, `the file has no line such as ${example}`);
  if (!stray) return;
  if (stray.text.length < 5 && !source.text.endsWith('\n'))
    source.fail(stray.line, `${quote(stray.text)} is not a whole line. Is the file cut off?`);
  source.warn(stray.line, 'skipped a footer', quote(stray.text));
}
