// Units of work: what threads, shards and checkpoints share out. Units need no word with each other.

import { chartsOf, type TransitionLabel } from '../machine/compile.js';
import { ownRules, type RuleLabel } from '../machine/own-rules.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { NodeStates } from '../network/node-states.js';
import { firstRelay, type Scenario } from '../network/scenario.js';
import { Stopped } from '../support/errors.js';
import { remembered } from '../support/maps.js';
import type { Link } from '../topology/graph.js';
import type { Budget } from './budget.js';
import { LazySearch } from './lazy/lazy-search.js';
import { Part } from './lazy/parts.js';
import type { Reduction } from './lazy/reductions.js';
import { NOTHING_FOUND, type SearchOptions, type SearchResult, type Verdict } from './search-result.js';
import { Sweep } from './sweep/sweep.js';

export type Engine = 'lazy' | 'sweep';

/** For the lazy search, `path` names a `Part`. For the sweep, it is the lowest bits of the topologies' indices. */
export interface Unit {
  readonly engine: Engine;
  readonly nodes: number;
  readonly path: string;
}

/** The verdicts on single topologies. */
export interface Census {
  topologies: number;
  /** For each property. */
  readonly violating: number[];
  /** Those among the first `MAX_LISTED` of their size. */
  readonly listed: { readonly index: number; readonly links: readonly Link[]; readonly verdicts: readonly Verdict[] }[];
}

export interface UnitResult {
  /** `too-big`: it outgrew the memory, and must be split. `endless`: it needs the sweep. */
  readonly status: 'done' | 'too-big' | 'endless';
  readonly found: readonly SearchResult[];
  readonly states: number;
  /** The protocol's transitions that are known to be taken, by their index. */
  readonly taken: readonly number[];
  /** As in `NodeStates`. */
  readonly reached?: number;
  readonly census?: Census;
}

export interface UnitOptions {
  readonly each: boolean;
  readonly keepGoing: boolean;
  readonly without?: readonly Reduction[];
}

export const MAX_LISTED = 100_000;
/** A part that fills the memory with fewer states is not what fills it. */
const MIN_SPLIT_STATES = 2000;

export function transitionsOf({ scenario }: Pick<NodeStates, 'scenario'>): TransitionLabel[] {
  return chartsOf(scenario.protocol.definition).flatMap(({ transitions }) => transitions);
}

/** The protocol's transitions, and then the rules that it overrides. Threads and checkpoints name them by index. */
export function rulesOf(of: Pick<NodeStates, 'scenario'>): RuleLabel[] {
  return [...new Set([...transitionsOf(of), ...ownRules(of.scenario.protocol).keys()])];
}

export function takenIn(states: NodeStates): number[] {
  const { taken } = states.reactions.program(states.reactions.programId(0, 0));
  return rulesOf(states).flatMap((label, i) => (taken.has(label) ? [i] : []));
}

export function statesFor(scenario: Scenario, { engine, without = [] }: UnitOptions & { engine: Engine }): NodeStates {
  if (engine === 'sweep') return new NodeStates(scenario, 'oracle');
  return new NodeStates(scenario, without.includes('shared-reactions') ? 'exact' : 'shared');
}

/** Runs the units of one scenario, and keeps what it learns from each for the next. */
export class UnitRunner {
  readonly #lazy = new Map<number, LazySearch>();

  constructor(
    readonly states: NodeStates,
    private readonly options: UnitOptions,
  ) {}

  lazy(nodes: number): LazySearch {
    return remembered(this.#lazy, nodes, () => new LazySearch(this.states, nodes, this.options.without));
  }

  part({ nodes, path }: Omit<Unit, 'engine'>): Part {
    return Part.at(nodes, firstRelay(this.states.scenario), path);
  }

  /** `found` holds what is known beforehand, and is kept up to date for when a limit stops the search. */
  async run(unit: Unit, properties: readonly Property[], found: SearchResult[], budget: Budget): Promise<UnitResult> {
    const before = budget.states;
    const census: Census = { topologies: 0, violating: properties.map(() => 0), listed: [] };
    const each: SearchOptions['each'] = (index, links, verdicts) => {
      census.topologies++;
      for (const [i, verdict] of verdicts.entries()) if (verdict === 'violated') census.violating[i]!++;
      if (index < MAX_LISTED) census.listed.push({ index, links, verdicts });
    };
    const options = { keepGoing: this.options.keepGoing, each: this.options.each ? each : undefined };
    let status: UnitResult['status'] = 'done';
    if (unit.engine === 'sweep')
      await new Sweep(this.states, unit.nodes, budget).all(properties, options, found, unit.path);
    else status = await this.#lazily(unit, properties, options, found, budget);
    const isCounted = status === 'done' && this.options.each;
    return {
      status,
      found,
      states: budget.states - before,
      taken: takenIn(this.states),
      reached: this.states.reached,
      ...(isCounted && { census }),
    };
  }

  async #lazily(
    unit: Unit,
    properties: readonly Property[],
    options: SearchOptions,
    found: SearchResult[],
    budget: Budget,
  ): Promise<UnitResult['status']> {
    const [part, before] = [this.part(unit), budget.states];
    try {
      return (await this.lazy(unit.nodes).search(part, properties, options, found, budget)) ? 'done' : 'endless';
    } catch (error) {
      const isFull = error instanceof Stopped && error.limit === 'memory';
      if (isFull && !options.each && part.fork && budget.states - before >= MIN_SPLIT_STATES) return 'too-big';
      // The sweep meets the same fault on a real topology, and so can show the way to it.
      if (error instanceof ModelError) {
        const afresh = properties.map(() => NOTHING_FOUND);
        await new Sweep(this.states, unit.nodes, budget).all(properties, { keepGoing: true }, afresh);
      }
      throw error;
    }
  }
}
