// Loads the protocol and the attackers, and gives each its parameters.

import { withImprovising } from '../load/improvise.js';
import { isModelFile, loadModel } from '../load/load.js';
import { chartsOf } from '../machine/compile.js';
import { usersText } from '../machine/users-rules.js';
import type { Configured, Definition } from '../model/definition.js';
import { type ParameterValues, resolveParameters } from '../model/parameters.js';
import type { Protocol } from '../model/protocol.js';
import { checkRoles } from '../model/roles.js';
import { variantOf, withParameters } from '../model/variants.js';
import { InputError, messageOf, UsageError } from '../support/errors.js';
import { listOf, type QuestionOptions, whole } from './options.js';

/** Stands before the name of an attacker's parameter. */
export const ATTACKER = 'attacker.';

export const only = (set: ParameterValues, keeps: (name: string) => boolean): ParameterValues =>
  Object.fromEntries(Object.entries(set).filter(([name]) => keeps(name)));

type Purpose = 'check' | 'simulate';

/** Runs a check of a definition, and names the model's file in its error. */
function checkDefinition(model: Omit<Configured, 'params'>, check: (definition: Definition) => unknown): void {
  try {
    check(model.definition);
  } catch (error) {
    throw model.file ? new InputError(model.file, undefined, messageOf(error)) : error;
  }
}

/** Refuses a protocol whose frames these attackers could not read. */
export function checkOpponents(protocol: Configured, attackers: readonly Configured[]): void {
  const isScripted = attackers.some(({ definition }) => !definition.forges || definition.drafts);
  if (attackers.length > 0) checkDefinition(protocol, (definition) => checkRoles(definition, isScripted));
}

function configured(model: Omit<Configured, 'params'>, given: ParameterValues, purpose?: Purpose): Configured {
  const params = resolveParameters(model.definition, given, purpose);
  checkDefinition(model, (definition) => chartsOf(variantOf(definition, params)));
  return withParameters(model, params);
}

/** A default may leave out table entries that the built-in rules never read. A user's rules may read them. */
function neededByUser({ definition, isBuiltIn }: Omit<Configured, 'params'>): ParameterValues {
  const needed = Object.entries(isBuiltIn ? {} : definition.parameters).flatMap(([name, { ifRead }]) =>
    ifRead?.match.test(usersText(definition)) ? [[name, ifRead.value]] : [],
  );
  return Object.fromEntries(needed);
}

export async function configureProtocol(
  reference: string | Protocol,
  set: ParameterValues = {},
  purpose?: Purpose,
): Promise<Configured> {
  const own = only(set, (name) => !name.startsWith(ATTACKER));
  const model = await loadModel('protocol', reference);
  return configured(model, { ...(purpose !== 'simulate' && neededByUser(model)), ...own }, purpose);
}

/** `a+b` names two attackers, unless the plus is part of one file's path. */
function split(reference: string): string[] {
  const parts = reference.split('+');
  return isModelFile(reference) && parts.some((part) => /[/\\]/.test(part) && !isModelFile(part)) ? [reference] : parts;
}

/** One for each attacker node. `placed` is how many the user's network names, which counts if no number is given. */
export async function configureAttackers(
  { attacker = 'classic', attackers, set = {} }: QuestionOptions,
  placed = 0,
  purpose?: Purpose,
): Promise<Configured[]> {
  const references = listOf(attacker).flatMap(
    (each) => (typeof each === 'string' ? split(each) : [each]) as (typeof each)[],
  );
  const given = Object.entries(set).flatMap(([name, value]) =>
    name.startsWith(ATTACKER) ? [[name.slice(ATTACKER.length), value] as const] : [],
  );
  if (attackers === 0 || references.every((each) => each === 'none')) {
    if (attackers || given.length > 0)
      throw new UsageError('with no attacker, there can be no attacker nodes and no attacker parameters.');
    return [];
  }
  const models = await Promise.all(references.map((each) => loadModel('attacker', each)));
  const isKnown = (name: string): boolean =>
    models.some(({ definition }) => Object.hasOwn(definition.parameters, name));
  const kinds = await Promise.all(
    models.map((model) => {
      const own = given.filter(([name]) => Object.hasOwn(model.definition.parameters, name) || !isKnown(name));
      const attacker = configured(model, Object.fromEntries(own), purpose);
      if (purpose === 'simulate' && attacker.params.improvise === true)
        throw new UsageError('attacker.improvise leaves fields to a search, so a simulation cannot take it.');
      const timing = attacker.params.startTime ? 'startTime' : attacker.params.stopTime !== 'none' && 'stopTime';
      if (purpose !== 'simulate' && timing)
        throw new UsageError(
          `attacker.${timing} is for simulations. To let an attacker behave well at times, check gray-hole or general.`,
        );
      return withImprovising(attacker);
    }),
  );
  const needed = kinds.flatMap((kind) => Array<Configured>(kind.definition.nodes ?? 1).fill(kind));
  const count = whole(
    'attackers',
    attackers ?? (kinds.length > 1 ? needed.length : Math.max(needed.length, placed)),
    1,
    1000,
  );
  if (count < needed.length || (kinds.length > 1 && count > needed.length)) {
    throw new UsageError(
      `${kinds.map(({ definition }) => definition.id).join('+')} takes ${needed.length} attacker nodes, not ${count}.`,
    );
  }
  return kinds.length > 1 ? needed : Array<Configured>(count).fill(kinds[0]!);
}
