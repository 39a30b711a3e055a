// Everything outside holecheck that a user's model is made of: its code, its data files and its environment variables.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import { env } from 'node:process';
import { fileURLToPath } from 'node:url';
import type { Origin } from '../model/definition.js';
import { type Handler, type Interception, intercepting } from '../support/intercept.js';

const STRING = /(['"`])([^'"`\n]{1,300})\1/g;
const IMPORTED = /(?:from|import|require)\s*\(?\s*['"]([^'"./][^'"\n]*)['"]/g;
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '/index.ts', '/index.js'];
const CODE = /\.[cm]?[jt]s$/i;
const FILE_NAME = /\w\.\w+$/;
const WRITTEN = /(?:(?:write|append)File(?:Sync)?|createWriteStream)\(\s*(['"`]).*?\1/g;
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
  const text = fs.readFileSync(file, 'utf8').replace(WRITTEN, '');
  const paths = [...text.matchAll(STRING)].flatMap(([, , named]) => {
    if (named!.includes('\0')) return [];
    const path = resolve(dirname(file), named!);
    const modules = [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, 'ts')];
    // A command names its files among other words.
    const words = [named!, ...named!.split(' ')].filter((word) => FILE_NAME.test(word));
    const data = words.flatMap((word) => [resolve(dirname(file), word), resolve(word)].find(isFile) ?? []);
    return [...(/^\.{1,2}\//.test(named!) ? modules.filter(isFile).slice(0, 1) : []), ...data];
  });
  return [...paths, ...[...text.matchAll(IMPORTED)].flatMap(([, name]) => packageEntry(name!, file) ?? [])];
}

/** The files that are read while `work` runs, by whatever path. */
async function readDuring(work: () => Promise<unknown>): Promise<string[]> {
  const read: string[] = [];
  const note: Handler = (args, original) => {
    const [path] = args;
    if (typeof path === 'string' || path instanceof URL)
      read.push(String(path).startsWith('file:') ? fileURLToPath(path) : resolve(String(path)));
    return original(...args);
  };
  const readers: Interception[] = [
    [fs, ['readFileSync', 'readFile', 'createReadStream', 'openSync'], note],
    [fs.promises, ['readFile', 'open'], note],
  ];
  await intercepting(readers, work);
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
