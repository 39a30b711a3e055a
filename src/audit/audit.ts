// An audit under way. Its searches are one sequence: each is planned from the outcomes of those some way before it, and
// outcomes are filed in order. So neither the number of threads nor their speed changes what it finds.
import type { Job } from '../job/job.js';
import type { Filing, Sequence } from '../job/sequence.js';
import { has } from '../model/definition.js';
import { spoilsResults } from '../model/model-error.js';
import { allAssumptions } from '../network/scenario.js';
import { HolecheckError, Stopped, UnrulyModel } from '../support/errors.js';
import { type AuditReport, type Finding, isDefenceAtFault } from '../verdict/audit-report.js';
import type { Cause } from '../verdict/cause.js';
import type { Result } from '../verdict/result.js';
import { hintsOf } from '../verdict/untested.js';
import type { Brief } from './brief.js';
import { Findings, isAddressed, type Violation } from './findings.js';
import { beats, claimVerdicts, gainsIn, heldIn, implementationProofs, levelsOf } from './judgement.js';
import { AuditPlan, type Visit } from './plan.js';
import type { Probe, ProbeOutcome } from './probe.js';
import { isForger, otherImplementations, type Row, tableOf } from './questions.js';
import type { Study } from './study.js';

/** Makes a search, on this thread or another. */
export interface Searcher {
  probe(job: Job, probe: Probe): Promise<ProbeOutcome>;
  study(job: Job, attack: Violation['counterexample']): Promise<Study>;
}

export type Judgement = Omit<AuditReport, 'version' | 'set' | 'seed' | 'seconds' | 'interrupted' | 'cost'>;

export class Audit implements Sequence {
  searches = 0;
  readonly #plan: AuditPlan;
  readonly #findings: Findings;
  readonly #results = new Map<Row, readonly Result[]>();
  /** The job in which each violation was found, and those whose study has begun. */
  readonly #jobs = new Map<Violation, Job>();
  readonly #studied = new Set<Violation>();
  readonly #notes = new Map<string, string>();
  readonly #failed: Row[] = [];
  #untested: readonly string[];
  #randomRuns = 0;

  constructor(
    private readonly brief: Brief,
    private readonly base: string,
    seed: number,
    private readonly searcher: Searcher,
    private readonly onFinding?: (finding: Finding) => void,
    baseline?: readonly Cause[],
  ) {
    const { protocol, claims, properties, usual } = brief;
    this.#plan = new AuditPlan(
      tableOf(
        protocol,
        claims.map(({ ids: _, nodes: __, attackerSummary: ___, ...claim }) => claim),
        usual,
        base !== protocol.definition.id,
      ),
      seed,
      (row) => this.#isMoot(row),
    );
    this.#findings = new Findings(properties, baseline);
    this.#untested = [...hintsOf(protocol).keys()];
  }

  get isComplete(): boolean {
    return this.#plan.isComplete;
  }

  /** A script is quick, and is asked anyway. */
  #isMoot({ question, level, claims = [], isOfBase }: Row): boolean {
    if (!isForger(question) || isOfBase || (level === undefined && claims.length === 0)) return false;
    const { all } = this.#findings;
    return (
      claims.every((claim) => all.some(({ refutes }) => refutes.includes(claim))) &&
      (level === undefined || all.some((violation) => beats(violation, level, this.#judged)))
    );
  }

  next(): (() => Promise<Filing>) | undefined {
    const violation = this.#plan.hasBegunCore ? this.#unstudied() : undefined;
    if (violation) {
      this.#studied.add(violation);
      return async () => {
        const study = await this.searcher.study(this.#jobs.get(violation)!, violation.counterexample);
        return () => this.#findings.studies.set(violation, study);
      };
    }
    const visit = this.#plan.next();
    const { known } = this.#findings;
    return visit && (() => this.#ask({ ...visit, known, claims: this.brief.claims }));
  }

  /** What holds only at the end of a run may need other readings than what fails on the way. */
  #unstudied(): Violation | undefined {
    const isAtEnd = ({ cause }: Violation): boolean =>
      this.brief.properties.some(({ id, atEnd }) => id === cause.property && atEnd);
    return this.#findings.groups
      .filter(({ leader }) => isAddressed(leader))
      .flatMap(({ leader, also }) => [leader, ...also.filter(isAtEnd)])
      .find((violation) => !this.#studied.has(violation));
  }

  async #ask(probe: Probe): Promise<Filing> {
    const { row, closed } = probe;
    const properties = this.brief.idsFor(row.question, row.method === 'prove').filter((id) => !closed.includes(id));
    let job: Job | undefined;
    try {
      job = properties.length > 0 ? await this.brief.jobOf({ ...row.question, properties }) : undefined;
      const outcome = job ? await this.searcher.probe(job, probe) : { violations: [], results: [], runs: 0, work: 0 };
      return () => this.#file(probe, job!, outcome);
    } catch (error) {
      return () => this.#fileFailure(probe, error, job !== undefined);
    }
  }

  #file(visit: Visit, job: Job, { violations, results, untested, runs, work, growth }: ProbeOutcome): void {
    const { row } = visit;
    const news = violations.filter((violation) => this.#findings.add(violation));
    for (const violation of violations) this.#jobs.set(violation, job);
    for (const leader of news) this.onFinding?.(this.#findings.describe({ leader, also: [] }));
    if (row.method === 'prove') this.#keep(row, results);
    const isOwn = !row.isOfBase && !row.implementation;
    const left = this.#untested.filter((rule) => !isOwn || (untested?.includes(rule) ?? true));
    const closed = results.flatMap(({ verdict, property }) =>
      verdict === 'holds' || verdict === 'vacuous' ? [] : property,
    );
    const isNews = news.length > 0 || left.length < this.#untested.length;
    // One look tells how the base or another implementation fares.
    this.#plan.learn(visit, {
      work,
      isNews,
      growth: isOwn || row.method === 'sample' ? growth : undefined,
      closed: [...visit.closed, ...closed],
    });
    this.#untested = left;
    this.#randomRuns += runs;
  }

  /** What an improvising script has shown on a small network stands beside a wider proof too. */
  #keep(row: Row, results: readonly Result[]): void {
    const kept = new Map(this.#results.get(row)?.map((result) => [result.property, result]));
    for (const result of results) {
      const caveats = kept.get(result.property)?.caveats;
      kept.set(result.property, caveats ? { ...result, caveats } : result);
    }
    this.#results.set(row, [...kept.values()]);
  }

  /** A model that one attacker or bound breaks is still worth auditing under the others. One that cannot be trusted is not. */
  #fileFailure(visit: Visit, error: unknown, wasSearched: boolean): void {
    const { title, level, method, implementation } = visit.row;
    if (!(error instanceof HolecheckError || error instanceof Stopped) || error instanceof UnrulyModel) throw error;
    // Before its search, a question is only refused, as when the scripts cannot read the protocol's frames.
    if (!implementation && ((level === 'none' && method === 'prove') || (wasSearched && spoilsResults(error))))
      throw error;
    const cause = error.message.split('\n')[0]!;
    if (!this.#notes.has(cause)) this.#notes.set(cause, `A search could not be made (${title}): ${cause}`);
    this.#failed.push(visit.row);
    this.#plan.learn(visit, { work: 0, isNews: false, closed: [] });
  }

  /** A defence that bars attackers, and does not keep the first packet from the papers' black hole, has not set out to. */
  get #judged(): string[] {
    const { protocol, usual, properties, isAssumed, claims } = this.brief;
    const isGivenUp = ({ id, harm, tolerates }: (typeof properties)[number]): boolean =>
      harm === 'data' &&
      !tolerates &&
      !claims.some(({ ids }) => ids.includes(id)) &&
      this.#findings.all.some(
        ({ cause }) => cause.property === id && cause.levels.includes('classic') && cause.conditions.length === 0,
      );
    const givenUp = isAssumed && has(protocol, 'blacklists') ? properties.filter(isGivenUp) : [];
    return usual.filter((id) => !givenUp.some((property) => property.id === id));
  }

  #terms(findings: readonly Finding[]): AuditReport['terms'] {
    const { descriptions = {}, parameters, undefended } = this.brief.protocol.definition;
    const named = findings.flatMap(({ why, readings }) => [
      ...why.split('`').filter((_, i) => i % 2 === 1),
      ...readings.map((reading) => reading.split('=')[0]!),
    ]);
    // What the base says of a rule is not true of one that takes its place.
    const ownDescription = (name: string): string | undefined =>
      descriptions[name] === undefended?.descriptions?.[name] ? undefined : descriptions[name];
    const terms = [
      ...this.brief.properties.map(({ id, summary }) => [id, summary]),
      ...this.brief.claims.map(({ attacker = 'classic', attackerSummary }) => [
        `attacker ${attacker}`,
        attackerSummary,
      ]),
      ...named.map((name) => [name, ownDescription(name) ?? parameters[name]?.help]),
    ];
    return Object.fromEntries(terms.filter(([, text]) => typeof text === 'string' && text !== ''));
  }

  get judgement(): Judgement {
    const { protocol, claims: claimed, isAssumed } = this.brief;
    const { id, summary, source, claim, rules } = protocol.definition;
    const { groups, all: violations } = this.#findings;
    const { unasked } = this.#plan;
    const evidence = {
      results: this.#results,
      unasked: [...unasked, ...this.#failed],
      violations,
      groups,
      judged: this.#judged,
    };
    const [claims, levels] = [claimVerdicts(claimed, evidence), levelsOf(evidence)];
    const [findings, held] = [groups.map((group) => this.#findings.describe(group)), heldIn(evidence, levels, claims)];
    const applies = (property: string): boolean =>
      levels.some(({ proved = [], beaten = [] }) => [...proved, ...beaten].includes(property));
    return {
      protocol: id,
      about: { summary: summary || undefined, source, claim, rules },
      base: this.base,
      complete: this.isComplete,
      searches: this.searches,
      randomRuns: this.#randomRuns,
      claims: isAssumed ? claims.map((claim) => ({ ...claim, isAssumed })) : claims,
      levels,
      judged: evidence.judged.filter(applies),
      findings,
      causes: violations.map(({ kind, cause }) => ({ kind, ...cause })),
      held,
      gains: gainsIn(evidence, levels),
      implementations: implementationProofs(otherImplementations(protocol), evidence, held),
      untested: this.#untested,
      unasked: unasked.map(({ title }) => title),
      terms: this.#terms(findings),
      assumptions: allAssumptions({ protocol, attackers: [] }),
      notes: [...this.#notes.values()],
    };
  }

  /** The questions behind the proofs of the claims and the two lowest levels, each with the properties that hold. */
  async provedJobs(): Promise<Job[]> {
    const { held } = this.judgement;
    const rank = ({ claims, level }: Row): number =>
      claims?.length ? 0 : ['classic', 'none'].indexOf(level!) + 1 || 3;
    const rows = [...this.#results].filter(([row]) => rank(row) < 3).sort(([a], [b]) => rank(a) - rank(b));
    const questions = rows.flatMap(([{ question }, results]) => {
      const proved = results.filter((result) => held.includes(result) && result.bounds.rounds === 1);
      return proved.length > 0 ? { ...question, properties: proved.map(({ property }) => property) } : [];
    });
    return Promise.all(questions.map((question) => this.brief.jobOf(question)));
  }

  get hasFault(): boolean {
    return this.#findings.all.some(isDefenceAtFault);
  }
}
