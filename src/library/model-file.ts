// Runs a user's model file: once to load it, and again whenever a copy is needed that has no history.
import console from 'node:console';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve, sep } from 'node:path';
import type { Jiti, JitiOptions } from 'jiti';
import { watchSources } from '../network/node/sealing.js';

type Transform = NonNullable<JitiOptions['transform']>;

const CONSOLE = ['log', 'info', 'debug', 'warn', 'error', 'table'] as const;
const { cache } = createRequire(import.meta.url);

const defaultOf = (loaded: unknown): unknown => (loaded as { default?: unknown } | undefined)?.default ?? loaded;

/** Compiling takes far longer than running. */
function remembering(transform: Transform): Transform {
  const results = new Map<string, ReturnType<Transform>>();
  return (options) => {
    const key = `${options.filename} ${options.async} ${options.source}`;
    if (!results.has(key)) results.set(key, transform(options));
    return results.get(key)!;
  };
}

/** What the file prints as it loads has been printed once. */
function quietly<R>(work: () => R): R {
  const originals = CONSOLE.map((name) => [name, console[name]]);
  for (const name of CONSOLE) console[name] = () => {};
  try {
    return work();
  } finally {
    Object.assign(console, Object.fromEntries(originals));
  }
}

export class ModelFile {
  /** What the process held before the file first ran. */
  readonly #globals = new Set(Reflect.ownKeys(globalThis));
  readonly #modules = new Set(Object.keys(cache));

  private constructor(
    readonly path: string,
    private readonly newJiti: () => Jiti,
  ) {}

  static async open(file: string): Promise<ModelFile> {
    const [{ createJiti }, holecheck, xstate] = await Promise.all([
      import('jiti'),
      import('../index.js'),
      import('xstate'),
    ]);
    watchSources();
    // The file gets our own copies, so it needs nothing installed beside it.
    const options = {
      virtualModules: { holecheck, xstate },
      fsCache: false,
      moduleCache: false,
      interopDefault: false,
      transform: remembering(createJiti(import.meta.url, { fsCache: false }).options.transform!),
    };
    return new ModelFile(resolve(file), () => createJiti(import.meta.url, options));
  }

  /** Its default export. */
  async load(): Promise<unknown> {
    return defaultOf(await this.newJiti().import(this.path));
  }

  async reload(): Promise<unknown> {
    for (const name of Reflect.ownKeys(globalThis)) {
      const isData = typeof Object.getOwnPropertyDescriptor(globalThis, name)!.value !== 'function';
      if (typeof name === 'string' && isData && !this.#globals.has(name)) Reflect.deleteProperty(globalThis, name);
    }
    for (const path of Object.keys(cache))
      if (!this.#modules.has(path) && !path.includes(`${sep}node_modules${sep}`)) delete cache[path];
    try {
      // Node never runs an ES module twice, and only this way of loading keeps each of them from Node.
      return defaultOf(quietly(() => this.newJiti()(this.path)));
    } catch {
      // It has a top-level `await`.
      const jiti = this.newJiti();
      const options = { filename: this.path, async: true, forceTranspile: true };
      return defaultOf(await jiti.evalModule(readFileSync(this.path, 'utf8'), options));
    }
  }
}
