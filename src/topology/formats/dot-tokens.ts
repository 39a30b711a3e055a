import { quote, type Source } from '../source.js';

export interface Token {
  /** `id`, `end`, a keyword in lower case, or the punctuation itself. */
  readonly kind: string;
  readonly text: string;
  readonly line: number;
}

const SPACE = /\s+|(?:\/\/|#)[^\n]*|\/\*.*?\*\//sy;
// It ends at a quote after an even number of backslashes. A repeated choice would overflow the stack on a long string.
const QUOTED = /".*?(?<!\\)(?:\\\\)*"/sy;
const PUNCTUATION = /--|->|[{}[\]=;,:+]/y;
// Wider than Graphviz, which would split an unquoted address such as 10.0.0.1 into several nodes.
// Narrower in that a word processor's spaces, dashes and quotes are no letters.
const WORD = /-?[\w.\u00a1-\u1fff\u2070-\u218f\u2200-\u2211\u2213-\u2fff\u3001-\ufefe\uff00-\uffff]+/y;
const KEYWORD = /^(?:strict|graph|digraph|subgraph|node|edge)$/i;

/** The tokens of a DOT file, one at a time. */
export class DotTokens {
  next: Token;
  private at = 0;
  private count = 0;

  constructor(private readonly source: Source) {
    this.next = this.scan();
  }

  /** Takes the next token if it is of this kind. */
  accept(kind: string): Token | undefined {
    const token = this.next;
    if (token.kind !== kind) return undefined;
    this.next = this.scan();
    return token;
  }

  expect(kind: string, wanted = quote(kind)): Token {
    const { next } = this;
    const found = next.kind === 'end' ? 'the file ends. Is it cut off?' : `found ${quote(next.text)}`;
    return this.accept(kind) ?? this.source.fail(next.line, `expected ${wanted}, but ${found}`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source.text)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private scan(): Token {
    const { source } = this;
    while (this.match(SPACE));
    const first = source.text[this.at];
    if (first === undefined) return { kind: 'end', text: '', line: source.lastLine() };
    const line = source.lineAt(this.at);
    source.limit('items', ++this.count, line);
    if (source.text.startsWith('/*', this.at)) source.fail(line, 'this comment is never closed');
    if (first === '"') return { kind: 'id', text: this.quoted(line), line };
    if (first === '<') return { kind: 'id', text: this.html(line), line };
    const mark = this.match(PUNCTUATION);
    if (mark) return { kind: mark, text: mark, line };
    const text = this.match(WORD) ?? source.fail(line, `unexpected ${quote(first)}. A name that holds it needs quotes`);
    return { kind: KEYWORD.test(text) ? text.toLowerCase() : 'id', text, line };
  }

  private quoted(line: number): string {
    const text = this.match(QUOTED) ?? this.source.fail(line, 'this quote is never closed');
    return text.slice(1, -1).replace(/\\([\n"\\])/g, (_, escaped) => (escaped === '\n' ? '' : escaped));
  }

  private html(line: number): string {
    const { text } = this.source;
    const start = ++this.at;
    for (let depth = 1; depth > 0; this.at++) {
      if (this.at >= text.length) this.source.fail(line, 'this "<" is never closed');
      if (text[this.at] === '<') depth++;
      else if (text[this.at] === '>') depth--;
    }
    return text.slice(start, this.at - 1);
  }
}
