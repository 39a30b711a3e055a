import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { writeAtomically } from '../support/files.js';
import { formatJson } from '../support/json.js';
import { COUNTEREXAMPLE_VERSION, type Counterexample, type ModelReference } from './format.js';

/** Makes the paths of models relative to another folder, so that a counterexample can move with its project. */
function rebased(counterexample: Counterexample, from: string, to: string): Counterexample {
  const move = <M extends ModelReference>(model: M): M =>
    model.file ? { ...model, file: relative(to, resolve(from, model.file)).split(sep).join('/') } : model;
  const { protocol, property, attackers } = counterexample;
  return { ...counterexample, protocol: move(protocol), property: move(property), attackers: attackers.map(move) };
}

export function attackerLabel(attackers: readonly ModelReference[]): string {
  const ids = attackers.map(({ id }) => id);
  return new Set(ids).size > 1 ? ids.join('+') : (ids[0] ?? 'none');
}

/** Saves it in a folder, and returns the path. A different file that has its name is left alone. */
export function saveCounterexample(counterexample: Counterexample, folder: string, name?: string): string {
  const { protocol, attackers, property } = counterexample;
  const stem = (name ?? `${protocol.id}.${attackerLabel(attackers)}.${property.id}`).replace(/[^\w.+=-]|^\./g, '_');
  const text = `${formatJson(rebased(counterexample, '.', folder))}\n`;
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem}${copy > 1 ? `.${copy}` : ''}.json`);
    if (!existsSync(path)) writeAtomically(path, text);
    if (statSync(path).isFile() && readFileSync(path, 'utf8') === text) return path;
  }
}

/** Saves it under this very name. It replaces only an earlier counterexample. */
export function writeCounterexample(counterexample: Counterexample, path: string): void {
  const isEarlier =
    statSync(path, { throwIfNoEntry: false })?.isFile() &&
    /^\{\s*"version": \d+,\s*"protocol": \{/.test(readFileSync(path, 'utf8'));
  writeAtomically(path, `${formatJson(rebased(counterexample, '.', dirname(path)))}\n`, {
    overwrite: isEarlier === true,
  });
}

/** A report is printed, so it may have been saved away from where its models were named. Then those are looked for here. */
function besideReport(counterexample: Counterexample, report: string): Counterexample {
  const { protocol, property, attackers } = counterexample;
  const files = [protocol, property, ...attackers].flatMap(({ file }) => file ?? []);
  const areIn = (folder: string): boolean => files.every((file) => existsSync(resolve(folder, file)));
  return !areIn(dirname(report)) && areIn('.') ? counterexample : rebased(counterexample, dirname(report), '.');
}

/** The JSON files in a folder and below it, or else the path itself. */
export function counterexampleFiles(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const files = readdirSync(path, { recursive: true, encoding: 'utf8' });
  return files
    .filter((file) => /\.json$/i.test(file))
    .sort()
    .map((file) => join(path, file));
}

/** The counterexample in a file, or all those in a saved `--json` report or audit. */
export async function readCounterexamples(path: string): Promise<Counterexample[]> {
  const [{ StoredFile }, { counterexampleSchema }] = await Promise.all([
    import('../support/stored.js'),
    import('./schema.js'),
  ]);
  const file = new StoredFile(path);
  const parse = (...at: (string | number)[]): Counterexample =>
    file.parse('counterexample', COUNTEREXAMPLE_VERSION, counterexampleSchema, at);
  const list = Array.isArray(Object(file.value).findings) ? 'findings' : 'results';
  const results: unknown = Object(file.value)[list];
  if (!Array.isArray(results)) return [rebased(parse(), dirname(path), '.')];
  return results.flatMap((result, i) =>
    result?.counterexample ? [besideReport(parse(list, i, 'counterexample'), path)] : [],
  );
}
