import type { Counterexample } from '../counterexample/format.js';
import { type Job, withProtocol } from '../job/job.js';
import { withImprovising } from '../load/improvise.js';
import type { Configured } from '../model/definition.js';
import { fixedBy, type ParameterValues, resolveParameters } from '../model/parameters.js';
import { same } from '../model/tables.js';
import { withParameters, withSettings } from '../model/variants.js';
import type { Budget } from '../search/budget.js';
import type { Verdict } from '../search/search-result.js';
import { otherReadings } from '../stages/readings.js';
import type { Finding } from '../verdict/audit-report.js';
import { explore } from '../verify/verify.js';
import { CONTROL, tightened, verdictOn } from './controls.js';
import { IMPLEMENTATION, otherImplementations } from './questions.js';

export type Study = Pick<Finding, 'readings' | 'openReadings' | 'share' | 'implementations'>;

/** The share is of the networks of this size, or of the finding's own if that is larger. */
const SMALL = 4;

/** The readings of the paper, and the values of a simulation, such as its retries, which a check does without. */
function alternativesTo(protocol: Configured): ParameterValues[] {
  const { definition, params } = protocol;
  const fixed = fixedBy(definition.parameters, params);
  const simulated = Object.entries(definition.parameters).flatMap(([name, { simulate }]): ParameterValues[] =>
    simulate === undefined || simulate === params[name] || fixed.includes(name) ? [] : [{ [name]: simulate }],
  );
  const all = [...otherReadings(protocol).filter((set) => Object.keys(set).length === 1), ...simulated];
  return all.filter((set, i) => !(IMPLEMENTATION in set) && all.findIndex((other) => same(other, set)) === i);
}

/** The job in which an attack was found. It may have taken another reading, or a script that improvises. */
async function jobOf(job: Job, { protocol, attackers, bounds, property }: Counterexample): Promise<Job> {
  const [kind] = job.scenario.attackers;
  const freer =
    attackers[0]?.parameters?.improvise && (await withImprovising({ ...kind!, params: attackers[0].parameters }));
  const own = job.scenario.protocol;
  const scenario = {
    ...job.scenario,
    protocol: withParameters(own, resolveParameters(own.definition, protocol.parameters)),
    attackers: job.scenario.attackers.map((each) => (freer && each === kind ? freer : each)),
    bounds,
  };
  return {
    ...job,
    scenario,
    tolerantBounds: undefined,
    properties: job.properties.filter(({ id }) => id === property.id),
  };
}

export async function studyOf(asked: Job, attack: Counterexample, budget: Budget): Promise<Study> {
  const job = await jobOf(asked, attack);
  const { protocol } = job.scenario;
  const under = async (set: ParameterValues): Promise<Verdict> =>
    verdictOn(withProtocol(job, withSettings(protocol, set)), attack, budget);
  const [readings, openReadings] = [new Set<string>(), new Set<string>()];
  for (const set of alternativesTo(protocol)) {
    const [[name, value]] = Object.entries(set) as [[string, unknown]];
    const verdict = await under(set);
    if (verdict === 'inconclusive') openReadings.add(`${name}=${value}`);
    else if (verdict !== 'violated') readings.add(`${name}=${protocol.params[name]}`);
  }
  const others: [string, Verdict][] = [];
  for (const name of otherImplementations(protocol)) others.push([name, await under({ [IMPLEMENTATION]: name })]);

  const nodes = Math.max(SMALL, attack.nodes.length);
  const { results, stopped } = await explore(
    { ...tightened(job, attack), nodes, each: true },
    budget.within({ work: 2 * CONTROL.work }),
  );
  return {
    readings: [...readings],
    openReadings: [...openReadings],
    share: stopped ? undefined : results[0]!.sizes?.find((size) => size.nodes === nodes && size.violating > 0),
    implementations:
      others.length > 0 ? Object.fromEntries([[protocol.params[IMPLEMENTATION], 'violated'], ...others]) : undefined,
  };
}
