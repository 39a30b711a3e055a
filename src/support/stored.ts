// Reads one of our own JSON files. Its libraries are slow to load, so import this only when there is a file to read.
import { type JSONPath, type ParseErrorCode, printParseErrorCode, visit } from 'jsonc-parser';
import type { z } from 'zod';
import { InputError } from './errors.js';
import { readText } from './files.js';

const MAX_DEPTH = 100;

export class StoredFile {
  readonly value: unknown;
  readonly #text: string;

  constructor(readonly path: string) {
    this.#text = readText(path);
    this.#rejectDeepNesting();
    try {
      this.value = JSON.parse(this.#text);
    } catch {
      // The visitor keeps nothing, where a tree of a large file would fill the heap.
      const onError = (code: ParseErrorCode, offset: number): never => {
        const cause =
          offset >= this.#text.trimEnd().length
            ? 'it ends too soon. Is it cut off?'
            : printParseErrorCode(code)
                .replace(/(?<=.)[A-Z]/g, ' $&')
                .toLowerCase();
        throw new InputError(
          path,
          this.#lineAt(offset),
          `this is not valid JSON: ${this.#text.trim() === '' ? 'it is empty' : cause}`,
        );
      };
      visit(this.#text, { onError }, { disallowComments: true });
      throw new InputError(path, undefined, 'this is not valid JSON');
    }
  }

  /** The part of the file at `path`, if it is a `what` of a version up to `latest` and fits the schema. */
  parse<V>(what: string, latest: number, schema: z.ZodType<V>, path: readonly (string | number)[] = []): V {
    const part = path.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], this.value);
    const version = (part as { version?: unknown } | null)?.version;
    if (typeof version === 'number' && version > latest) {
      throw this.error(
        [...path, 'version'],
        `this ${what} has version ${version}, and this release reads up to ${latest}. Update holecheck.`,
      );
    }
    const parsed = schema.safeParse(part);
    if (parsed.success) return parsed.data;
    const issue = parsed.error.issues[0]!;
    const place = [...path, ...(issue.path as (string | number)[])];
    throw this.error(
      place,
      `this is not ${/^[aeiou]/.test(what) ? 'an' : 'a'} ${what}: ${place.length > 0 ? `${place.join('.')}: ` : ''}${issue.message}`,
    );
  }

  error(path: readonly (string | number)[], cause: string): InputError {
    let [depth, matched, line] = [0, -1, 1];
    // The line of the deepest value on the way to `path`.
    const onValue = (at: number, pathHere: () => JSONPath): void => {
      if (depth === matched + 1 && depth <= path.length && pathHere().every((key, i) => key === path[i]))
        [matched, line] = [depth, at + 1];
    };
    const enter = (_offset: number, _length: number, at: number, _column: number, pathHere: () => JSONPath): void => {
      onValue(at, pathHere);
      depth++;
    };
    const leave = (): void => void depth--;
    visit(this.#text, {
      ...{ onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave },
      onLiteralValue: (_value, _offset, _length, at, _column, pathHere) => onValue(at, pathHere),
    });
    return new InputError(this.path, line, cause);
  }

  #lineAt(offset: number): number {
    let line = 1;
    for (let at = this.#text.indexOf('\n'); at >= 0 && at < offset; at = this.#text.indexOf('\n', at + 1)) line++;
    return line;
  }

  #rejectDeepNesting(): void {
    const text = this.#text;
    let [depth, isQuoted] = [0, false];
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (char === '\\') at++;
      else if (char === '"') isQuoted = !isQuoted;
      else if (!isQuoted && (char === ']' || char === '}')) depth--;
      else if (!isQuoted && (char === '[' || char === '{') && ++depth > MAX_DEPTH) {
        throw new InputError(this.path, this.#lineAt(at), `it nests deeper than the limit of ${MAX_DEPTH}`);
      }
    }
  }
}
