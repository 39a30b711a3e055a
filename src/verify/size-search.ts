// Searches all topologies of one size: plans its units, and runs them here or on threads, or finds them in a checkpoint.
import { setTimeout } from 'node:timers/promises';
import type { Job } from '../job/job.js';
import type { Property } from '../model/property.js';
import type { NodeStates } from '../network/node-states.js';
import { firstRelay, hasForger } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { MAX_GRAPH_SET_NODES } from '../search/lazy/graph-set.js';
import { around, balanced, bySource, dealt, type Piece, slices, WHOLE } from '../search/plan.js';
import { joinResults, type SearchResult } from '../search/search-result.js';
import { type Census, type Engine, type Unit, type UnitResult, UnitRunner } from '../search/units.js';
import type { Distribution } from './distribution.js';
import { Forecast } from './forecast.js';

/** A size is cut up if the one before it had this many states, or for threads, took this long. */
const SPLIT_STATES = 100_000;
const POOL_SECONDS = 0.5;
/** A size from a checkpoint takes no time. So there its states stand in, and a resumed run is cut as an unbroken one. */
const POOL_STATES = { plain: 10_000, forging: 1000 };
/** Each shard searches the sizes up to the first with this many states, and foresees the rest from that one. */
const PROBE_STATES = 5000;
/** What a checkpoint should be able to lose at most. */
const CHECKPOINT_STATES = 10_000_000;
/** The source's links alone leave no part with much more than this share. */
const SOURCE_SHARE = 0.3;

/** One size, while it is being searched. */
interface Round {
  readonly nodes: number;
  readonly properties: readonly Property[];
  /** What was known before this size. Units get no more, so that their counts do not depend on their order. */
  readonly known: readonly SearchResult[];
  readonly found: SearchResult[];
  readonly censuses: Census[];
  isEndless: boolean;
}

export class SizeSearch {
  readonly forecast: Forecast;
  /** The transitions that units elsewhere took. */
  readonly taken = new Set<number>();
  /** For a shard: its share of each size that it has finished. */
  readonly parts: { nodes: number; paths: string[] }[] = [];
  hasHandedOver = false;

  readonly #runner: UnitRunner;
  #last = { states: 0, seconds: 0 };
  #probeSize: number | undefined;

  constructor(
    private readonly job: Job,
    states: NodeStates,
    private readonly budget: Budget,
    private readonly distribution: Distribution,
  ) {
    this.#runner = new UnitRunner(states, job);
    this.forecast = new Forecast(job.nodes - firstRelay(job.scenario) + 1);
  }

  /** Keeps `found` up to date, and returns the verdicts on single topologies if the job asks for them. */
  async search(nodes: number, properties: readonly Property[], found: SearchResult[]): Promise<Census[]> {
    const { job, budget, distribution } = this;
    const before = { states: budget.states, seconds: budget.seconds };
    const round: Round = { nodes, properties, known: [...found], found, censuses: [], isEndless: false };
    const needsSweep = job.each && (nodes > MAX_GRAPH_SET_NODES || distribution.shard !== undefined);
    const engine = needsSweep ? 'sweep' : job.engine;
    const share = await this.#share(engine, nodes);
    await this.#cover(round, engine, share);
    if (round.isEndless) {
      this.hasHandedOver = true;
      await this.#cover({ ...round, known: job.each ? round.known : [...found] }, 'sweep', WHOLE);
    }
    this.parts.push({ nodes, paths: share.map(({ path }) => path) });
    this.#last = { states: budget.states - before.states, seconds: budget.seconds - before.seconds };
    this.forecast.finishSize(this.#last.states);
    if (this.#last.states >= PROBE_STATES) this.#probeSize ??= nodes;
    return round.censuses;
  }

  /** This run's share of a size. */
  async #share(engine: Engine, nodes: number): Promise<readonly Piece[]> {
    const { shard } = this.distribution;
    if (!shard || shard.count === 1) return WHOLE;
    if (engine === 'sweep') return dealt(slices(WHOLE, 8 * shard.count), shard.index - 1, shard.count);
    if (this.#probeSize === undefined && nodes < this.job.nodes) return WHOLE;
    return dealt(
      await this.#balanced(nodes, bySource(this.#runner, nodes), 1 / shard.count),
      shard.index - 1,
      shard.count,
    );
  }

  #balanced(nodes: number, pieces: readonly Piece[], share: number): Promise<Piece[]> {
    return balanced(this.#runner, nodes, pieces, share, this.#probeSize ?? nodes - 1, this.budget);
  }

  /** The share, cut as finely as threads, a checkpoint and the memory call for. */
  async #plan(engine: Engine, nodes: number, share: readonly Piece[], lanes: number): Promise<readonly Piece[]> {
    const isLarge = lanes > 1 || this.#last.states >= SPLIT_STATES;
    if (!isLarge || (engine === 'lazy' && this.job.each)) return share;
    if (engine === 'sweep') return slices(share, Math.max(4 * lanes, this.distribution.checkpoint ? 32 : 0));
    const pieces = share === WHOLE ? bySource(this.#runner, nodes) : share;
    const most = Math.min(1 / lanes, this.distribution.checkpoint ? CHECKPOINT_STATES / this.forecast.expected : 1);
    return most < (share === WHOLE ? SOURCE_SHARE : 1) ? this.#balanced(nodes, pieces, most) : pieces;
  }

  get #isLong(): boolean {
    const { states, seconds } = this.#last;
    if (!this.distribution.checkpoint) return seconds >= POOL_SECONDS || states >= SPLIT_STATES;
    return states >= POOL_STATES[hasForger(this.job.scenario) ? 'forging' : 'plain'];
  }

  async #cover(round: Round, engine: Engine, share: readonly Piece[]): Promise<void> {
    const { job, distribution } = this;
    const { nodes, properties, found } = round;
    const lanes = this.#isLong ? (distribution.pool?.size ?? 1) : 1;
    const done = distribution.checkpoint?.load({ engine, nodes }, properties) ?? new Map<string, UnitResult>();
    const queue = around(await this.#plan(engine, nodes, share, lanes), [...done.keys()]);
    const isRemote = lanes > 1 && queue.filter(({ path }) => !done.has(path)).length > 1;
    const isSettled = (): boolean => !job.each && !job.keepGoing && found.every(({ violation }) => violation);
    let isOver = false;

    const lane = async (): Promise<void> => {
      for (let piece = queue.shift(); piece && !isOver && !isSettled(); piece = queue.shift()) {
        const unit = { engine, nodes, path: piece.path };
        const stored = done.get(unit.path);
        const elsewhere =
          stored ??
          (isRemote ? await distribution.pool!.run(unit, properties, round.known, job.scenario.grid) : undefined);
        if (isOver) return;
        const result = elsewhere ?? (await this.#runHere(unit, round));
        if (elsewhere) this.budget.states += result.states;
        if (stored) this.forecast.restored += result.states;
        this.#absorb(round, result);
        if (!elsewhere && distribution.checkpoint) await this.#runner.states.recheck.run();
        if (result.status === 'too-big') queue.unshift(...slices([piece], 2));
        else if (!stored) distribution.checkpoint?.save(unit, properties, result);
      }
    };
    try {
      await (isRemote ? this.#supervise(lanes, lane, () => queue.length > 0, isSettled) : lane());
    } finally {
      isOver = true;
    }
  }

  /** Keeps every lane busy, also when a split refills the queue, and heeds the limits meanwhile. */
  async #supervise(
    lanes: number,
    lane: () => Promise<void>,
    hasWork: () => boolean,
    isSettled: () => boolean,
  ): Promise<void> {
    const running = new Set<Promise<void>>();
    const failures: unknown[] = [];
    while ((running.size > 0 || hasWork()) && !isSettled()) {
      while (running.size < lanes && hasWork()) {
        const work: Promise<void> = lane()
          .catch((error) => void failures.push(error))
          .finally(() => running.delete(work));
        running.add(work);
      }
      await Promise.race([...running, setTimeout(100)]);
      if (failures.length > 0) throw failures[0];
      if (running.size > 0) await this.budget.pause();
    }
    if (running.size > 0) await this.distribution.pool!.close();
  }

  async #runHere(unit: Unit, round: Round): Promise<UnitResult> {
    const found = [...round.known];
    try {
      return await this.#runner.run(unit, round.properties, found, this.budget);
    } finally {
      join(round.found, found);
    }
  }

  #absorb(round: Round, { status, found, taken, reached = 0, census }: UnitResult): void {
    join(round.found, found);
    this.#runner.states.reached |= reached;
    for (const index of taken) this.taken.add(index);
    if (census) round.censuses.push(census);
    round.isEndless ||= status === 'endless';
  }
}

function join(found: SearchResult[], more: readonly SearchResult[]): void {
  for (const [i, searched] of more.entries()) found[i] = joinResults(found[i]!, searched);
}
