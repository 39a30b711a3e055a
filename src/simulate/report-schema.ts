// What a saved simulation must look like. zod is slow to load, so import this only to read one.
import { z } from 'zod';
import { METRICS } from './metrics.js';
import { AXES, type SimulationReport } from './report.js';

const amount = z.number().min(0);
const names = z.array(z.string());
const mean = amount.nullable();
const [maybeText, maybeAmount] = [z.string().optional(), amount.optional()];
const parameters = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));

const measured = {
  ...{ sent: amount, delivered: amount, deliveryRatio: mean, throughputKbps: amount },
  ...{ meanDelayMs: mean, meanHops: mean, routingFrames: amount, routingBytes: amount, routingPerDelivered: mean },
  ...{ attackersCaught: mean, honestAccused: mean, lost: z.record(z.string(), amount) },
};

export const simulationSchema: z.ZodType<SimulationReport> = z.object({
  version: z.literal(1),
  complete: z.boolean(),
  settings: z.object({
    ...{ duration: amount, seed: z.number(), seeds: amount, flows: amount },
    ...{ bitrate: amount, jitter: amount, queue: amount, loss: amount },
    ...{ preset: maybeText, movement: maybeText, topology: maybeText, traffic: maybeText },
    ...{ area: z.tuple([amount, amount]).optional(), range: maybeAmount },
    ...{ destinations: maybeAmount, rate: maybeAmount, packetSize: maybeAmount },
  }),
  swept: z.array(z.enum(AXES)),
  results: z.array(
    z.object({
      ...{ protocol: z.string(), attacker: z.string(), nodes: amount, speed: mean, pause: mean, attackers: amount },
      ...{ parameters, set: parameters, assumptions: z.array(z.string()), ...measured },
      confidence95: z.record(z.enum(METRICS), mean),
      runs: z.array(
        z.object({ seed: z.number(), malicious: names, roles: z.record(z.string(), names).optional(), ...measured }),
      ),
    }),
  ),
});
