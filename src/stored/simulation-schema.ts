// What a saved simulation must look like.
import { z } from 'zod';
import { PROPAGATIONS, RADIOS } from '../simulate/medium.js';
import { METRICS } from '../simulate/metrics.js';
import { AXES, SIMULATION_VERSION, type SimulationReport } from '../simulate/report.js';
import { wholeSimulation } from '../simulate/stored.js';
import type { StoredFile } from '../support/stored.js';

const amount = z.number().min(0);
const names = z.array(z.string());
const mean = amount.nullable();
const [maybeText, maybeAmount] = [z.string().optional(), amount.optional()];
const parameters = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));
const byMetric = <V>(value: z.ZodType<V>) => z.record(z.enum(METRICS), value.nullable());

const measured = {
  ...{ sent: amount, delivered: amount, deliveryRatio: mean, throughputKbps: amount },
  ...{ meanDelayMs: mean, meanHops: mean, routingFrames: amount, routingBytes: amount, routingPerDelivered: mean },
  ...{ attackersCaught: mean, honestAccused: mean, lost: z.record(z.string(), amount) },
};
const detected = { detectionRate: mean, falsePositiveRate: mean, detectionSeconds: mean };
const run = z.object({
  seed: z.number(),
  malicious: names,
  roles: z.record(z.string(), names).optional(),
  ...measured,
});
const result = z.object({
  ...{ protocol: z.string(), attacker: z.string(), nodes: amount, speed: mean, pause: mean, attackers: amount },
  ...{ parameters, set: parameters, assumptions: names, ...measured },
});
const settings = z.object({
  ...{ duration: amount, seed: z.number(), seeds: amount, flows: amount },
  ...{ bitrate: amount, jitter: amount, queue: amount, loss: amount },
  ...{ preset: maybeText, movement: maybeText, topology: maybeText, traffic: maybeText },
  ...{ area: z.tuple([amount, amount]).optional(), range: maybeAmount },
  ...{ destinations: maybeAmount, rate: maybeAmount, packetSize: maybeAmount },
});

export const simulationSchema: z.ZodType<SimulationReport> = z.object({
  version: z.literal(SIMULATION_VERSION),
  complete: z.boolean(),
  settings: settings.extend({
    ...{ radio: z.enum(RADIOS), propagation: z.enum(PROPAGATIONS), ns3: maybeText },
    ...{ signMs: amount, verifyMs: amount },
  }),
  swept: names,
  results: z.array(
    result.extend({
      ...{ holecheck: maybeText, modelHash: maybeText, point: parameters, ...detected },
      spells: z.array(z.array(z.object({ start: amount, stop: mean }))).optional(),
      confidence95: byMetric(amount),
      interval95: byMetric(z.tuple([amount, amount])),
      difference: z
        .object({ protocol: z.string(), mean: byMetric(z.number()), confidence95: byMetric(amount) })
        .optional(),
      runs: z.array(run.extend(detected)),
    }),
  ),
});

const firstSchema = z.object({
  version: z.literal(1),
  complete: z.boolean(),
  settings,
  swept: z.array(z.enum(AXES)),
  results: z.array(result.extend({ confidence95: z.partialRecord(z.enum(METRICS), mean), runs: z.array(run).min(1) })),
});

export function simulationIn(file: StoredFile): SimulationReport {
  if ((file.value as { version?: unknown }).version === 1)
    return wholeSimulation(file.parse('simulation', 1, firstSchema));
  return file.parse('simulation', SIMULATION_VERSION, simulationSchema);
}
