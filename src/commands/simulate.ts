import { mkdirSync } from 'node:fs';
import type { Protocol } from '../model/protocol.js';
import { range } from '../network/scenario.js';
import { listOf, rejectUnknownOptions } from '../options/options.js';
import { type Protocols, SIMULATE_KEYS, type SimulateOptions } from '../options/simulation/options.js';
import { isolated } from '../parallel/isolated.js';
import { eachInParallel, workerCount } from '../parallel/pool.js';
import type { RunOrder } from '../parallel/tasks/simulate.js';
import { Budget } from '../search/budget.js';
import type { RunResult } from '../simulate/metrics.js';
import { SIMULATION_VERSION, type SimulationReport, withDifferences } from '../simulate/report.js';
import { summarise } from '../simulate/statistics.js';
import { tryWriting } from '../support/files.js';
import { ownVersion } from '../support/package.js';

async function simulateHere(
  protocol: string | Protocol | Protocols,
  given: SimulateOptions,
): Promise<SimulationReport> {
  rejectUnknownOptions(given, SIMULATE_KEYS);
  const [{ planOf }, { runOnce }, { modelHasher }] = await Promise.all([
    import('../options/simulation/plan.js'),
    import('../parallel/tasks/simulate.js'),
    import('../parallel/fingerprint.js'),
  ]);
  const { workers, signal, onWarning, onProgress, onPartial, ...options } = given;
  const [protocols, threads, warned] = [listOf(protocol), workerCount(workers), new Set<string>()];
  const { settings, swept, cells } = await planOf(protocols, {
    ...options,
    // A scenario that is named for its movement and for its traffic is read twice.
    onWarning: (warning) => warned.has(warning) || (warned.add(warning) && onWarning?.(warning)),
  });
  if (options.pcap !== undefined) {
    tryWriting(options.pcap, 'folder');
    mkdirSync(options.pcap, { recursive: true });
  }
  const [hashOf, hashes] = [modelHasher(), [] as string[]];
  for (const { models } of cells) hashes.push(await hashOf(models));
  // Seed by seed, so that an interrupted job has something for every row.
  const orders = range(settings.seeds).flatMap((i) =>
    cells.map((_, cell): RunOrder => ({ cell, seed: settings.seed + i })),
  );
  const runs = cells.map((): RunResult[] => []);
  let done = 0;
  const tell = (share: number): void => onProgress?.({ done: done + share, runs: orders.length });
  const reportSoFar = (): SimulationReport => {
    const results = cells.flatMap(({ label }, cell) =>
      runs[cell]!.length > 0
        ? { ...label, holecheck: ownVersion(), modelHash: hashes[cell], ...summarise(runs[cell]!.flat()) }
        : [],
    );
    const complete = runs.flat().length === orders.length;
    return { version: SIMULATION_VERSION, complete, settings, swept, results: withDifferences(results) };
  };
  const hasValues = [...protocols, ...listOf(options.attacker)].some((model) => typeof model !== 'string');
  await eachInParallel<RunOrder, RunResult | undefined>(orders, {
    workers: hasValues ? 1 : threads,
    budget: new Budget({ signal }),
    here: ({ cell, seed }) => runOnce(cells[cell]!.setupOf(seed), signal, tell),
    there: (order, pool) => pool.run('simulateRun', protocols, order, { ...options, signal }),
    ifLost: (_, reason) => void onWarning?.(`A run is missing from the results: ${reason}.`),
    onDone({ cell, seed }, run) {
      // In the order of the seeds, whichever thread is first.
      if (run) runs[cell]![seed - settings.seed] = run;
      done++;
      tell(0);
      onPartial?.(reportSoFar());
    },
  });
  return reportSoFar();
}

/** Runs protocols under mobility and traffic, and measures them. With a preset, the list of protocols may be empty. */
export function simulate(
  protocol: string | Protocol | readonly (string | Protocol)[],
  options: SimulateOptions = {},
): Promise<SimulationReport> {
  return isolated('simulate', simulateHere, [protocol, options]);
}
