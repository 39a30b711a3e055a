import type { Property } from '../model/property.js';
import { OffGrid } from '../network/time-grid.js';
import { DEFAULT_MEGABYTES } from '../search/budget.js';
import type { SearchResult } from '../search/search-result.js';
import type { Unit, UnitResult } from '../search/units.js';
import type { WorkerPool } from '../verify/distribution.js';
import type { Job } from '../verify/job.js';
import { Pool } from './pool.js';
import type { Question, UnitAnswer, UnitOrder } from './tasks/unit.js';

/** Runs units on threads, each of which loads the models for itself. */
export class SearchThreads implements WorkerPool {
  readonly #counters = new Set<Int32Array>();
  #pool: Pool | undefined;

  constructor(
    readonly size: number,
    private readonly question: Question,
    private readonly job: Job,
    private readonly megabytes = DEFAULT_MEGABYTES,
  ) {}

  get states(): number {
    return [...this.#counters].reduce((sum, counter) => sum + Atomics.load(counter, 0), 0);
  }

  async run(
    unit: Unit,
    properties: readonly Property[],
    known: readonly SearchResult[],
    grid?: number,
  ): Promise<UnitResult | undefined> {
    const counter = new Int32Array(new SharedArrayBuffer(4));
    const indices = properties.map((property) => this.job.properties.indexOf(property));
    const order = {
      question: this.question,
      unit,
      properties: indices,
      known,
      grid,
      megabytes: this.megabytes / this.size,
      counter,
    };
    this.#pool ??= new Pool(this.size);
    this.#counters.add(counter);
    try {
      const answer = await this.#pool.run<UnitOrder, UnitAnswer>('unit', order);
      if (answer && 'grid' in answer) throw new OffGrid(answer.grid);
      return answer;
    } finally {
      this.#counters.delete(counter);
    }
  }

  async close(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    this.#counters.clear();
    await pool?.close();
  }
}
