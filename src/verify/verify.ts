// Exhaustive verification: one size after another, or one placement of the roles after another, until each property has its verdict.

import { inline, type Job, namesAt, onFittingGrid } from '../job/job.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import type { NodeStates } from '../network/node-states.js';
import { classesOf, firstRelay, type Scenario } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { GivenSearch } from '../search/given-search.js';
import { MAX_LAZY_NODES } from '../search/lazy/lazy-links.js';
import { joinResults, NOTHING_FOUND, type SearchResult, verdictOf } from '../search/search-result.js';
import { MAX_LISTED, statesFor, takenIn, transitionsOf, UnitRunner } from '../search/units.js';
import { Stopped, stopOf } from '../support/errors.js';
import { countConnectedGraphs } from '../topology/count.js';
import type { Topology } from '../topology/graph.js';
import { explaining } from '../verdict/broken-model.js';
import { resultOf, untestedOf } from '../verdict/describe.js';
import { type Report, type Result, reportOf, type ShardRecord } from '../verdict/result.js';
import { type Case, conclude, isSearchedInFull } from './cases.js';
import type { Distribution } from './distribution.js';
import { gatherEvidence, MINIMISING_SHARE } from './evidence.js';
import { sizeAdvice } from './size-advice.js';
import { SizeSearch } from './size-search.js';
import { Tally } from './tally.js';

export interface Progress {
  /** The size being searched. */
  readonly nodes: number;
  readonly states: number;
  readonly seconds: number;
  /** Estimates, for the case that no violation ends the search. */
  readonly share?: number;
  readonly secondsLeft?: number;
}

export interface Listener {
  readonly onProgress?: (progress: Progress) => void;
  /** The search of each size waits for it. */
  readonly beforeSize?: (size: number, open: readonly Property[]) => Promise<void>;
  /** Is told of each attack as soon as it has its trace. */
  readonly onViolation?: (result: Result) => void;
}

export type Verified = Report & Pick<ShardRecord, 'parts' | 'stopped'> & { readonly work: number };

/** Counting the topologies of a larger size takes longer than it is worth. */
const MAX_COUNTED_NODES = 16;

class Verification {
  readonly #cases: Case[];
  readonly #sizes: SizeSearch;
  readonly #tally = new Tally();
  names: readonly string[] = [];
  #stopped: Stopped | undefined;

  constructor(
    private readonly job: Job,
    private readonly budget: Budget,
    private readonly distribution: Distribution,
    private readonly listener: Listener,
    readonly states = statesFor(job.scenario, job),
  ) {
    const known = states.effort;
    budget.learning = () => states.effort - known;
    this.#sizes = new SizeSearch(job, this.states, budget, distribution);
    this.#cases = job.properties
      .filter((property) => !lacking(property, job.scenario))
      .map((property) => ({ property, searched: NOTHING_FOUND, states: 0, covered: { topologies: 0 } }));
    budget.onSlice = () => {
      const [states, { seconds }] = [budget.states + (distribution.pool?.states ?? 0), budget];
      listener.onProgress?.({ nodes: this.names.length, states, seconds, ...this.#sizes.forecast.at(states, seconds) });
    };
  }

  async search(): Promise<void> {
    const { given } = this.job;
    this.#stopped = await explaining(this, () =>
      stopOf(given ? this.#eachPlacement(given.placements()) : this.#eachSize()),
    );
  }

  recheck(): Promise<void> {
    return explaining(this, () => this.states.recheck.run());
  }

  /** The cases that a further search can still tell something about. */
  get #open(): Case[] {
    return this.#cases.filter((each) => this.job.each || isSearchedInFull(each, this.job));
  }

  async #eachSize(): Promise<void> {
    const { job } = this;
    for (let size = firstRelay(job.scenario); size <= job.nodes && this.#open.length > 0; size++) {
      if (size > MAX_LAZY_NODES)
        throw new Stopped('states', `a search of all topologies ends at ${MAX_LAZY_NODES} nodes`);
      const nodes = namesAt(job, size);
      this.names = nodes;
      await this.listener.beforeSize?.(
        size,
        this.#open.map(({ property }) => property),
      );
      const cases = await this.#round(nodes, async (properties, found) => {
        const censuses = await this.#sizes.search(size, properties, found);
        if (job.each) this.#tally.add(size, censuses, (links) => inline({ nodes, links }));
      });
      const count = size <= MAX_COUNTED_NODES ? Number(countConnectedGraphs(classesOf(job.scenario, size))) : 0;
      for (const each of cases) each.covered = { nodes: size, topologies: each.covered.topologies + count };
    }
  }

  async #eachPlacement(placements: Iterable<Topology>): Promise<void> {
    const { job } = this;
    const search = new GivenSearch(new UnitRunner(this.states, job), job, this.budget);
    for (const { nodes, links } of placements) {
      if (this.#open.length === 0) return;
      const cases = await this.#round(nodes, async (properties, found) => {
        await search.search(nodes.length, links, properties, found);
        const verdicts = found.map(verdictOf);
        const violating = verdicts.map((verdict) => Number(verdict === 'violated'));
        const label = (): string => job.roles.map((role, i) => `${role}=${nodes[i]}`).join(',');
        if (job.each)
          this.#tally.add(nodes.length, [{ topologies: 1, violating, listed: [{ index: 0, links, verdicts }] }], label);
      });
      for (const each of cases) each.covered = { topologies: each.covered.topologies + 1 };
    }
  }

  /** Runs one search, and turns each new violation into evidence. Returns the cases for which it saw everything. */
  async #round(
    names: readonly string[],
    search: (properties: Property[], found: SearchResult[]) => Promise<void>,
  ): Promise<Case[]> {
    const { job, budget } = this;
    const cases = this.#open;
    const found = cases.map(({ searched }) => (job.each ? NOTHING_FOUND : searched));
    this.names = names;
    const properties = cases.map(({ property }) => property);
    const stopped = await stopOf(search(properties, found));
    if (stopped) {
      budget.states += this.distribution.pool?.states ?? 0;
      await this.distribution.pool?.close();
    }
    const searched = budget.states;
    const scope = job.given ? 'topology' : 'size';
    for (const [i, each] of cases.entries()) {
      const violation = each.searched.violation ? undefined : found[i]!.violation;
      each.searched = joinResults(each.searched, found[i]!);
      each.states = searched;
      if (!violation) continue;
      const minimising = budget.share(MINIMISING_SHARE);
      each.evidence = await gatherEvidence(this.states, each.property, names, violation, scope, minimising);
      if (each.evidence)
        this.listener.onViolation?.(
          resultOf(job, each.property, { verdict: 'violated', states: searched, ...each.evidence }),
        );
    }
    budget.states = searched;
    if (stopped) throw stopped;
    return cases.filter((each) => isSearchedInFull(each, job));
  }

  outcome(): Verified {
    const { job } = this;
    const notes = [...(job.notes ?? []), ...(job.given?.notes ?? [])];
    if (this.#sizes.hasHandedOver) notes.push('Some runs never end, so the lazy search handed over to the sweep.');
    if (this.#tally.total > MAX_LISTED)
      notes.push(`Only the first ${MAX_LISTED} topologies are listed. The counts are of all.`);
    const taken = new Set([...takenIn(this.states), ...this.#sizes.taken]);
    // The latest delta's come first, or they would be lost among those of its bases.
    const owners = transitionsOf(job).map(({ owner }) => owner);
    const neverTaken = transitionsOf(job)
      .filter((_, i) => !taken.has(i))
      .sort((a, b) => owners.indexOf(b.owner) - owners.indexOf(a.owner))
      .map(({ text }) => text);
    const untested = untestedOf(job, taken);
    const indices = job.properties.map((property) => this.#cases.findIndex((each) => each.property === property));
    const results = job.properties.map((property, i): Result => {
      const matter = this.#cases[indices[i]!];
      if (!matter)
        return resultOf(job, property, { verdict: 'not-applicable', reason: lacking(property, job.scenario) });
      const sizes = job.each ? this.#tally.sizes(indices[i]!) : undefined;
      return conclude(job, matter, {
        stopped: this.#stopped?.message,
        advice: this.#stopped && sizeAdvice(job, this.states, this.names.length),
        sizes,
        neverTaken,
        untested,
        reached: this.states.reached,
      });
    });
    const topologies = this.#tally.listed.map(({ links, verdicts }) => ({
      links,
      verdicts: indices.map((i) => verdicts[i] ?? 'not-applicable'),
    }));
    const report = { ...reportOf(results, notes), ...(job.each && { topologies }) };
    return { ...report, parts: this.#sizes.parts, stopped: this.#stopped?.message, work: this.budget.work };
  }
}

export function verify(
  asked: Job,
  budget: Budget,
  listener: Listener = {},
  distribution: Distribution = {},
): Promise<Verified> {
  return onFittingGrid(asked, async (job) => {
    await distribution.pool?.close();
    const verification = new Verification(job, budget.within(), distribution, listener);
    await verification.search();
    await verification.recheck();
    return verification.outcome();
  });
}

export interface Explored extends Verified {
  readonly attacks: Result[];
}

/**
 * A search for attacks alone. Those are replayed anyway, so the cache is not checked as it is for a proof.
 * `cacheFor` may give it one that earlier searches have filled.
 */
export function explore(
  asked: Job,
  budget: Budget,
  { onProgress }: Listener = {},
  cacheFor?: (scenario: Scenario) => NodeStates,
): Promise<Explored> {
  return onFittingGrid(asked, async (job) => {
    const verification = new Verification(job, budget.within(), {}, { onProgress }, cacheFor?.(job.scenario));
    await verification.search();
    const outcome = verification.outcome();
    return { ...outcome, attacks: outcome.results.filter(({ counterexample }) => counterexample) };
  });
}
