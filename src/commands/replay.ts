import type { Counterexample, ModelReference } from '../counterexample/format.js';
import type { Job } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import { loadModel, namesFile } from '../load/load.js';
import type { Attacker } from '../model/attacker.js';
import { type ParameterValue, type ParameterValues, resolveParameters, valuesBefore } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import type { Protocol } from '../model/protocol.js';
import { withParameters, withSettings } from '../model/variants.js';
import { SENDS_BEFORE } from '../network/scenario.js';
import { ATTACKER, only } from '../options/configure.js';
import { jobOf } from '../options/job.js';
import { limitsOf, RESOURCE_KEYS, type ResourceOptions, rejectUnknownOptions } from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { Budget } from '../search/budget.js';
import { type Replay, testFix, tryAttack } from '../stages/attempt.js';
import { UsageError } from '../support/errors.js';

export type { Replay };

export interface ReplayOptions extends ResourceOptions {
  /** Tries the attack on this protocol instead of the one that it was found for. */
  readonly protocol?: string | Protocol;
  /** For an attacker or a property that was passed as a value, and so has no file to be loaded from. */
  readonly attacker?: string | Attacker;
  readonly property?: string | Property;
  /** Takes the place of stored parameters. */
  readonly set?: ParameterValues;
  /** False refuses a counterexample that names a model file. By default each is run, and `onWarning` or else the console is told. */
  readonly code?: boolean;
}

export const REPLAY_KEYS = [...RESOURCE_KEYS, 'protocol', 'attacker', 'property', 'set', 'code'];

const referenceOf = ({ file, id }: ModelReference): string => file ?? id;

async function attackerSettings(
  stored: ModelReference,
  { attacker }: ReplayOptions,
): Promise<[string, ParameterValue][]> {
  const { parameters: saved = {} } = stored;
  const isSingle = typeof attacker !== 'string' || !attacker.includes('+');
  const model = isSingle ? await loadModel('attacker', attacker ?? referenceOf(stored)) : undefined;
  const before = model?.definition.id === stored.id ? valuesBefore(model.definition.parameters, saved) : {};
  return Object.entries({ ...before, ...saved }).map(([name, value]) => [`attacker.${name}`, value]);
}

/** What a counterexample names, and the options leave in place. */
export function namedIn({ protocol, attackers, property }: Counterexample, options: ReplayOptions): string[] {
  return [
    ...(options.protocol === undefined ? [protocol] : []),
    ...(options.attacker === undefined ? attackers : []),
    ...(options.property === undefined ? [property] : []),
  ].map(referenceOf);
}

/** All that a replay loads. A model file is a program, and a counterexample may come from anyone, so the user is told. */
export function announcedModels(stored: Counterexample, options: ReplayOptions): unknown[] {
  const named = namedIn(stored, options);
  for (const file of new Set(named.filter(namesFile))) {
    if (options.code === false)
      throw new UsageError(`the counterexample names the model file ${file}, and --no-code forbids running it.`);
    const notice = `running the code in ${file}, which the counterexample names`;
    if (options.onWarning) options.onWarning(`${notice} (--no-code refuses)`);
    // biome-ignore lint/style/noRestrictedGlobals: a stranger's code must not run in silence
    else console.warn(`holecheck: ${notice} (the option \`code: false\` refuses)`);
  }
  return [...named, options.protocol, options.attacker, options.property];
}

/** The question that a counterexample answers, on its one network. */
export async function replayJob(stored: Counterexample, options: ReplayOptions): Promise<Job> {
  const { nodes, links, flows, routes, bounds, attackers, roles = [] } = stored;
  const protocol = options.protocol ?? referenceOf(stored.protocol);
  const { definition } = await loadModel('protocol', protocol);
  // Parameters belong to the protocol that was attacked. Another one has its own defaults, which may be the repair.
  const isSame =
    options.protocol === undefined || (definition.id === stored.protocol.id && stored.protocol.file === undefined);
  const saved = stored.protocol.parameters ?? {};
  const kept = Object.entries(isSame ? { ...valuesBefore(definition.parameters, saved), ...saved } : {}).filter(
    ([name]) => Object.hasOwn(definition.parameters, name),
  );
  const own = only(options.set ?? {}, (name) => !name.startsWith(ATTACKER));
  const attacked = withParameters({ definition }, resolveParameters(definition, Object.fromEntries(kept)));
  const theirs = (await Promise.all(attackers.map((attacker) => attackerSettings(attacker, options)))).flat();
  const kinds = attackers.map(referenceOf);
  const isMixed = new Set(kinds).size > 1;
  const needs = await Promise.all(
    isMixed && options.attacker === undefined
      ? kinds.map(async (kind) => (await loadModel('attacker', kind)).definition.nodes ?? 1)
      : [],
  );
  const groups = isMixed
    ? kinds.filter((kind, i) => kinds.slice(0, i).filter((other) => other === kind).length % needs[i]! === 0)
    : kinds.slice(0, 1);
  return jobOf(protocol, {
    ...bounds,
    sends: bounds.sends ?? SENDS_BEFORE,
    ...{ topology: { nodes, links }, flows, routes, malicious: attackers.map(({ node }) => node) },
    ...{ attacker: options.attacker ?? groups, attackers: attackers.length },
    roles: Object.fromEntries(
      Object.keys(definition.roles).map((role) => [
        role,
        roles.flatMap((each) => (each.role === role ? each.node : [])),
      ]),
    ),
    property: options.property ?? referenceOf(stored.property),
    set: {
      ...(isSame &&
        withSettings(
          attacked,
          only(own, (name) => name !== 'reading'),
        ).params),
      ...Object.fromEntries(theirs),
      ...options.set,
    },
  });
}

export async function replayHere(counterexample: Counterexample, options: ReplayOptions): Promise<Replay> {
  const budget = new Budget(limitsOf(options));
  const job = await replayJob(counterexample, options);
  return diagnosing(job, async () => {
    const { verdict: _verdict, sameSteps: _sameSteps, ...replayed } = await tryAttack(counterexample, job, budget);
    const keepsToScript = options.set?.['attacker.improvise'] !== undefined;
    return replayed.outcome !== 'fixed' || keepsToScript ? replayed : testFix(replayed, counterexample, job, budget);
  });
}

/** Says whether a saved attack still works. It loads the model files that the counterexample names. */
export async function replay(counterexample: Counterexample, options: ReplayOptions = {}): Promise<Replay> {
  rejectUnknownOptions(options, REPLAY_KEYS);
  return isolated('replayHere', replayHere, [counterexample, options], announcedModels(counterexample, options));
}
