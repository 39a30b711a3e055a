import { follow } from '../counterexample/follow.js';
import type { Counterexample, ModelReference } from '../counterexample/format.js';
import { record } from '../counterexample/record.js';
import { withDiagnosis } from '../load/faults.js';
import { loadModel } from '../load/load.js';
import type { Attacker } from '../model/attacker.js';
import { ModelError } from '../model/model-error.js';
import { type ParameterValue, type ParameterValues, resolveParameters, valuesBefore } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import type { Protocol } from '../model/protocol.js';
import { withParameters, withSettings } from '../model/variants.js';
import { lacking } from '../monitor/monitor.js';
import { NodeStates } from '../network/node-states.js';
import { commonDivisor, onFittingGrid } from '../network/time-grid.js';
import { ATTACKER, only } from '../options/configure.js';
import { jobOf } from '../options/job.js';
import { limitsOf, RESOURCE_KEYS, type ResourceOptions, rejectUnknownOptions } from '../options/options.js';
import { Budget } from '../search/budget.js';
import { explainFault } from '../verify/broken-model.js';
import type { Job } from '../verify/job.js';
import type { ReadingResult } from '../verify/result.js';
import { verify } from '../verify/verify.js';

export interface ReplayOptions extends ResourceOptions {
  /** Tries the attack on this protocol instead of the one that it was found for. */
  readonly protocol?: string | Protocol;
  /** For an attacker or a property that was passed as a value, and so has no file to be loaded from. */
  readonly attacker?: string | Attacker;
  readonly property?: string | Property;
  /** Takes the place of stored parameters. */
  readonly set?: ParameterValues;
}

export interface Replay {
  /** `fixed` only if a search of the attack's whole network finds no violation. */
  readonly outcome: 'works' | 'fixed' | 'inconclusive';
  readonly detail: string;
  /** The attack as it runs now. */
  readonly counterexample?: Counterexample;
}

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

/** The question that a counterexample answers, on its one network. */
export async function replayJob(stored: Counterexample, options: ReplayOptions): Promise<Job> {
  const { nodes, links, flows, routes, bounds, attackers } = stored;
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
    isMixed ? kinds.map(async (kind) => (await loadModel('attacker', kind)).definition.nodes ?? 1) : [],
  );
  const groups = isMixed
    ? kinds.filter((kind, i) => kinds.slice(0, i).filter((other) => other === kind).length % needs[i]! === 0)
    : kinds.slice(0, 1);
  return jobOf(protocol, {
    ...bounds,
    ...{ topology: { nodes, links }, flows, routes, malicious: attackers.map(({ node }) => node) },
    ...{ attacker: options.attacker ?? groups, attackers: attackers.length },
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

/** With the verdict on the attack's network. */
type Attempt = Replay & Omit<ReadingResult, 'set'>;

async function tryOnGrid(stored: Counterexample, job: Job, budget: Budget): Promise<Attempt> {
  const { scenario, given } = job;
  const [property] = job.properties as [Property];
  const lack = lacking(property, scenario);
  if (lack) return { verdict: 'not-applicable', outcome: 'fixed', detail: `${property.id} does not apply: ${lack}` };
  const [network] = given!.placements();
  if (!network)
    return { verdict: 'inconclusive', outcome: 'inconclusive', detail: "its network does not join a flow's ends" };

  let followed: ReturnType<typeof follow>;
  try {
    followed = follow(scenario, property, network.nodes, network.links, stored);
  } catch (error) {
    throw error instanceof ModelError ? explainFault(error, new NodeStates(scenario), network.nodes) : error;
  }
  if (followed.run) {
    const counterexample = record(scenario, property, network.nodes, followed.run, 'unproved');
    const detail = `the saved steps still violate ${property.id}`;
    return { verdict: 'violated', sameSteps: true, outcome: 'works', detail, counterexample };
  }
  const why =
    followed.misfit === undefined ? 'the saved steps no longer violate it' : `step ${followed.misfit} no longer fits`;
  const { verdict, counterexample, reason } = (await verify(job, budget)).results[0]!;
  if (counterexample) {
    const detail = `${why}, but another run on the same network violates ${property.id}`;
    return { verdict, sameSteps: false, outcome: 'works', detail, counterexample };
  }
  if (verdict === 'inconclusive')
    return { verdict, outcome: verdict, detail: `${why}, and a search of the network did not finish: ${reason}` };
  const caveat = verdict === 'vacuous' ? ', though every run is vacuous' : '';
  return {
    verdict,
    outcome: 'fixed',
    detail: `${why}, and no run on the same network violates ${property.id}${caveat}`,
  };
}

/** The steps of time in which a trace's waits can be told. */
export function gridOf({ start, steps }: Counterexample): number {
  return [start, ...steps].flatMap(({ waits = [] }) => waits.map(({ time }) => time)).reduce(commonDivisor, 0);
}

/** Follows the steps of an attack, and if they no longer violate, searches the job's one network. */
export function tryAttack(stored: Counterexample, job: Job, budget: Budget): Promise<Attempt> {
  return onFittingGrid(gridOf(stored), (grid) =>
    tryOnGrid(stored, { ...job, scenario: { ...job.scenario, grid } }, budget),
  );
}

/** Says whether a saved attack still works. It loads the model files that the counterexample names. */
export async function replay(counterexample: Counterexample, options: ReplayOptions = {}): Promise<Replay> {
  rejectUnknownOptions(options, [...RESOURCE_KEYS, 'protocol', 'attacker', 'property', 'set']);
  const budget = new Budget(limitsOf(options));
  const job = await replayJob(counterexample, options);
  try {
    const { verdict: _verdict, sameSteps: _sameSteps, ...replayed } = await tryAttack(counterexample, job, budget);
    return replayed;
  } catch (error) {
    throw withDiagnosis(error, job);
  }
}
