// The proofs against narrower attackers, which are what is left when a limit stops the search against the whole one.
import type { Job } from '../job/job.js';
import type { Configured } from '../model/definition.js';
import { same } from '../model/tables.js';
import { parametersOf, range, type Scenario } from '../network/scenario.js';
import { checkCommand } from '../verdict/command-line.js';
import type { NarrowerProof, Report, Result } from '../verdict/result.js';
import { resultFor, withResults } from './stage.js';

/** The scenarios with narrower attackers, cheapest first. */
export function narrowingsOf(scenario: Scenario): Scenario[] {
  const settings = ({ definition, params }: Configured) => definition.narrowings?.(params) ?? [];
  const levels = range(Math.max(0, ...scenario.attackers.map((attacker) => settings(attacker).length)));
  const paramsOf = ({ attackers }: Scenario): unknown => attackers.map(({ params }) => params);
  const all = levels.map((level) => ({
    ...scenario,
    attackers: scenario.attackers.map((each) => ({ ...each, params: { ...each.params, ...settings(each)[level] } })),
  }));
  return all.filter(
    (each, i) => ![scenario, ...all.slice(0, i)].some((other) => same(paramsOf(other), paramsOf(each))),
  );
}

/** The parameters in which it differs from the job's own. */
export function settingsOf({ scenario }: Job, narrower: Scenario): NarrowerProof['set'] {
  const own = parametersOf(scenario);
  return Object.fromEntries(Object.entries(parametersOf(narrower)).filter(([name, value]) => own[name] !== value));
}

const isWithin = (proof: Omit<NarrowerProof, 'command'>, wider: NarrowerProof): boolean =>
  proof.nodes <= wider.nodes && Object.entries(wider.set).every(([name, value]) => proof.set[name] === value);

export const covers = ({ narrowerProofs = [] }: Result, set: NarrowerProof['set'], nodes: number): boolean =>
  narrowerProofs.some((proof) => isWithin({ set, nodes }, proof));

/** Adds what the results of `narrower` have cleared to those of the same properties. */
export function withNarrowerProofs(report: Report, job: Job, narrower: Scenario, results: readonly Result[]): Report {
  const set = settingsOf(job, narrower);
  const improved = results.flatMap((narrow) => {
    const [{ nodes }, result] = [narrow.covered, resultFor(report, { id: narrow.property })];
    const isCleared = narrow.verdict === 'holds' || (narrow.verdict === 'inconclusive' && narrow.advice !== undefined);
    if (nodes === undefined || !isCleared || covers(result, set, nodes)) return [];
    const proof = { set, nodes, command: checkCommand(job, { ...narrow, bounds: { ...narrow.bounds, nodes } }) };
    return {
      ...result,
      narrowerProofs: [...(result.narrowerProofs ?? []).filter((each) => !isWithin(each, proof)), proof],
    };
  });
  return withResults(report, improved);
}

/** A result that a limit has left open takes over those proofs of `earlier` that go further than its own search. */
export function keepingNarrowerProofs(result: Result, earlier: Result): Result {
  const narrowerProofs = earlier.narrowerProofs?.filter(({ nodes }) => nodes > (result.covered.nodes ?? 0));
  return result.verdict === 'inconclusive' && narrowerProofs?.length ? { ...result, narrowerProofs } : result;
}
