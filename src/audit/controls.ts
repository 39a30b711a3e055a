// The jobs that an audit compares a violation with: the base, and the attacker with no more than the run takes.
import { retold } from '../counterexample/follow.js';
import { type Counterexample, gridOf } from '../counterexample/format.js';
import { type Job, onFittingGrid, onNetwork, withProtocol } from '../job/job.js';
import { CATALOGUE } from '../load/catalogue.js';
import { loadModel } from '../load/load.js';
import { isOwnRule, ownRules, type RuleLabel } from '../machine/own-rules.js';
import type { Configured, NamedRule } from '../model/definition.js';
import { changedFrom, fixedBy, type ParameterValues, resolveParameters } from '../model/parameters.js';
import { withParameters, withSettings } from '../model/variants.js';
import { lacking } from '../monitor/monitor.js';
import type { Budget } from '../search/budget.js';
import type { Verdict } from '../search/search-result.js';
import { HolecheckError } from '../support/errors.js';
import { remembered } from '../support/maps.js';
import { liesOf } from '../verdict/cause.js';
import { explore } from '../verify/verify.js';
import type { Parent } from './rerun.js';

/** For each control run. */
export const CONTROL = { work: 60_000 };

/** Those of `set` that mean something to the model. */
function fitting(
  { definition: { parameters }, params }: Omit<Configured, 'params'> & { params?: ParameterValues },
  set: ParameterValues,
): ParameterValues {
  const fixed = fixedBy(parameters, { ...params, ...set });
  return Object.fromEntries(
    Object.entries(set).filter(
      ([name, value]) => !fixed.includes(name) && parameters[name]?.parse(String(value)) !== undefined,
    ),
  );
}

export const withFitting = (model: Configured, set: ParameterValues): Configured =>
  withSettings(model, fitting(model, set));

/** The base with those parameters that were set for the defence. A default that the defence has changed is part of the defence. */
export async function baseOf({ definition, params }: Configured): Promise<Configured> {
  const base = await loadModel('protocol', definition.undefended?.id ?? 'aodv');
  const set = Object.fromEntries(changedFrom(definition, params).map((name) => [name, params[name]!]));
  return withParameters(base, resolveParameters(base.definition, definition.undefended ? fitting(base, set) : {}));
}

/** So that a search finds this attack again, and not an easier one. */
export function tightened(job: Job, trace: Counterexample): Job {
  const lies = liesOf(trace);
  const set = {
    budget: Math.max(0, ...trace.attackers.map(({ node }) => lies.filter((lie) => lie.node === node).length)),
    frames: [...new Set(lies.map(({ frame }) => frame!.type))].join() || 'any',
    fakeSender: lies.some(({ as }) => as !== undefined),
  };
  const made = new Map<Configured, Configured>();
  const attackers = job.scenario.attackers.map((attacker) =>
    remembered(made, attacker, () => (attacker.definition.id === 'general' ? withFitting(attacker, set) : attacker)),
  );
  return { ...job, scenario: { ...job.scenario, attackers } };
}

/** The verdict on an attack's network. The job has its one property. */
export async function verdictOn(asked: Job, attack: Counterexample, budget: Budget): Promise<Verdict> {
  const [property] = asked.properties;
  if (lacking(property!, asked.scenario)) return 'not-applicable';
  const works = async ({ scenario }: Job): Promise<boolean> =>
    retold(scenario, property!, attack).counterexample !== undefined;
  try {
    if (await onFittingGrid(asked, works, gridOf(attack))) return 'violated';
    return (await explore(onNetwork(tightened(asked, attack), attack), budget.within(CONTROL))).verdict;
  } catch (error) {
    // The finding stands, whatever another reading does to the model.
    if (error instanceof HolecheckError) return 'inconclusive';
    throw error;
  }
}

const lineOf = (rule: NamedRule): NamedRule[] => [rule, ...(rule.inherited ? lineOf(rule.inherited) : [])];

/** With those that they override. */
const namedRulesOf = ({ definition: { guards, actions } }: Configured): NamedRule[] =>
  [...Object.values(guards), ...Object.values(actions)].flatMap(lineOf);

/** The built-in defence that a user's model extends, unless the attack works on that too. */
export async function soundParent(job: Job, attack: Counterexample): Promise<Parent | undefined> {
  const { definition, params, isBuiltIn } = job.scenario.protocol;
  const id = [definition.base, definition.id].find((each) => each && Object.hasOwn(CATALOGUE.protocol, each));
  if (isBuiltIn || id === undefined || id === definition.undefended?.id) return undefined;
  const model = await loadModel('protocol', id);
  const set = Object.fromEntries(changedFrom(definition, params).map((name) => [name, params[name]!]));
  const parent = withParameters(model, resolveParameters(model.definition, fitting(model, set)));
  const named = namedRulesOf(parent);
  // A file may also be an edited copy, which has only the id in common.
  const ours = namedRulesOf(job.scenario.protocol).map(({ rule }) => rule);
  if (!named.some((each) => isOwnRule(parent.definition, each) && ours.includes(each.rule))) return undefined;
  const { scenario, properties } = withProtocol(job, parent);
  if (!lacking(properties[0]!, scenario) && retold(scenario, properties[0]!, attack).counterexample) return undefined;
  // A parameter's value makes its rules anew, so they are known by their texts.
  const textOf = (rule: RuleLabel): string => ('text' in rule ? rule.text : `${rule.name} ${rule.rule}`);
  const texts = new Set([...named, ...ownRules(parent).keys()].map(textOf));
  return { id, has: (rule) => texts.has(textOf(rule)) };
}
