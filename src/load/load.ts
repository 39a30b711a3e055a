// Finds a model by its id, or loads it from a user's file.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type Configured, definitionOf, type Origin } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { changed } from '../model/variants.js';
import { HolecheckError, InputError, messageOf, UsageError } from '../support/errors.js';
import { nearestName, unknownName } from '../support/suggest.js';
import { CATALOGUE, type Kinds } from './catalogue.js';
import { watchOutsideState } from './outside-state.js';

const CODE_FILE = /\.[cm]?[jt]s$/i;

export const isModelFile = (reference: string): boolean => CODE_FILE.test(reference);

/** Several attackers may stand in one reference, with a plus between them. */
export const namesFile = (reference: string): boolean => reference.split('+').some((part) => isModelFile(part.trim()));

/** The line of `file` at which an error arose, if its stack or message tells. */
export function lineIn(file: string, error: unknown): number | undefined {
  const text = error instanceof Error ? `${error.message}\n${error.stack}` : '';
  const at = text.indexOf(`${resolve(file)}:`);
  return (at >= 0 && Number.parseInt(text.slice(at + resolve(file).length + 1), 10)) || undefined;
}

/** The start of a message about a broken model: its file and line, as far as they are known. */
export function placeOfFault(models: readonly { readonly file?: string }[], { cause }: Error): string {
  const files = [...new Set(models.flatMap(({ file }) => file ?? []))];
  const located = files.find((file) => lineIn(file, cause));
  return located ? `${located}:${lineIn(located, cause)}: ` : files.length === 1 ? `${files[0]}: ` : '';
}

function similarFile(reference: string): string | undefined {
  const folder = dirname(reference);
  const stem = (name: string): string => basename(name).replace(CODE_FILE, '');
  try {
    const files = readdirSync(folder).filter(isModelFile);
    const nearest = nearestName(stem(reference), files.map(stem));
    const file = files.find((each) => stem(each) === nearest);
    return file && `Did you mean the file ${join(folder, file)}?`;
  } catch {
    return undefined;
  }
}

async function importFile(file: string): Promise<{ value: unknown; reload: () => Promise<unknown> }> {
  if (!existsSync(file)) {
    const advice = similarFile(file) ?? '`holecheck init` writes a defence to start from.';
    throw new InputError(file, undefined, `no such file. ${advice}`);
  }
  const source = await (await import('./model-file.js')).ModelFile.open(file);
  try {
    return { value: await source.load(), reload: () => source.reload() };
  } catch (error) {
    const cause = messageOf(error).split('\n')[0]!.trim();
    throw new InputError(
      file,
      lineIn(file, error),
      error instanceof HolecheckError ? cause : `it does not load: ${cause}`,
    );
  }
}

async function load<K extends keyof Kinds>(
  kind: K,
  reference: string | Kinds[K],
): Promise<{ value: Kinds[K]; id: string } & Origin<Kinds[K]>> {
  const builtIn = CATALOGUE[kind];
  if (typeof reference !== 'string') {
    if (reference?.kind !== kind) throw new UsageError(`expected the id, the file or the value of a ${kind}.`);
    return { value: reference, id: reference.id, checkOutsideState: watchOutsideState(reference) };
  }
  if (!isModelFile(reference)) {
    if (Object.hasOwn(builtIn, reference))
      return { value: (await builtIn[reference]!()).default, id: reference, isBuiltIn: true };
    const known = [...Object.keys(builtIn), ...(kind === 'attacker' ? ['none'] : [])];
    const advice = similarFile(reference) ?? (/[./\\]/.test(reference) && 'The name of a file ends in .ts or .js.');
    throw new UsageError(`${unknownName(kind, reference, known)}${advice ? ` ${advice}` : ''}`);
  }
  const { value, reload } = (await importFile(reference)) as { value?: Kinds[K]; reload: () => Promise<Kinds[K]> };
  if (value?.kind !== kind) {
    const is =
      value?.kind === undefined
        ? `it has no ${kind} as its default export`
        : `its default export is of the kind ${value.kind}, not ${kind}`;
    throw new InputError(reference, undefined, `${is}.`);
  }
  // A file that only calls `provide` still has its base's id, and must not pass for the base.
  return {
    value,
    id: Object.hasOwn(builtIn, value.id) ? basename(reference).replace(CODE_FILE, '') : value.id,
    file: reference,
    reload,
  };
}

export async function loadModel<K extends 'protocol' | 'attacker'>(
  kind: K,
  reference: string | Kinds[K],
): Promise<Omit<Configured, 'params'>> {
  const { value, id, reload, ...origin } = await load(kind, reference);
  const definition = definitionOf(value);
  return {
    ...origin,
    definition: id === definition.id ? definition : changed(definition, (each) => ({ ...each, id, base: each.id })),
    reload: reload && (async () => definitionOf(await reload())),
  };
}

export async function loadProperty(reference: string | Property): Promise<Property> {
  const { value, ...origin } = await load('property', reference);
  return { ...value, ...origin };
}

/** Results go by the ids of their properties, so a user's whose id is taken gets a number after it. */
export async function loadProperties(references: readonly (string | Property)[]): Promise<Property[]> {
  const properties = await Promise.all(references.map(loadProperty));
  const taken = new Set(properties.flatMap(({ id, isBuiltIn }) => (isBuiltIn ? id : [])));
  return properties.map((property) => {
    let { id } = property;
    for (let copy = 2; !property.isBuiltIn && taken.has(id); copy++) id = `${property.id}-${copy}`;
    taken.add(id);
    return { ...property, id };
  });
}

/** Whether an id, a file or a value is a protocol, an attacker or a property. */
export async function kindOf(reference: string | Kinds[keyof Kinds]): Promise<keyof Kinds> {
  const kinds = Object.keys(CATALOGUE) as (keyof Kinds)[];
  if (typeof reference === 'string' && !isModelFile(reference)) {
    const kind = kinds.find((each) => Object.hasOwn(CATALOGUE[each], reference));
    if (kind) return kind;
    throw new UsageError(
      unknownName(
        'model',
        reference,
        kinds.flatMap((each) => Object.keys(CATALOGUE[each])),
      ),
    );
  }
  const value = (typeof reference === 'string' ? (await importFile(reference)).value : reference) as
    | { kind?: unknown }
    | undefined;
  const kind = kinds.find((each) => each === value?.kind);
  if (kind) return kind;
  const what = 'a protocol, an attacker or a property';
  throw typeof reference === 'string'
    ? new InputError(reference, undefined, `its default export is not ${what}.`)
    : new UsageError(`expected the id, the file or the value of ${what}.`);
}
