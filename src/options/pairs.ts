// From the options of a matrix to the question for each pair of protocol and attacker.

import { type Job, partsOf } from '../job/job.js';
import { CATALOGUE, usualProperties } from '../load/catalogue.js';
import { loadProperties } from '../load/load.js';
import type { Attacker } from '../model/attacker.js';
import type { Definition } from '../model/definition.js';
import type { Protocol } from '../model/protocol.js';
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import { type CheckOptions, checkJob } from './check-job.js';
import { ATTACKER, configureAttackers, configureProtocol, only } from './configure.js';
import { rejectIdleTolerance } from './job.js';
import { listOf } from './options.js';
import { rejectUnknownRoles, rolesFor } from './roles.js';

/** The built-in attackers that follow a script. `general` tries everything, at a cost that a matrix cannot bear. */
export const SCRIPTED_ATTACKERS: readonly string[] = Object.keys(CATALOGUE.attacker).filter((id) => id !== 'general');

export interface Pair {
  readonly protocol: string | Protocol;
  readonly job: Job;
  /** Why there is nothing to search. */
  readonly unfit?: string;
}

const namesOf = ({ parameters }: Definition, prefix = ''): string[] => Object.keys(parameters).map((n) => prefix + n);

function rejectTwins(kind: string, ids: readonly string[]): void {
  const twice = ids.find((id, i) => ids.indexOf(id) < i);
  if (twice !== undefined)
    throw new UsageError(`two ${kind}s have the id ${twice}, so their cells could not be told apart.`);
}

async function rowOf(protocol: string | Protocol) {
  const { definition } = await configureProtocol(protocol);
  return { protocol, definition, id: definition.id, names: ['reading', ...namesOf(definition)] };
}

async function columnOf(attacker: string | Attacker) {
  const models = (await configureAttackers({ attacker })).map(({ definition }) => definition);
  const names = models.flatMap((definition) => [`${ATTACKER}reading`, ...namesOf(definition, ATTACKER)]);
  return { attacker, id: [...new Set(models.map(({ id }) => id))].join('+') || 'none', needs: models.length, names };
}

/** Every pair, checked for bad input before any search begins. A parameter goes to each model that has it. */
export async function pairsOf(
  protocols: readonly (string | Protocol)[],
  { onWarning, ...options }: CheckOptions,
  { lenient = false } = {},
): Promise<Pair[]> {
  const asked = [...new Set(listOf(options.attacker))];
  const usual = options.attackers === 0 ? ['none'] : ['none', ...SCRIPTED_ATTACKERS];
  const rows = await Promise.all([...new Set(protocols)].map(rowOf));
  const columns = await Promise.all((asked.length > 0 ? asked : usual).map(columnOf));
  rejectTwins(
    'protocol',
    rows.map(({ id }) => id),
  );
  rejectTwins(
    'attacker',
    columns.map(({ id }) => id),
  );
  const { set = {} } = options;
  const known = [...new Set([...rows, ...columns].flatMap(({ names }) => names))];
  const stray = Object.keys(set).find((name) => !known.includes(name));
  if (stray !== undefined && !lenient) throw new UsageError(unknownName('parameter', stray, known));

  if (!lenient) rejectUnknownRoles(options.roles ?? {}, rows);

  const ofAnyRow = await loadProperties([...new Set(rows.flatMap(({ definition }) => usualProperties(definition)))]);
  const pairs: Pair[] = [];
  for (const { protocol, definition, names } of rows) {
    // One with bounds of its own takes a second search, so only the protocols that list it get it.
    const listed = ofAnyRow.filter(({ id, tolerates }) => !tolerates || usualProperties(definition).includes(id));
    const property = listOf(options.property).length > 0 ? options.property : listed.map(({ id }) => id);
    const ofRow = { ...options, property, roles: rolesFor({ definition }, options.roles) };
    const ofProtocol = only(set, (name) => names.includes(name));
    const honest = { ...ofRow, attacker: 'none', attackers: 0, malicious: [], set: ofProtocol };
    const honestJob = await checkJob(protocol, { ...honest, onWarning });
    for (const { attacker, needs, names: own } of columns) {
      // A number that was not given for this very attacker is raised to what it needs.
      const attackers =
        options.attackers && asked.length === 0 ? Math.max(options.attackers, needs) : options.attackers;
      const ofPair = { ...ofProtocol, ...only(set, (name) => own.includes(name)) };
      const attacked = { ...ofRow, attacker, attackers, set: ofPair };
      pairs.push(needs === 0 ? { protocol, job: honestJob } : await pairOf(protocol, attacked, honestJob));
    }
  }
  const parts = pairs.flatMap((pair) => partsOf(pair.job).map((job) => ({ ...pair, job })));
  if (!lenient)
    rejectIdleTolerance(
      options,
      parts.map(({ job }) => job),
    );
  return parts;
}

async function pairOf(protocol: string | Protocol, options: CheckOptions, honest: Job): Promise<Pair> {
  const attackers = await configureAttackers(options);
  const needed = honest.roles.length + attackers.length;
  if (needed <= honest.nodes) return { protocol, job: await checkJob(protocol, options) };
  const job = { ...honest, scenario: { ...honest.scenario, attackers } };
  return { protocol, job, unfit: `its roles take ${needed} nodes` };
}
