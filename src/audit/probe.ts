// One search of an audit. It is bounded by work, so its outcome is the same on any machine.
import type { Counterexample } from '../counterexample/format.js';
import { type Filter, sample } from '../fuzz/sample.js';
import { type Job, partsOf, withProtocol } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import { improvisingJob } from '../load/improvise.js';
import type { Property } from '../model/property.js';
import { withSettings } from '../model/variants.js';
import { hasForger, holdersOf } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { takenIn } from '../search/units.js';
import { improvisingScripts } from '../stages/improvising.js';
import { attackerRelays, causeOf, type Run } from '../verdict/cause.js';
import { untestedOf } from '../verdict/describe.js';
import { improvisedIn, type Result, reportOf } from '../verdict/result.js';
import { explore, verify } from '../verify/verify.js';
import { bearingOf, type Claimed } from './claims.js';
import { classify } from './classify.js';
import { baseOf, verdictOn } from './controls.js';
import { type Candidate, explains, isSmaller, type Known, type Violation } from './findings.js';
import type { Visit } from './plan.js';
import { combinesLies, IMPLEMENTATION } from './questions.js';
import { sketchOf } from './sketch.js';

export interface Probe extends Visit {
  readonly claims: readonly Claimed[];
  /** What has been found so far. */
  readonly known: readonly Known[];
}

export interface ProbeOutcome {
  /** Only those that are new, or smaller. */
  readonly violations: Violation[];
  /** The latest result for each property that the search has settled, with no counterexample. */
  results: Result[];
  /** The defence's rules that none of its runs reached. Absent if it does not know. */
  untested?: readonly string[];
  runs: number;
  work: number;
  /** As in `Lesson`. */
  growth?: number;
}

/** The first exhaustive search has room for a relay beside a flow and an attacker. Far larger networks seldom show more. */
const NODES = { first: 4, more: 3 };
/** A script has few ways to go, so more runs would only repeat them. */
const WORK_PER_RUN = 50;
/** A pair has so many options that its runs must be short. */
const SAMPLED_RELAYS = { single: [0, 1, 1, 1, 2, 2, 3], pair: [0, 0, 0, 0, 0, 1] };

const isOpen = ({ verdict }: Result): boolean => verdict === 'holds' || verdict === 'vacuous';

class Probing {
  readonly outcome: ProbeOutcome = { violations: [], results: [], runs: 0, work: 0 };

  constructor(
    /** The question about the protocol as it is audited. */
    private readonly audited: Job,
    private readonly probe: Probe,
    private readonly budget: Budget,
  ) {}

  #candidate(run: Run): Candidate {
    const { implementation } = this.probe.row;
    const cause = {
      ...causeOf(run, this.audited.scenario.protocol.definition.frames),
      ...(implementation && { implementation }),
    };
    return { cause, ...bearingOf(this.probe.claims, run, cause) };
  }

  /** A random run is full of lies that it does not need, and most would shrink to a finding that is known. */
  readonly #isPromising: Filter['asFound'] = (property, path, network, names) => {
    const run = sketchOf(property, path, network, names);
    const candidate = this.#candidate(run);
    const without = (levels: Known['cause']['levels']) => ({
      refutes: [],
      strains: [],
      cause: { ...candidate.cause, deeds: [], levels },
    });
    const readings = [candidate, without(['none']), ...(attackerRelays(run) ? [without(['pair'])] : [])];
    return !this.probe.known.some((known) => readings.some((each) => explains(known, each)));
  };

  readonly #isNew = (found: Counterexample): boolean => {
    const candidate = this.#candidate(found);
    const isAsGood = (known: Known): boolean =>
      known.kind !== 'unavoidable' &&
      explains(known, candidate) &&
      !(explains(candidate, known) && isSmaller(found, known.size));
    return !this.probe.known.some(isAsGood);
  };

  async #note(job: Job, property: Property, found: Counterexample): Promise<void> {
    if (this.probe.row.isOfBase || !this.#isNew(found)) return;
    const alone = { ...job, properties: [property] };
    // What also works under the audited implementation is left to the searches of that.
    if (this.probe.row.implementation) {
      const verdict = await verdictOn(withProtocol(alone, this.audited.scenario.protocol), found, this.budget);
      if (verdict === 'violated' || verdict === 'inconclusive') return;
    }
    const classified = await classify(alone, found, this.budget);
    if (classified) this.outcome.violations.push({ ...classified, ...this.#candidate(classified.counterexample) });
  }

  #noteUntested(untested: readonly string[]): void {
    this.outcome.untested = untested.filter((rule) => this.outcome.untested?.includes(rule) ?? true);
  }

  async sample(job: Job, work: number): Promise<void> {
    const relays = SAMPLED_RELAYS[job.scenario.attackers.length > 1 ? 'pair' : 'single'];
    const sizes = relays.map((count) => job.roles.length + count);
    // To list a state's frames pays for one lie. Several that fit together are found sooner by imitation.
    const selectivity = combinesLies(this.probe.row.question) ? 0 : 0.3;
    const plan = { seed: this.probe.seed, runs: work / WORK_PER_RUN, sizes, selectivity };
    const { found, runs, states } = await sample(job, plan, this.budget.within({ work }), {
      asFound: this.#isPromising,
      asShrunk: this.#isNew,
    });
    for (const [property, counterexample] of found) await this.#note(job, property, counterexample);
    this.#noteUntested(untestedOf(job, new Set(takenIn(states))) ?? []);
    this.outcome.runs += runs;
    this.outcome.work += work;
    this.outcome.growth = this.probe.growth;
  }

  /** A script's first proof takes two sizes, since it is quick, and a defence may hold only near the source. */
  async exhaust(asked: Job, work: number): Promise<void> {
    const { outcome, probe } = this;
    const { method, isOfBase, implementation } = probe.row;
    const isProof = method === 'prove' && !isOfBase;
    const first = Math.max(asked.roles.length, NODES.first + holdersOf(asked.scenario).length);
    const last = Math.max(probe.growth, Number(isProof && !implementation && !hasForger(asked.scenario)));
    let job = asked;
    for (let growth = probe.growth; growth <= last; growth++) {
      job = { ...job, nodes: first + growth };
      const { results, stopped, work: spent } = await (isProof ? verify : explore)(job, this.budget.within({ work }));
      outcome.work += spent;
      for (const [i, result] of results.entries()) await this.#settle(job, job.properties[i]!, result);
      const isLeft = (result: Result): boolean =>
        isOpen(result) || (stopped !== undefined && result.verdict === 'inconclusive');
      job = { ...job, properties: job.properties.filter((_, i) => isLeft(results[i]!)) };
      if (job.properties.length === 0) return;
      if (growth < last && !stopped) continue;
      const next = growth + Number(!stopped);
      if (next <= NODES.more) outcome.growth = Math.min(outcome.growth ?? next, next);
      return;
    }
  }

  async #settle(job: Job, property: Property, { counterexample, ...result }: Result): Promise<void> {
    if (counterexample) await this.#note(job, property, counterexample);
    if (isOpen(result)) this.#noteUntested(result.untested ?? []);
    // A search that was cut has settled nothing, and takes nothing from a smaller one.
    if (result.verdict === 'inconclusive' && !this.probe.row.isOfBase) return;
    this.outcome.results = [...this.outcome.results.filter((other) => other.property !== property.id), result];
  }

  /** A script that cannot fill the defence's own fields loses to anything, so its proof is none until it has improvised. */
  async improvise(job: Job): Promise<void> {
    const own = job.properties.flatMap(({ id }) => this.outcome.results.filter(({ property }) => property === id));
    const properties = job.properties.filter(({ id }) => own.some(({ property }) => property === id));
    const { results } = await improvisingScripts(
      { ...job, properties, nodes: job.roles.length + 1 },
      this.budget.within(),
      reportOf(own),
      () => {},
    );
    for (const [i, result] of results.entries()) {
      const attack = improvisedIn(result)?.counterexample;
      if (attack) await this.#note(await improvisingJob(job), properties[i]!, attack);
    }
    this.outcome.results = this.outcome.results.map(
      (old) => results.find(({ property }) => property === old.property) ?? old,
    );
  }
}

export async function runProbe(audited: Job, probe: Probe, budget: Budget): Promise<ProbeOutcome> {
  const { method, isOfBase, implementation } = probe.row;
  const own = audited.scenario.protocol;
  const varied = implementation ? withSettings(own, { [IMPLEMENTATION]: implementation }) : own;
  const protocol = isOfBase ? await baseOf(own) : varied;
  const probing = new Probing(audited, probe, budget);
  const parts = partsOf(audited).map((part) => withProtocol(part, protocol));
  for (const job of parts) {
    await diagnosing(job, async () => {
      if (method === 'sample') return probing.sample(job, probe.work / parts.length);
      await probing.exhaust(job, probe.work);
      const isFirstProof = method === 'prove' && probe.growth === 0 && !isOfBase && !implementation;
      if (isFirstProof && !hasForger(job.scenario)) await probing.improvise(job);
    });
  }
  return probing.outcome;
}
