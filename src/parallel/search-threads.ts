import type { Job } from '../job/job.js';
import type { Property } from '../model/property.js';
import { OffGrid } from '../network/time-grid.js';
import type { Budget } from '../search/budget.js';
import type { SearchResult } from '../search/search-result.js';
import type { Unit, UnitResult } from '../search/units.js';
import type { WorkerPool } from '../verify/distribution.js';
import { Pool } from './pool.js';
import type { Question, UnitAnswer, UnitOrder } from './tasks/unit.js';

/** Runs units on threads, each of which loads the models for itself. */
export class SearchThreads implements WorkerPool {
  /** The states of each unit that is running. */
  readonly #counts = new Map<Unit, number>();
  readonly #megabytes: number;
  readonly #pool: Pool;

  constructor(
    readonly size: number,
    private readonly question: Question,
    private readonly job: Job,
    budget: Budget,
  ) {
    this.#megabytes = budget.megabytes / size;
    this.#pool = new Pool(budget.within({ megabytes: this.#megabytes }));
  }

  get states(): number {
    return [...this.#counts.values()].reduce((sum, count) => sum + count, 0);
  }

  async run(
    unit: Unit,
    asked: readonly Property[],
    known: readonly SearchResult[],
    grid?: number,
  ): Promise<UnitResult | undefined> {
    const properties = asked.map((property) => this.job.properties.indexOf(property));
    const onStates = (states: number): unknown => this.#counts.set(unit, states);
    const order: UnitOrder = {
      question: this.question,
      unit,
      properties,
      known,
      grid,
      megabytes: this.#megabytes,
      onStates,
    };
    try {
      const answer = await this.#pool.run<UnitAnswer>('searchUnit', order);
      if (answer && 'grid' in answer) throw new OffGrid(answer.grid);
      return answer;
    } finally {
      this.#counts.delete(unit);
    }
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
