// Runs a user's model file: once to load it, and again whenever a copy is needed that has no history.
import console from 'node:console';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { relative, resolve, sep } from 'node:path';
import process from 'node:process';
import type { Jiti, JitiOptions } from 'jiti';
import { messageOf } from '../support/errors.js';
import { type Handler, type Interception, intercepting } from '../support/intercept.js';
import { enter, noteSource } from '../support/pulse.js';
import { loadLibrary } from './library.js';

type Transform = NonNullable<JitiOptions['transform']>;

const { cache } = createRequire(import.meta.url);

const defaultOf = (loaded: unknown): unknown => (loaded as { default?: unknown } | undefined)?.default ?? loaded;

const toNowhere: Handler = ([, ...rest], original) => original(devNull, ...rest);

/** What a file prints, writes or registers as it loads, it has done once. */
const MUTED: readonly Interception[] = [
  [console, ['log', 'info', 'debug', 'warn', 'error', 'table'], () => {}],
  [fs, ['writeFileSync', 'appendFileSync', 'writeFile', 'appendFile', 'createWriteStream'], toNowhere],
  [fs.promises, ['writeFile', 'appendFile'], toNowhere],
  [process, ['on', 'once'], () => process],
];

/** Node never runs an ES module twice, and only jiti's synchronous way of loading keeps each of them from Node. */
const IMPORTS_AT_ONCE = `jitiImport = ((load) => async (id) => (id.startsWith('.') ? require(id) : load(id)))(jitiImport);`;

/** Compiling takes far longer than running. */
function remembering(transform: Transform, sources: Set<string>): Transform {
  const results = new Map<string, ReturnType<Transform>>();
  return (options) => {
    const key = `${options.filename} ${options.async} ${options.source}`;
    if (!results.has(key)) results.set(key, transform(options));
    sources.add(options.source);
    noteSource(options.filename!, results.get(key)!.code);
    return results.get(key)!;
  };
}

export class ModelFile {
  /** What the process held before the file first ran. */
  readonly #globals = new Set(Reflect.ownKeys(globalThis));
  readonly #modules = new Set(Object.keys(cache));
  #first: unknown;
  #isKnown = false;
  #runsOnlyOnce = false;

  private constructor(
    readonly path: string,
    private readonly newJiti: (prefix?: string) => Jiti,
    /** The text of each file that has been compiled for it. */
    private readonly sources: Set<string>,
  ) {}

  static async open(file: string): Promise<ModelFile> {
    const [{ createJiti }, holecheck, xstate] = await Promise.all([import('jiti'), loadLibrary(), import('xstate')]);
    const sources = new Set<string>();
    const compile = remembering(createJiti(import.meta.url, { fsCache: false }).options.transform!, sources);
    const newJiti = (prefix = ''): Jiti =>
      createJiti(import.meta.url, {
        // The file gets our own copies, so it needs nothing installed beside it.
        virtualModules: { holecheck, xstate },
        fsCache: false,
        moduleCache: false,
        interopDefault: false,
        transform: (options) => {
          const result = compile(options);
          return { ...result, code: result.code.replace(/^("use strict";)?/, `$1${prefix}`) };
        },
      });
    return new ModelFile(resolve(file), newJiti, sources);
  }

  /** Its default export. */
  async load(): Promise<unknown> {
    noteSource(this.path, fs.readFileSync(this.path, 'utf8'));
    this.#first = defaultOf(await this.#loading(() => this.newJiti().import(this.path)));
    return this.#first;
  }

  /** A file that cannot run twice, such as one that reads its standard input, gives its first copy again. */
  async reload(): Promise<unknown> {
    const again = async (): Promise<unknown> => {
      // Only a run shows which files it is made of.
      if (!this.#isKnown) await this.#loading(() => this.#run());
      this.#isKnown = true;
      this.#forgetGlobals();
      return this.#loading(() => this.#run());
    };
    try {
      return this.#runsOnlyOnce ? this.#first : await intercepting(MUTED, again);
    } catch (error) {
      this.#runsOnlyOnce = true;
      const cause = `it does not load a second time (${messageOf(error).split('\n')[0]})`;
      console.warn(`warning: ${relative('.', this.path)}: ${cause}, so state outside its context may go unnoticed.`);
      return this.#first;
    }
  }

  async #loading(load: () => Promise<unknown>): Promise<unknown> {
    const leave = enter({ text: `${relative('.', this.path)}: loading it`, isLoading: true });
    try {
      return await load();
    } finally {
      leave?.();
    }
  }

  #ownModules(): string[] {
    return Object.keys(cache).filter((path) => !this.#modules.has(path) && !path.includes(`${sep}node_modules${sep}`));
  }

  /** Those that its own text names. The others belong to the program that called us. */
  #forgetGlobals(): void {
    const texts = [...this.sources, ...this.#ownModules().map((path) => fs.readFileSync(path, 'utf8'))];
    const isOwn = (name: string): boolean =>
      texts.some((text) => /\bglobal(This)?\b/.test(text) && text.includes(name));
    for (const name of Reflect.ownKeys(globalThis)) {
      if (typeof name !== 'string' || this.#globals.has(name)) continue;
      const isData = typeof Object.getOwnPropertyDescriptor(globalThis, name)!.value !== 'function';
      if (isData && isOwn(name)) Reflect.deleteProperty(globalThis, name);
    }
  }

  async #run(): Promise<unknown> {
    for (const path of this.#ownModules()) delete cache[path];
    try {
      return defaultOf(this.newJiti()(this.path));
    } catch {
      // It has a top-level `await`. If a file that it imports has one too, Node has to load that.
      const options = { filename: this.path, async: true, forceTranspile: true };
      const run = async (prefix?: string): Promise<unknown> =>
        this.newJiti(prefix).evalModule(fs.readFileSync(this.path, 'utf8'), options);
      return defaultOf(await run(IMPORTS_AT_ONCE).catch(() => run()));
    }
  }
}
