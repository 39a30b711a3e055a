// One given topology, with the lazy search's reductions. The sweep then finds the run behind each violation.
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { firstRelay } from '../network/scenario.js';
import { breadthFirst, type Link, neighbourLists } from '../topology/graph.js';
import type { Budget } from './budget.js';
import { MAX_LAZY_NODES } from './lazy/lazy-links.js';
import { Part } from './lazy/parts.js';
import type { SearchResult } from './search-result.js';
import { Sweep } from './sweep/sweep.js';
import type { Engine, UnitRunner } from './units.js';

export class GivenSearch {
  #sweep: Sweep | undefined;

  constructor(
    private readonly runner: UnitRunner,
    private readonly options: { readonly engine: Engine; readonly keepGoing: boolean },
    private readonly budget: Budget,
  ) {}

  /** Adds what it finds to `found`. */
  async search(
    size: number,
    links: readonly Link[],
    properties: readonly Property[],
    found: SearchResult[],
  ): Promise<void> {
    const { engine, keepGoing } = this.options;
    if (this.#sweep?.network.size !== size) this.#sweep = new Sweep(this.runner.states, size, this.budget);
    const sweep = this.#sweep;
    const fits = size <= MAX_LAZY_NODES && breadthFirst(neighbourLists(size, links), 0).length === size;
    const lazily = engine === 'lazy' && fits && (await this.#lazily(size, links, properties, found));
    if (!lazily) return sweep.one(links, properties, keepGoing, found);
    for (const [i, property] of properties.entries()) {
      if (!found[i]!.violation || found[i]!.violation.run) continue;
      const own: SearchResult[] = [{ isNonVacuous: found[i]!.isNonVacuous }];
      await sweep.one(links, [property], false, own);
      if (!own[0]!.violation) throw new Error(`the engines disagree: the sweep finds no violation of ${property.id}`);
      found[i] = own[0]!;
    }
  }

  /** False if the sweep must do it all: for runs that never end, and to show the way to a model's fault. */
  async #lazily(
    size: number,
    links: readonly Link[],
    properties: readonly Property[],
    found: SearchResult[],
  ): Promise<boolean> {
    const { runner, budget } = this;
    const part = Part.only(size, firstRelay(runner.states.scenario), links);
    const before = [...found];
    try {
      if (await runner.lazy(size).search(part, properties, { keepGoing: this.options.keepGoing }, found, budget))
        return true;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
    }
    found.splice(0, found.length, ...before);
    return false;
  }
}
