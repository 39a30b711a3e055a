// Everything outside holecheck that a user's model is made of: its code, its data files and its environment variables.
import fs from 'node:fs';
import { createRequire, isBuiltin, syncBuiltinESMExports } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import { env } from 'node:process';
import { fileURLToPath } from 'node:url';
import type { Origin } from '../model/definition.js';

const STRING = /(['"`])([^'"`\n]{1,300})\1/g;
const IMPORTED = /(?:from|import|require)\s*\(?\s*['"]([^'"./][^'"\n]*)['"]/g;
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '/index.ts', '/index.js'];
const CODE = /\.[cm]?[jt]s$/i;
const DATA = /\.(json5?|csv|tsv|ya?ml|toml|ini)$/i;
/** A model gets our own copies of these. */
const OURS = ['holecheck', 'xstate'];

const isFile = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isFile();

function packageEntry(name: string, file: string): string | undefined {
  try {
    return isBuiltin(name) || OURS.includes(name) ? undefined : createRequire(file).resolve(name);
  } catch {
    return undefined;
  }
}

/** The files that a file of code names. A rule may read one of them long after the model has loaded. */
function namedIn(file: string): string[] {
  const text = fs.readFileSync(file, 'utf8');
  const paths = [...text.matchAll(STRING)].flatMap(([, , named]) => {
    if (named!.includes('\0')) return [];
    const path = resolve(dirname(file), named!);
    if (DATA.test(named!)) return [path, resolve(named!)].find(isFile) ?? [];
    if (!/^\.{1,2}\//.test(named!)) return [];
    return [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, 'ts')].find(isFile) ?? [];
  });
  return [...paths, ...[...text.matchAll(IMPORTED)].flatMap(([, name]) => packageEntry(name!, file) ?? [])];
}

/** The files that are read while `work` runs, by whatever path. */
async function readDuring(work: () => Promise<unknown>): Promise<string[]> {
  const read: string[] = [];
  const readers = [
    [fs, 'readFileSync'],
    [fs, 'readFile'],
    [fs.promises, 'readFile'],
  ] as const;
  const originals = readers.map(([owner, name]) => Reflect.get(owner, name));
  const apply = (target: () => unknown, self: unknown, args: unknown[]): unknown => {
    const [path] = args;
    if (typeof path === 'string' || path instanceof URL)
      read.push(String(path).startsWith('file:') ? fileURLToPath(path) : resolve(String(path)));
    return Reflect.apply(target, self, args);
  };
  for (const [i, [owner, name]] of readers.entries()) Reflect.set(owner, name, new Proxy(originals[i], { apply }));
  syncBuiltinESMExports();
  try {
    await work();
  } finally {
    for (const [i, [owner, name]] of readers.entries()) Reflect.set(owner, name, originals[i]);
    syncBuiltinESMExports();
  }
  return read.filter((path) => basename(path) !== 'package.json' && isFile(path));
}

/** Their contents, in an order that owes nothing to where the files lie. */
export async function inputsOf({ file, reload }: Origin<unknown>): Promise<string[]> {
  if (!file || !reload) return [];
  // The first time, the loader reads files of its own.
  await reload();
  const files = new Set([resolve(file), ...(await readDuring(reload))]);
  for (const each of files) if (CODE.test(each)) for (const named of namedIn(each)) files.add(named);
  const texts = [...files].map((each) => fs.readFileSync(each, 'latin1'));
  const isNamed = (name: string): boolean =>
    /^\w+$/.test(name) && texts.some((text) => /\benv\b/.test(text) && new RegExp(`\\b${name}\\b`).test(text));
  const variables = Object.keys(env).filter((name) => name !== '_' && isNamed(name));
  return [...texts.sort(), ...variables.sort().map((name) => `${name}=${env[name]}`)];
}
