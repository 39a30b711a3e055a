// Whether a violation of one version is its own: the other must hold on that network, under the narrowest bounds that it needs.
import { tightened, withFitting } from '../audit/controls.js';
import { matchStep, retold } from '../counterexample/follow.js';
import { type Counterexample, missersOf, type Trace } from '../counterexample/format.js';
import { Narrator } from '../counterexample/narrator.js';
import { recordPlainRun } from '../counterexample/record.js';
import { schedulerOf } from '../fuzz/cases.js';
import { type Oracle, oracleOf, RandomSearch } from '../fuzz/random-search.js';
import { type Job, onNetwork, withBounds, withProtocol } from '../job/job.js';
import type { Configured } from '../model/definition.js';
import { lacking } from '../monitor/monitor.js';
import { NodeStates } from '../network/node-states.js';
import type { Bounds } from '../network/scenario.js';
import type { Taken } from '../network/steps.js';
import { summaryOf } from '../report/cause-text.js';
import type { Budget } from '../search/budget.js';
import { FixedNetwork } from '../search/fixed-network.js';
import { GivenSearch } from '../search/given-search.js';
import { walk } from '../search/random/walk.js';
import { NOTHING_FOUND, type Verdict, verdictOf } from '../search/search-result.js';
import { statesFor, UnitRunner } from '../search/units.js';
import { stopOf } from '../support/errors.js';
import { byIndex } from '../topology/graph.js';
import { explaining } from '../verdict/broken-model.js';
import { causeOf } from '../verdict/cause.js';
import type { Harm } from '../verdict/diff-report.js';
import { explore } from '../verify/verify.js';

const WORK = { glance: 4000, other: 200_000, shortest: 15_000 };
/** Of a run that is only shown. */
const MORE_STEPS = 40;

/** The steps of a trace on another version, as far as they fit. With `goesOn`, that then runs to its end. */
export function runBeside(
  { scenario, properties }: Job,
  trace: Trace,
  goesOn: boolean,
  budget: Budget,
): Counterexample {
  const topology = byIndex(trace);
  const { nodes, links } = topology;
  const network = new FixedNetwork(new NodeStates(scenario, 'trusting'), nodes.length, links);
  const narrator = new Narrator(network, nodes);
  const steps: Taken[] = [];
  let row = network.initial();
  for (const wanted of [trace.start, ...trace.steps]) {
    const next = matchStep(narrator, row, wanted);
    if (!next) break;
    steps.push(next.taken);
    row = next.row;
  }
  const scheduler = schedulerOf(network, { topology, steps }, budget);
  const whole = goesOn
    ? walk({ network, monitor: (each) => network.monitor(each) }, [], scheduler, steps.length + MORE_STEPS)
    : { steps };
  return recordPlainRun(scenario, properties[0]!, nodes, { links, steps: whole.steps });
}

function narrowings({ start, steps, bounds }: Counterexample): ((job: Job) => Job)[] {
  const count = (test: (step: Trace['steps'][number]) => unknown): number => steps.filter(test).length;
  const numbers = start.numbers?.map(({ seq }) => seq) ?? [1];
  const least: Partial<Bounds>[] = [
    { losses: steps.flatMap(missersOf).length },
    { linkChanges: count(({ kind }) => kind === 'link-change') },
    { rounds: 1 + count(({ kind }) => kind === 'new-round') },
    { packets: Math.max(1, ...steps.map(({ packet = 1 }) => ((packet - 1) % bounds.packets) + 1)) },
    { initialSeq: [Math.min(...numbers), Math.max(...numbers)] },
    { timers: 'patient' },
  ];
  const mute = (job: Job): Job => {
    const [first] = job.scenario.attackers;
    const quiet = first?.definition.id === 'general' && withFitting(first, { obeys: false });
    return quiet ? { ...job, scenario: { ...job.scenario, attackers: job.scenario.attackers.map(() => quiet) } } : job;
  };
  const isNarrower = (some: Partial<Bounds>): boolean =>
    Object.entries(some).some(([name, value]) => String(bounds[name as keyof Bounds]) !== String(value));
  return [...least.filter(isNarrower).map((some) => (job: Job) => withBounds(job, some)), mute];
}

/** Most violations are shared, and a few random runs show that. No trace is made, which would cost more than the search. */
async function verdictOn(job: Job, attack: Counterexample, budget: Budget): Promise<Verdict> {
  const failed: Oracle[] = [];
  const glance = new RandomSearch(
    job,
    { seed: 1, runs: 100, sizes: [], selectivity: 0.3 },
    budget.within({ work: WORK.glance }),
  );
  await glance.run(job.properties.map(oracleOf), { onFailure: (oracle) => failed.push(oracle) });
  if (failed.length > 0) return 'violated';
  const [states, own, found] = [statesFor(job.scenario, job), budget.within({ work: WORK.other }), [NOTHING_FOUND]];
  own.learning = () => states.effort;
  const { nodes, links } = byIndex(attack);
  const search = new GivenSearch(new UnitRunner(states, job), job, own);
  const stopped = await explaining({ states, names: nodes }, () =>
    stopOf(search.search(nodes.length, links, [...job.properties], found)),
  );
  return stopped && !found[0]!.violation ? 'inconclusive' : verdictOf(found[0]!);
}

export interface Judged {
  readonly harm: Harm;
  /** False if the search of the other version did not end. */
  readonly isCertain: boolean;
}

/** `job` has the one property. Nothing if the other version falls as well. */
export async function judgeHarm(
  job: Job,
  other: Configured,
  found: Counterexample,
  budget: Budget,
): Promise<Judged | undefined> {
  const property = job.properties[0]!;
  const again = ({ scenario }: Job): Counterexample | undefined => retold(scenario, property, found).counterexample;
  const isMoot = lacking(property, withProtocol(job, other).scenario) !== undefined;
  // A version with no blacklist accuses nobody, but it detects nobody either.
  if (isMoot ? property.atEnd : again(withProtocol(job, other))) return undefined;
  let [narrow, shown] = [job, found];
  for (const narrowing of [(each: Job) => tightened(each, found), ...narrowings(found)]) {
    const narrower = narrowing(narrow);
    const still = narrower !== narrow && again(narrower);
    if (still) [narrow, shown] = [narrower, { ...still, minimality: found.minimality }];
  }
  const theirs = withProtocol(narrow, other);
  const verdict = isMoot ? 'not-applicable' : await verdictOn(onNetwork(theirs, found), found, budget);
  if (verdict === 'violated') return undefined;
  const { attacks } = await explore(onNetwork(narrow, found), budget.within({ work: WORK.shortest }));
  const shorter = attacks[0]?.counterexample;
  const counterexample = shorter && shorter.steps.length < shown.steps.length ? shorter : shown;
  const cause = causeOf(counterexample, job.scenario.protocol.definition.frames);
  const otherRun = runBeside(theirs, counterexample, true, budget);
  const harm = { property: property.id, summary: summaryOf(counterexample, cause), cause, counterexample, otherRun };
  return { harm, isCertain: verdict !== 'inconclusive' };
}
