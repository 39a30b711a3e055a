import type { Source } from '../source.js';

export interface Word {
  /** Without its quotes or braces. */
  readonly text: string;
  readonly braced: boolean;
}

export interface Command {
  readonly line: number;
  readonly words: readonly Word[];
}

const CLOSERS: Readonly<Record<string, string>> = { '{': '}', '[': ']', '"': '"' };

/** Splits Tcl into commands and words. Nothing is substituted or run. */
export function* commandsOf(source: Source, text: string, firstLine: number): Generator<Command> {
  let at = 0;
  let line = firstLine;

  /** Steps over one character, or one escape. */
  const step = (): void => {
    if (text[at] === '\\') at++;
    if (text[at++] === '\n') line++;
  };
  const skipGroup = (depth: number): void => {
    const opener = text[at++]!;
    const opened = line;
    source.limit('nesting', depth, line);
    while (text[at] !== CLOSERS[opener]) {
      if (at >= text.length) source.fail(opened, `this ${opener} is never closed. Is the file cut off?`);
      if (text[at] === (opener === '{' ? '{' : '[')) skipGroup(depth + 1);
      else step();
    }
    at++;
  };
  const atGap = (): boolean => {
    const next = text[at];
    return next === ' ' || next === '\t' || next === '\u00a0' || (next === '\\' && text[at + 1] === '\n');
  };
  const atEnd = (): boolean => at >= text.length || text[at] === '\n' || text[at] === ';';
  const readWord = (): Word => {
    const start = at;
    if (text[at] === '{' || text[at] === '"') {
      skipGroup(1);
      return { text: text.slice(start + 1, at - 1), braced: text[start] === '{' };
    }
    while (!atEnd() && !atGap()) {
      if (text[at] === '[') skipGroup(1);
      else step();
    }
    return { text: text.slice(start, at), braced: false };
  };

  while (at < text.length) {
    if (atGap() || atEnd()) step();
    else if (text[at] === '#') while (at < text.length && text[at] !== '\n') step();
    else {
      const command = { line, words: [] as Word[] };
      while (!atEnd()) {
        if (atGap()) step();
        else source.limit('items', command.words.push(readWord()), line);
      }
      yield command;
    }
  }
}

/** The variables that a script sets to plain values. */
export class Variables {
  private readonly values = new Map<string, string>();

  set(name: string, value: string | undefined): void {
    if (value === undefined) this.values.delete(name);
    else this.values.set(name, value);
  }

  /** A variable's name, with `$i` in `node($i)` filled in. Undefined if only a run could tell. */
  name(text: string): string | undefined {
    if (text.length > 200) return undefined;
    const name = text.includes('$')
      ? text.replace(/\$(\w+)/g, (all, key: string) => this.values.get(key) ?? all)
      : text;
    return /[$[]/.test(name) || name.length > 200 ? undefined : name;
  }

  /** The variable that a word such as `$node_(3)` stands for. */
  reference({ text }: Word): string | undefined {
    const match = /^\\?\$(?:\{([^{}]+)\}|(?:::)?([\w$]+(?:\([^()]*\))?))$/.exec(text);
    return match ? this.name(match[1] ?? match[2]!) : undefined;
  }

  /** Undefined if only a run could tell. */
  value(word: Word): string | undefined {
    if (word.braced || !/[$[]/.test(word.text)) return word.text;
    return this.values.get(this.reference(word) ?? '');
  }
}
