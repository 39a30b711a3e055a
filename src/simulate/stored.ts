// A simulation as an earlier release saved it.
import type { Metric, RunResult } from './metrics.js';
import {
  type AXES,
  type Label,
  SIMULATION_VERSION,
  type SimulationReport,
  type SimulationSettings,
  withDifferences,
} from './report.js';
import { summarise } from './statistics.js';
import { ratio } from './suspects.js';

interface FirstVersion {
  readonly version: 1;
  readonly complete: boolean;
  readonly settings: Omit<SimulationSettings, keyof typeof IDEAL>;
  readonly swept: readonly (typeof AXES)[number][];
  readonly results: readonly (Omit<Label, 'point'> & {
    readonly confidence95: Partial<Record<Metric, number | null>>;
    readonly runs: readonly Omit<RunResult, 'detectionRate' | 'falsePositiveRate' | 'detectionSeconds'>[];
  })[];
}

const IDEAL = { radio: 'ideal', propagation: 'disc', signMs: 0, verifyMs: 0 } as const;

/** Version 1 had only the ideal radio, and did not time its detections. */
export function wholeSimulation(saved: SimulationReport | FirstVersion): SimulationReport {
  if (saved.version !== 1) return saved;
  const { complete, settings, swept, results } = saved;
  const whole = results.map((result) => {
    const runs = result.runs.map((run) => ({
      ...run,
      detectionRate: run.attackersCaught === null ? null : ratio(run.attackersCaught, result.attackers),
      falsePositiveRate: run.honestAccused === null ? null : ratio(run.honestAccused, result.nodes - result.attackers),
      detectionSeconds: null,
    }));
    const summary = summarise(runs);
    const start = Number(result.parameters['attacker.startTime'] ?? 0);
    return {
      ...summary,
      ...result,
      runs,
      confidence95: { ...summary.confidence95, ...result.confidence95 },
      ...(start > 0 && { spells: runs[0]!.malicious.map(() => [{ start, stop: null }]) }),
      point: Object.fromEntries(swept.map((axis) => [axis, result[axis] ?? 0])),
    };
  });
  return {
    version: SIMULATION_VERSION,
    complete,
    settings: { ...settings, ...IDEAL },
    swept,
    results: withDifferences(whole),
  };
}
