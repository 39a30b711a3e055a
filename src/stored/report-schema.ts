// What a saved report must look like. zod is slow to load, so import this only to read one. Unknown fields are kept.
import { z } from 'zod';
import { boundsSchema, counterexampleSchema } from '../counterexample/schema.js';
import { SENDS } from '../network/scenario.js';
import { StoredFile } from '../support/stored.js';
import { type Baseline, cellKey, type MatrixReport } from '../verdict/baseline.js';
import { REPORT_VERSION } from '../verdict/result.js';
import { withSends } from '../verdict/stored-result.js';

const name = z.string().min(1);
const count = z.int().min(0);
const texts = z.array(z.string());
export const verdict = z.enum(['holds', 'violated', 'vacuous', 'inconclusive', 'not-applicable']);
export const parameters = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));
const sizes = z.array(z.looseObject({ nodes: count, topologies: count, violating: count })).optional();
const size = z.object({ nodes: count, links: count, steps: count }).optional();
const cellName = { protocol: name, attacker: name, property: name };

const bounds = z.looseObject({
  ...boundsSchema.shape,
  nodes: count.optional(),
  topology: z.string().optional(),
  attackers: count,
  roles: z.record(name, count).optional(),
  flows: z.array(z.tuple([name, name])),
  routes: z.array(z.object({ node: name, dest: name, next: name, hops: count, seq: count })).optional(),
});

export const result = z.looseObject({
  ...cellName,
  verdict,
  complete: z.boolean(),
  states: count,
  command: z.string().optional(),
  parameters,
  bounds,
  assumptions: texts,
  covered: z.looseObject({ nodes: count.optional(), topologies: z.number().min(0) }),
  reason: z.string().optional(),
  advice: z.string().optional(),
  narrowerProofs: z.array(z.looseObject({ set: parameters, nodes: count, command: z.string() })).optional(),
  proof: z.looseObject({ nodes: count.optional(), caps: texts }).optional(),
  neverTaken: texts.optional(),
  untested: texts.optional(),
  changed: texts.optional(),
  attackerLimits: texts.optional(),
  caveats: z
    .array(
      z.looseObject({
        kind: z.enum(['improvised', 'unfilled', 'fragile', 'untested']),
        message: z.string(),
        command: z.string().optional(),
        counterexample: counterexampleSchema.optional(),
      }),
    )
    .optional(),
  sizes,
  aodvSizes: sizes,
  counterexample: counterexampleSchema.optional(),
  failsWithSilentAttacker: z.boolean().optional(),
  readings: z.array(z.looseObject({ set: parameters, verdict, sameSteps: z.boolean().optional() })).optional(),
  worstLoss: z.looseObject({ lost: count, packets: count, command: z.string().optional() }).optional(),
  fuzz: z
    .looseObject({
      seed: z.number(),
      runs: count,
      runsWithBite: count,
      runsCut: count,
      passed: z.boolean(),
      found: size,
      shrunk: size,
    })
    .optional(),
});

const changes = z.array(
  z.looseObject({
    ...cellName,
    before: verdict.optional(),
    after: verdict.optional(),
    summary: z.string(),
    isUndecided: z.literal(true).optional(),
  }),
);

/** The whole report of `check`, `fuzz`, `matrix` or `merge`. */
export const reportSchema: z.ZodType<MatrixReport> = z.looseObject({
  version: z.literal(REPORT_VERSION),
  verdict,
  results: z.array(result.overwrite(withSends)),
  notes: texts,
  topologies: z.array(z.looseObject({ links: z.string(), verdicts: z.array(verdict) })).optional(),
  comparison: z.looseObject({ worse: changes, better: changes, other: changes, differences: texts }).optional(),
  doubts: texts.optional(),
});

/** A baseline may leave out all but the name and the verdict of each cell. */
const baselineSchema: z.ZodType<Baseline> = z.object({
  version: z.literal(REPORT_VERSION),
  results: z
    .array(
      z.object({
        ...cellName,
        verdict,
        parameters: parameters.optional(),
        changed: texts.optional(),
        bounds: z
          .looseObject({ ...bounds.shape, sends: z.enum(SENDS) })
          .partial()
          .optional(),
        covered: z.object({ nodes: count.optional(), topologies: z.number().min(0).optional() }).optional(),
        caveats: z.array(z.object({ kind: name })).optional(),
        sizes,
        counterexample: z.object({ nodes: z.array(name), minimality: z.string().optional() }).optional(),
      }),
    )
    .min(1, 'it holds no result, so nothing could get worse'),
});

export function readBaseline(path: string): Baseline {
  const file = new StoredFile(path);
  const baseline = file.parse('report', REPORT_VERSION, baselineSchema);
  const seen = new Set<string>();
  for (const [i, cell] of baseline.results.entries()) {
    if (seen.has(cellKey(cell))) {
      throw file.error(['results', i], `${cell.protocol}, ${cell.attacker}, ${cell.property} stands here twice`);
    }
    seen.add(cellKey(cell));
  }
  return baseline;
}
