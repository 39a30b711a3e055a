// A folder with one file for each finished unit. Each is written whole or not at all, so a run may end at any moment.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Job } from '../job/job.js';
import type { Property } from '../model/property.js';
import type { Unit, UnitResult } from '../search/units.js';
import { checkpointSchema, unitSchema } from '../stored/work-schema.js';
import { InputError, messageOf, Stopped } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import { StoredFile } from '../support/stored.js';
import { CHECKPOINT_VERSION } from '../verdict/result.js';
import type { Checkpoint, Shard } from '../verify/distribution.js';

const prefixOf = ({ engine, nodes }: Omit<Unit, 'path'>): string => `${engine}-${nodes}-`;

function readClaim(path: string): ReturnType<typeof checkpointSchema.parse> {
  try {
    return new StoredFile(path).parse('checkpoint', CHECKPOINT_VERSION, checkpointSchema);
  } catch (error) {
    if (error instanceof InputError && !error.message.includes('Update holecheck'))
      error.message += `${/[.?]$/.test(error.message) ? '' : '.'} Delete this one file and run the command again: the finished parts beside it are kept.`;
    throw error;
  }
}

/** Marks a folder as this question's, or refuses one that is another's. */
export function claimFolder(folder: string, { scenario, nodes }: Job, fingerprint: string): void {
  const path = join(folder, 'checkpoint.json');
  if (!existsSync(path)) {
    const attackers = scenario.attackers.map(({ definition }) => definition.id).join('+') || 'no attacker';
    const question = `${scenario.protocol.definition.id} against ${attackers} up to ${nodes} nodes`;
    writeAtomically(path, `${JSON.stringify({ version: CHECKPOINT_VERSION, fingerprint, question })}\n`);
  }
  const stored = readClaim(path);
  if (stored.fingerprint === fingerprint) return;
  const cause = `this checkpoint (${stored.question}) is of other models, parameters or bounds, or of another release. Use another folder.`;
  throw new InputError(path, undefined, cause);
}

export class FolderCheckpoint implements Checkpoint {
  readonly #folder: string;

  constructor(
    folder: string,
    private readonly job: Job,
    private readonly fingerprint: string,
    shard: Shard | undefined,
  ) {
    claimFolder(folder, job, fingerprint);
    this.#folder = join(folder, shard ? `parts-${shard.index}-of-${shard.count}` : 'parts');
  }

  load(size: Omit<Unit, 'path'>, properties: readonly Property[]): Map<string, UnitResult> {
    const files = statSync(this.#folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(this.#folder) : [];
    const done = new Map<string, UnitResult>();
    for (const file of files.filter((name) => name.startsWith(prefixOf(size)) && name.endsWith('.json'))) {
      const unit = this.#read(file);
      if (unit?.fingerprint !== this.fingerprint || prefixOf(unit) !== prefixOf(size)) continue;
      const surveys = this.#indices(properties).flatMap((index) => unit.surveys[unit.properties.indexOf(index)] ?? []);
      const found = surveys.map(({ hasBite, ...rest }) => ({ ...rest, isNonVacuous: hasBite }));
      if (found.length === properties.length) done.set(unit.path, { ...unit, found });
    }
    return done;
  }

  save(unit: Unit, properties: readonly Property[], { found, ...result }: UnitResult): void {
    // The way to a violation is found again from its links.
    const surveys = found.map(({ violation, isNonVacuous, doubt }) => ({
      violation: violation && { links: violation.links },
      hasBite: isNonVacuous,
      doubt,
    }));
    const { fingerprint } = this;
    const stored = {
      version: CHECKPOINT_VERSION,
      fingerprint,
      ...unit,
      properties: this.#indices(properties),
      ...result,
      surveys,
    };
    try {
      writeAtomically(
        join(this.#folder, `${prefixOf(unit)}${BigInt(`0b1${unit.path}`).toString(16)}.json`),
        `${JSON.stringify(stored)}\n`,
      );
    } catch (error) {
      throw new Stopped('disk', `the checkpoint cannot be written (${messageOf(error)}). Run it again to go on`);
    }
  }

  #indices(properties: readonly Property[]): number[] {
    return properties.map((property) => this.job.properties.indexOf(property));
  }

  /** A damaged file counts as work that is not done. */
  #read(file: string): ReturnType<typeof unitSchema.parse> | undefined {
    try {
      return unitSchema.parse(JSON.parse(readFileSync(join(this.#folder, file), 'utf8')));
    } catch {
      return undefined;
    }
  }
}
