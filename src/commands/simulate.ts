import type { Protocol } from '../model/protocol.js';
import { listOf, rejectUnknownOptions } from '../options/options.js';
import { SIMULATE_KEYS, type SimulateOptions } from '../options/simulation/options.js';
import { mapInParallel, workerCount } from '../parallel/pool.js';
import type { RunOrder } from '../parallel/tasks/simulate.js';
import { type RunResult, summarise } from '../simulate/metrics.js';
import type { SimulationReport } from '../simulate/report.js';

/** Runs protocols under mobility and traffic, and measures them. With a preset, the list of protocols may be empty. */
export async function simulate(
  protocol: string | Protocol | readonly (string | Protocol)[],
  given: SimulateOptions = {},
): Promise<SimulationReport> {
  rejectUnknownOptions(given, SIMULATE_KEYS);
  const [{ planOf }, { runOnce }] = await Promise.all([
    import('../options/simulation/plan.js'),
    import('../parallel/tasks/simulation-run.js'),
  ]);
  const { workers, signal, onWarning, onProgress, ...options } = given;
  const [protocols, threads, warned] = [listOf(protocol), workerCount(workers), new Set<string>()];
  const { settings, swept, cells } = await planOf(protocols, {
    ...options,
    // A scenario that is named for its movement and for its traffic is read twice.
    onWarning: (warning) => warned.has(warning) || (warned.add(warning) && onWarning?.(warning)),
  });
  // Seed by seed, so that an interrupted job has something for every row.
  const orders = Array.from({ length: settings.seeds }).flatMap((_, i) =>
    cells.map((_, cell): RunOrder => ({ protocols, options, cell, seed: settings.seed + i })),
  );
  let done = 0;
  const tell = (share: number): void => onProgress?.({ done: done + share, runs: orders.length });
  const hasValues = [...protocols, ...listOf(options.attacker)].some((model) => typeof model !== 'string');
  const outputs = await mapInParallel<RunOrder, RunResult | undefined>(
    'simulate',
    ({ cell, seed }) => runOnce(cells[cell]!.setupOf(seed), signal, tell),
    orders,
    {
      workers: hasValues ? 1 : threads,
      signal,
      ifLost: (reason) => void onWarning?.(`A run is missing from the results: ${reason}.`),
      onDone() {
        done++;
        tell(0);
      },
    },
  );
  const results = cells.flatMap(({ label }, cell) => {
    const runs = Array.from({ length: settings.seeds }).flatMap((_, i) => outputs[i * cells.length + cell] ?? []);
    return runs.length > 0 ? [{ ...label, ...summarise(runs) }] : [];
  });
  return { version: 1, complete: !outputs.includes(undefined), settings, swept, results };
}
