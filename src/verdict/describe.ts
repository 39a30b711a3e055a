// The parts of a result that follow from the question alone.

import { attackerLabel } from '../counterexample/files.js';
import { referenceTo } from '../counterexample/record.js';
import type { Job } from '../job/job.js';
import { ownRules } from '../machine/own-rules.js';
import { assumptionsOf, type Configured } from '../model/definition.js';
import { changedFrom } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import { allAssumptions, holdersOf, parametersOf } from '../network/scenario.js';
import { rulesOf } from '../search/units.js';
import { checkCommand } from './command-line.js';
import type { Result } from './result.js';

const QUIET_SENDS =
  'Where losses are tolerated, a packet waits until the network is quiet (--sends quiet): no detector can save those under way.';

type Found = Pick<Result, 'verdict'> & Partial<Result>;

/** The defence's own rules that are not among those `taken`, which are indices into `rulesOf`. */
export function untestedOf(job: Pick<Job, 'scenario'>, taken: ReadonlySet<number>): string[] | undefined {
  const own = ownRules(job.scenario.protocol);
  const untested = rulesOf(job).flatMap((rule, i) => (taken.has(i) ? [] : (own.get(rule) ?? [])));
  return untested.length > 0 ? [...new Set(untested)] : undefined;
}

function changedParameters({ definition, params }: Configured, prefix = ''): string[] {
  return changedFrom(definition, params).map((name) => prefix + name);
}

export function resultOf(job: Job, property: Property, found: Found): Result {
  const { scenario, roles, given, nodes } = job;
  const { protocol, attackers, bounds, flows, routes } = scenario;
  const preloaded = routes.map((route) => ({
    ...route,
    node: roles[route.node]!,
    dest: roles[route.dest]!,
    next: roles[route.next]!,
  }));
  const changed = new Set([
    ...changedParameters(protocol),
    ...attackers.flatMap((each) => changedParameters(each, 'attacker.')),
  ]);
  const attackerLimits = new Set(attackers.flatMap(assumptionsOf));
  const declared = Object.keys(protocol.definition.roles);
  const countOf = (role: string): number => holdersOf(scenario).filter((holder) => holder.role === role).length;
  const isQuiet = bounds.tolerate !== undefined && bounds.sends === 'quiet';
  const result: Result = {
    protocol: protocol.definition.id,
    attacker: attackerLabel(attackers.map(referenceTo)),
    property: property.id,
    verdict: found.verdict,
    complete: false,
    states: 0,
    parameters: parametersOf(scenario),
    changed: [...changed],
    bounds: {
      ...(given ? { topology: given.label } : { nodes }),
      attackers: attackers.length,
      ...(declared.length > 0 && { roles: Object.fromEntries(declared.map((role) => [role, countOf(role)])) }),
      flows: flows.map(([source, dest]) => [roles[source]!, roles[dest]!]),
      ...bounds,
      ...(preloaded.length > 0 && { routes: preloaded }),
    },
    assumptions: [...allAssumptions(scenario), ...(isQuiet ? [QUIET_SENDS] : [])],
    ...(attackerLimits.size > 0 && { attackerLimits: [...attackerLimits] }),
    covered: { topologies: 0 },
    ...Object.fromEntries(Object.entries(found).filter(([, value]) => value !== undefined)),
  };
  return { ...result, command: checkCommand(job, result) };
}

/** The results of a job that has not been searched. */
export function unsearched(job: Job, verdict: 'vacuous' | 'inconclusive', reason: string): Result[] {
  return job.properties.map((property) => {
    const lacks = lacking(property, job.scenario);
    return resultOf(job, property, lacks ? { verdict: 'not-applicable', reason: lacks } : { verdict, reason });
  });
}
