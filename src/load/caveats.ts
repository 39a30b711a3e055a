// What a reader of a proof should know: that its script could not speak the protocol, and which rules never ran.

import type { Configured } from '../model/definition.js';
import { framesUnder } from '../model/fields.js';
import { isCommonField, unfilledFields } from '../model/forgery.js';
import { ModelError } from '../model/model-error.js';
import { nodeId } from '../model/node-id.js';
import { counted } from '../report/words.js';
import { Budget } from '../search/budget.js';
import { checkCommand } from '../verify/command-line.js';
import { resultOf } from '../verify/describe.js';
import type { Job } from '../verify/job.js';
import type { Caveat, Report, Result } from '../verify/result.js';
import { untestedCaveat } from '../verify/untested.js';
import { withImprovising } from './improvise.js';

/** In runs, so that a caveat is the same on any machine. The seconds only guard against a model that is very slow. */
const SCRIPT_RUNS = 30;
const IMPROVISING_RUNS = 150;
const MAX_TRIALS = 3000;
const MAX_SECONDS = 5;

function hasOwnFields({ scenario: { protocol } }: Job): boolean {
  return Object.values(framesUnder(protocol.definition.frames, protocol.params)).some(
    ({ role, fields }) =>
      role !== 'error' && Object.entries(fields).some(([name, field]) => !isCommonField(name, field)),
  );
}

/** Such as `rrep.nonce`, for each field that the scripts left at its default in some run. No limit may cut this short. */
async function leftUnfilled(job: Job): Promise<string[]> {
  const { protocol } = job.scenario;
  const frames = framesUnder(protocol.definition.frames, protocol.params);
  const { sample, smallSizes } = await import('../verify/sampling.js');
  const { states } = await sample(job, { seed: 1, runs: SCRIPT_RUNS, sizes: smallSizes(job, 5) }, new Budget());
  const forged = new Set(states.all.flatMap(({ queue }) => queue.filter(({ outgoing }) => outgoing.value.forged)));
  const fields = [...forged].flatMap(({ sender, outgoing: { value } }) =>
    unfilledFields(frames, nodeId(sender), value.frame).map((name) => `${value.frame.type}.${name}`),
  );
  return [...new Set(fields)].sort();
}

async function improvisingJob(job: Job): Promise<Job> {
  const kinds = new Map<Configured, Configured>();
  for (const kind of new Set(job.scenario.attackers))
    kinds.set(
      kind,
      kind.definition.forges ? kind : await withImprovising({ ...kind, params: { ...kind.params, improvise: true } }),
    );
  return { ...job, scenario: { ...job.scenario, attackers: job.scenario.attackers.map((kind) => kinds.get(kind)!) } };
}

async function scriptCaveats(job: Job, budget: Budget): Promise<Map<string, Caveat>> {
  const isScripted = job.scenario.attackers.some(({ definition }) => !definition.forges);
  const fields = isScripted && job.properties.length > 0 && hasOwnFields(job) ? await leftUnfilled(job) : [];
  if (fields.length === 0) return new Map();
  const { sample, smallSizes } = await import('../verify/sampling.js');
  const freer = await improvisingJob(job);
  const plan = { seed: 1, runs: IMPROVISING_RUNS, sizes: smallSizes(job, job.roles.length + 2) };
  const attempt = (isSelective: boolean, properties: Job['properties']) =>
    sample({ ...freer, properties }, { ...plan, isSelective, maxTrials: MAX_TRIALS }, budget).then(
      ({ found }) => found,
      // The question that was asked has its verdict. The command shows what a freer attacker does to the model.
      (error) => (error instanceof ModelError ? new Map() : Promise.reject(error)),
    );
  const first = await attempt(true, job.properties);
  const found = new Map([
    ...first,
    ...(await attempt(
      false,
      job.properties.filter((each) => !first.has(each)),
    )),
  ]);
  const left = `The script left ${fields.join(', ')} at ${fields.length === 1 ? 'its default' : 'their defaults'}`;
  return new Map(
    job.properties.map((property): [string, Caveat] => {
      const attack = found.get(property);
      const counterexample = attack?.steps.some(({ forged }: { forged?: true }) => forged) ? attack : undefined;
      const command = checkCommand(freer, resultOf(freer, property, { verdict: 'inconclusive' }), counterexample);
      const outcome = counterexample
        ? `, and wins on ${counted(counterexample.nodes.length, 'node')} once it may fill ${fields.length === 1 ? 'it' : 'them'}.`
        : '. A short search with other values found no attack, which is no proof.';
      const caveat = { kind: counterexample ? 'improvised' : 'unfilled', message: left + outcome, command } as const;
      return [property.id, counterexample ? { ...caveat, counterexample } : caveat];
    }),
  );
}

/** A shard cannot tell which results will hold, so it keeps what `merge` would need for each. */
export async function withCaveats(report: Report, job: Job, budget: Budget): Promise<Report> {
  if (job.skipsCaveats) return report;
  const needsThem = ({ verdict }: Result): boolean =>
    verdict === 'holds' || (report.shard !== undefined && verdict === 'inconclusive');
  const properties = job.properties.filter((_, i) => needsThem(report.results[i]!));
  // A proof that came in at the last moment must not go without them.
  const own = new Budget({
    ...budget.limits,
    seconds: Math.min(MAX_SECONDS, Math.max(budget.secondsLeft ?? MAX_SECONDS, 0.3)),
  });
  const ofScript = await scriptCaveats({ ...job, properties }, own);
  const results = report.results.map((result) => {
    const caveats = needsThem(result)
      ? [ofScript.get(result.property) ?? [], untestedCaveat(result.untested)].flat()
      : [];
    return caveats.length > 0 ? { ...result, caveats } : result;
  });
  return { ...report, results };
}
