import { type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { quote, Source } from '../source.js';
import { isComment } from './records.js';

const OPTIONS = { allowTrailingComma: true };

/** A JSON value that knows its line. */
export class Json {
  private constructor(
    private readonly source: Source,
    private readonly node: Node,
  ) {}

  static parse(given: Source): Json {
    const source = isJsonLines(given.text) ? asList(given) : given;
    const text = withoutNonFinite(source.text);
    let [depth, items] = [0, 0];
    const count = (line: number): void => source.limit('items', ++items, line + 1);
    const enter = (_offset: number, _length: number, line: number): void => {
      count(line);
      source.limit('nesting', ++depth, line + 1);
    };
    const leave = (): void => void depth--;
    // A first pass, since the tree's parser goes on after errors and has no limits.
    const visitor: Parameters<typeof visit>[1] = {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onLiteralValue: (_value, _offset, _length, line) => count(line),
      onError(code, offset, _length, line) {
        if (offset >= text.trimEnd().length) source.fail(source.lastLine(), 'the JSON ends too soon. Is it cut off?');
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        source.fail(line + 1, `this JSON is damaged or cut off: ${cause.toLowerCase()}`);
      },
    };
    visit(text, visitor, OPTIONS);
    return new Json(source, parseTree(text, [], OPTIONS)!);
  }

  get type(): Node['type'] {
    return this.node.type;
  }

  get line(): number {
    return this.source.lineAt(this.node.offset);
  }

  get value(): unknown {
    return this.node.value;
  }

  fail(cause: string): never {
    return this.source.fail(this.line, cause);
  }

  items(what: string): Json[] {
    if (this.type !== 'array') this.fail(`${what} must be a list`);
    return this.node.children!.map((child) => new Json(this.source, child));
  }

  entries(): [string, Json][] {
    if (this.type !== 'object') return [];
    return this.node.children!.map(({ children }) => [children![0]!.value, new Json(this.source, children![1]!)]);
  }

  /** The value of the first of these keys that is present and not null, in any letter case. */
  get(...keys: string[]): Json | undefined {
    const entries = this.entries();
    for (const key of keys) {
      const loose = entries.filter(([name, value]) => name.toLowerCase() === key && value.type !== 'null');
      const found = loose.length > 1 ? loose.filter(([name]) => name === key) : loose;
      if (loose.length > 1 && found.length !== 1) loose[1]![1].fail(`the key ${quote(key)} is given twice`);
      if (found[0]) return found[0][1];
    }
    return undefined;
  }

  /** As a node's name. NetworkX names the nodes of a grid by lists. */
  name(): string {
    const { node } = this;
    if (node.type === 'string') return node.value;
    if (node.type === 'array')
      return `(${this.items('a name')
        .map((part) => part.name())
        .join(', ')})`;
    if (node.type !== 'number') this.fail(`a node's id must be text or a number, not ${node.type}`);
    return Number.isSafeInteger(node.value) ? String(node.value) : this.source.text.substr(node.offset, node.length);
  }
}

/** A whole value on the first line, and another on the next. */
export function isJsonLines(text: string): boolean {
  const lines = text.trimStart().split('\n', 50);
  const [first = '', second = ''] = lines.map((line) => line.trim()).filter((line) => !isComment(line));
  if (!/^[[{]/.test(first) || second[0] !== first[0]) return false;
  const marks = first.replace(/\\./g, '').replace(/"[^"]*"/g, '');
  return marks.split(/[[{]/).length === marks.split(/[\]}]/).length;
}

/** The lines as one list, each on the line that it had. */
function asList({ file, text }: Source): Source {
  const items = text.split('\n').map((line) => (isComment(line.trim()) ? '' : `${line.trim().replace(/,$/, '')},`));
  return new Source(file, `[${items.join('\n').trimEnd()}]`);
}

/** Python writes NaN and Infinity as bare words. Each becomes a 0 of the same width, so offsets stay. */
function withoutNonFinite(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  let inString = false;
  return text.replace(/\\.|"|NaN|-?Infinity/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token.length < 3 ? token : '0'.padEnd(token.length);
  });
}
