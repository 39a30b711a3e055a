// Tells whether two runs ask the same question of the same code, so that their work may be joined.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { referenceTo } from '../counterexample/record.js';
import type { Job } from '../job/job.js';
import { inputsOf } from '../load/model-inputs.js';
import { usersText } from '../machine/users-rules.js';
import type { Configured } from '../model/definition.js';
import { remembered } from '../support/maps.js';
import { inPackage } from '../support/package.js';

/** The folders whose code decides what a search visits and finds. */
const OWN_CODE = [
  'src/support',
  'src/model',
  'src/machine',
  'src/network',
  'src/monitor',
  'src/search',
  'src/topology',
  'models',
  'properties',
];

function filesOf(folders: readonly string[]): string[] {
  return folders.flatMap((path) => {
    const folder = inPackage('dist', path);
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
      /(?<!\.d)\.[jt]s$/.test(file),
    );
    return files.sort().map((file) => join(folder, file));
  });
}

export async function fingerprintOf(job: Job): Promise<string> {
  const { scenario, properties, roles, nodes, engine, each, keepGoing, without } = job;
  const { protocol, attackers, ...setting } = scenario;
  const models = [protocol, ...attackers];
  const question = {
    // Where a file lies may differ from machine to machine. What it says may not.
    models: models.map((model) => ({ ...referenceTo(model), file: undefined })),
    ...{ properties: properties.map(({ id }) => id), setting, roles, nodes, engine, each, keepGoing, without },
  };
  const hash = createHash('sha256').update(JSON.stringify(question));
  for (const model of new Set([...models, ...properties]))
    for (const input of await inputsOf(model)) hash.update('\0').update(input);
  for (const file of [...filesOf(OWN_CODE), inPackage('dist', 'kernel.wasm')])
    hash.update('\0').update(readFileSync(file));
  return hash.digest('hex').slice(0, 32);
}

/** Gives a hash of models: their parameters, the user's code and data, and the built-in models that they may extend. */
export function modelHasher(): (models: readonly Configured[]) => Promise<string> {
  const builtIn = createHash('sha256');
  for (const file of filesOf(['models'])) builtIn.update(readFileSync(file));
  const inputs = new Map<string, Promise<string[]>>();
  return async (models) => {
    const hash = builtIn.copy();
    for (const model of new Set(models)) {
      const { file, isBuiltIn, definition, params } = model;
      const code = file ? await remembered(inputs, file, () => inputsOf(model)) : isBuiltIn || usersText(definition);
      hash.update(JSON.stringify([definition.id, params, code]));
    }
    return hash.digest('hex').slice(0, 16);
  };
}
