import { InputError } from '../support/errors.js';

/** Far above any real file. docs/topology-files.md states them. */
export const LIMITS = { nodes: 100_000, links: 1_000_000, items: 5_000_000, nesting: 100 } as const;

/** A user's text, short enough for a message and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A decimal number, as opposed to all else that `Number` accepts, such as "" and "0x10". */
export function isNumber(text: string): boolean {
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
}

/** The text being read, and what its reader has to say about it. */
export class Source {
  private readonly remarks = new Map<string, { line: number | undefined; count: number; example: string }>();
  private readonly spellings = new Map<string, string>();
  private offset = 0;
  private line = 1;
  private last: number | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  /** The same file and warnings, with a part of the text blanked out. */
  withText(text: string): Source {
    const source = new Source(this.file, text);
    for (const [key, remark] of this.remarks) source.remarks.set(key, remark);
    return source;
  }

  /** Counts on from the last answer, so asking in order is cheap. */
  lineAt(offset: number): number {
    for (; this.offset < offset; this.offset++) if (this.text.charCodeAt(this.offset) === 10) this.line++;
    while (this.offset > offset) if (this.text.charCodeAt(--this.offset) === 10) this.line--;
    return this.line;
  }

  lastLine(): number {
    this.last ??= this.lineAt(this.text.trimEnd().length);
    return this.last;
  }

  fail(line: number | undefined, cause: string): never {
    throw new InputError(this.file, line, cause);
  }

  /** Of a new node. */
  checkName(name: string, line: number | undefined): void {
    if (name === '') this.fail(line, 'a node has an empty name');
    if (/\p{Cc}/u.test(name)) this.fail(line, `the name ${quote(name)} holds a control character`);
    const twin = this.spellings.get(name.toLowerCase()) ?? name;
    this.spellings.set(name.toLowerCase(), twin);
    if (twin !== name)
      this.warn(line, 'kept two nodes whose names differ only in letter case', `${quote(twin)} and ${quote(name)}`);
  }

  limit(what: keyof typeof LIMITS, amount: number, line: number | undefined): void {
    if (amount <= LIMITS[what]) return;
    const unit = what === 'nesting' ? 'levels of nesting' : what;
    this.fail(line, `the file passes the limit of ${LIMITS[what].toLocaleString('en-US')} ${unit}`);
  }

  /** Warnings with the same text become one, with a count and the first example. */
  warn(line: number | undefined, text: string, example = ''): void {
    const known = this.remarks.get(text);
    if (known) known.count++;
    else this.remarks.set(text, { line, count: 1, example });
  }

  get warnings(): string[] {
    return [...this.remarks].map(([text, { line, count, example }]) => {
      const place = line === undefined ? this.file : `${this.file}:${line}`;
      return `${place}: ${text}${example && `: ${example}`}${count > 1 ? ` (and ${count - 1} more)` : ''}`;
    });
  }
}
