// An audit under way: it asks the plan for a search, and files what comes back.

import type { Job } from '../job/job.js';
import type { Configured } from '../model/definition.js';
import { roleOf } from '../model/fields.js';
import { spoilsResults } from '../model/model-error.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import { allAssumptions } from '../network/scenario.js';
import { ATTACKER } from '../options/configure.js';
import { jobFor } from '../options/job.js';
import type { Budget } from '../search/budget.js';
import { HolecheckError, Stopped, UnrulyModel } from '../support/errors.js';
import { AUDIT_VERSION, type AuditReport, type Cost, type Finding, isDefenceAtFault } from '../verdict/audit-report.js';
import { type Hint, hintsOf } from '../verdict/untested.js';
import { Findings } from './findings.js';
import { Implementations } from './implementations.js';
import { AuditPlan, type PlannedProbe } from './plan.js';
import { baseOf, type ProbeOutcome } from './probe.js';
import { Proofs } from './proofs.js';

export interface AuditProgress {
  readonly seconds: number;
  readonly searches: number;
  readonly findings: number;
  readonly proofs: number;
  readonly untested: number;
}

/** Of the time: how much goes to other implementations, and when findings are first tried under them. */
const IMPLEMENTATIONS_SHARE = 0.15;
const TRIALS_FROM = 0.7;

export class Audit {
  /** Set from outside to end its lanes. */
  isOver = false;
  readonly #time: number;
  readonly #hints: ReadonlyMap<string, Hint>;
  readonly #plan: AuditPlan;
  readonly #findings: Findings;
  readonly #proofs = new Proofs();
  readonly #implementations: Implementations;
  readonly #seconds = { own: 0, others: 0 };
  readonly #notes = new Map<string, string>();
  #untested: readonly string[];
  #searches = 0;
  #finishedOfOpening = 0;
  #randomRuns = 0;
  #firstFindingSeconds: number | undefined;

  constructor(
    private readonly protocol: Configured,
    properties: readonly Property[],
    private readonly seed: number,
    private readonly budget: Budget,
    private readonly onFinding?: (finding: Finding) => void,
  ) {
    const { frames } = protocol.definition;
    const hasControlFrames = Object.values(frames).some((declaration) => roleOf(declaration) === 'other');
    const idsOf = (isTolerant: boolean): string[] =>
      properties.flatMap(({ id, tolerates = false }) => (tolerates === isTolerant ? id : []));
    this.#time = budget.secondsLeft;
    this.#plan = new AuditPlan(seed, this.#time, idsOf(false), idsOf(true), hasControlFrames);
    this.#findings = new Findings(
      Object.fromEntries(Object.entries(frames).map(([type, declaration]) => [type, roleOf(declaration)])),
    );
    this.#implementations = new Implementations(protocol);
    this.#hints = hintsOf(protocol);
    this.#untested = [...this.#hints.keys()];
  }

  get seconds(): number {
    return this.budget.seconds;
  }

  get progress(): AuditProgress {
    const [findings, proofs] = [this.#findings.all.length, this.#proofs.held.length];
    return { seconds: this.seconds, searches: this.#searches, findings, proofs, untested: this.#untested.length };
  }

  /** Makes one search after another until the time is up. */
  async lane(run: (job: Job, probe: PlannedProbe) => Promise<ProbeOutcome>): Promise<void> {
    while (!this.budget.isOver && !this.isOver) {
      const [step, started] = [this.#withRoom(this.#next()), this.seconds];
      let job: Job | undefined;
      try {
        job = await this.#jobOf(step);
        const outcome = await run(job, step);
        this.#absorb(step, outcome, this.seconds - started);
        const isCut = outcome.results.some(({ verdict, complete }) => verdict === 'inconclusive' && !complete);
        if (step.isOpening && !isCut && !this.budget.isOver) this.#finishedOfOpening++;
      } catch (error) {
        if (!this.isOver) this.#noteFailure(step, error, job !== undefined);
      }
      await new Promise((resolve) => setImmediate(resolve));
    }
  }

  #next(): PlannedProbe {
    const [plan, implementations, { own, others }] = [this.#plan, this.#implementations, this.#seconds];
    const trial = this.seconds > TRIALS_FROM * this.#time && implementations.nextTrial(this.#findings.all);
    if (trial) return trial;
    const isTheirTurn =
      !plan.isOpening && implementations.others.length > 0 && others < IMPLEMENTATIONS_SHARE * (own + others);
    return isTheirTurn
      ? (implementations.nextProof() ?? plan.nextUnder(implementations.others))
      : plan.next(this.#untested.map((rule) => this.#hints.get(rule)!));
  }

  /** The plan counts no nodes with an honest role. They come on top, and stay out of a network that it names. */
  #withRoom(step: PlannedProbe): PlannedProbe {
    const { sampling } = step;
    return sampling
      ? { ...step, sampling: { ...sampling, sizes: sampling.sizes.map((size) => size + this.#holders) } }
      : step;
  }

  get #holders(): number {
    return Object.values(this.protocol.definition.roles).reduce((sum, { count }) => sum + count, 0);
  }

  async #jobOf({ question, sampling }: PlannedProbe): Promise<Job> {
    const set = Object.fromEntries(Object.entries(question.set ?? {}).map(([name, value]) => [ATTACKER + name, value]));
    const nodes = sampling || question.nodes === undefined ? undefined : question.nodes + this.#holders;
    const absent = Object.keys(this.protocol.definition.roles).map((role) => [role, 0]);
    return jobFor(this.protocol, {
      ...question,
      set,
      nodes,
      roles: question.topology ? Object.fromEntries(absent) : undefined,
    });
  }

  #absorb(step: PlannedProbe, outcome: ProbeOutcome, seconds: number): void {
    const { violations, results, untested, runs } = outcome;
    this.#seconds[step.implementation ? 'others' : 'own'] += seconds;
    this.#implementations.learn(step, outcome);
    this.#searches++;
    this.#randomRuns += runs;
    for (const result of results) {
      if (step.isOfBase) this.#proofs.addOfBase(result);
      else if (!step.implementation) this.#proofs.add(result);
    }
    const stale = violations.filter((violation) => !this.#findings.add(violation));
    for (const violation of violations)
      if (!stale.includes(violation)) this.onFinding?.(this.#findings.describe(violation));
    if (violations.some(isDefenceAtFault)) this.#firstFindingSeconds ??= this.seconds;
    if (step.implementation) return;
    const left = this.#untested.filter((rule) => untested?.includes(rule) ?? true);
    this.#plan.learn(step, seconds, {
      proved: results.filter(({ verdict }) => verdict === 'holds').map(({ property }) => property),
      stale: stale.map(({ counterexample }) => counterexample.property.id),
      isNews: stale.length < violations.length || left.length < this.#untested.length,
    });
    this.#untested = left;
  }

  /** A model that one attacker or bound breaks is still worth auditing under the others. One that cannot be trusted is not. */
  #noteFailure({ question, implementation }: PlannedProbe, error: unknown, wasSearched: boolean): void {
    if (!(error instanceof HolecheckError || error instanceof Stopped) || error instanceof UnrulyModel) throw error;
    const isPlain = question.attacker === 'none' && Object.keys(question).length <= 3;
    // Before its search, a question is only refused, as when the scripts cannot read the protocol's frames.
    if (!implementation && (isPlain || (wasSearched && spoilsResults(error)))) throw error;
    const cause = error.message.split('\n')[0]!;
    if (!this.#notes.has(cause))
      this.#notes.set(
        cause,
        `A search against ${question.attacker}${implementation ? ` under ${implementation}` : ''} could not be made: ${cause}`,
      );
  }

  async report(set: ParameterValues, cost: readonly Cost[], interrupted: boolean): Promise<AuditReport> {
    const { protocol } = this;
    return {
      version: AUDIT_VERSION,
      protocol: protocol.definition.id,
      base: (await baseOf(protocol)).definition.id,
      set,
      seed: this.seed,
      seconds: this.seconds,
      interrupted,
      complete: !interrupted && this.#finishedOfOpening === this.#plan.openingSize,
      searches: this.#searches,
      randomRuns: this.#randomRuns,
      firstFindingSeconds: this.#firstFindingSeconds,
      findings: this.#findings.all.map((finding) => this.#implementations.labelled(finding)),
      held: this.#proofs.held,
      gains: this.#proofs.gains,
      implementations: this.#implementations.proofs,
      cost,
      untested: this.#untested,
      assumptions: allAssumptions({ protocol, attackers: [] }),
      notes: [...this.#notes.values()],
    };
  }
}
