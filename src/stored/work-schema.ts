// The stored forms of shards and checkpoints. zod is slow to load, so import this only to read them.
import { z } from 'zod';
import { CHECKPOINT_VERSION, SHARD_VERSION } from '../verdict/result.js';

const count = z.int().min(0);
const path = z.string().regex(/^[01]{0,500}$/);
const verdict = z.enum(['holds', 'violated', 'vacuous', 'inconclusive', 'not-applicable']);
const links = z.array(z.tuple([count, count]));

/** The field `shard` of a shard's report. */
export const shardSchema = z
  .object({
    version: z.literal(SHARD_VERSION),
    index: count.min(1),
    count: count.min(1).max(10_000),
    fingerprint: z.string(),
    stopped: z.string().optional(),
    parts: z.array(z.object({ nodes: count, paths: z.array(path) })),
    hints: z.record(z.string(), z.string()).optional(),
    results: z.array(
      z.object({
        verdict,
        complete: z.boolean(),
        covered: z.object({ nodes: count.optional(), topologies: z.number().min(0) }),
        reason: z.string().optional(),
        neverTaken: z.array(z.string()).optional(),
        untested: z.array(z.string()).optional(),
        minimality: z.enum(['minimal', 'shortest', 'locally-minimal', 'unproved']).optional(),
      }),
    ),
  })
  .refine(({ index, count }) => index <= count, 'its index is past the number of shards');

/** `checkpoint.json`. */
export const checkpointSchema = z.object({
  version: z.literal(CHECKPOINT_VERSION),
  fingerprint: z.string(),
  question: z.string(),
});

/** The file of one finished unit. */
export const unitSchema = z.object({
  version: z.literal(CHECKPOINT_VERSION),
  fingerprint: z.string(),
  engine: z.enum(['lazy', 'sweep']),
  nodes: count,
  path,
  /** The indices of the properties that its surveys speak of. */
  properties: z.array(count),
  status: z.enum(['done', 'endless']),
  states: count,
  taken: z.array(count),
  reached: count.optional(),
  surveys: z.array(
    z.object({
      violation: z.object({ links }).optional(),
      hasBite: z.boolean(),
      doubt: z.enum(['cycle', 'starvation', 'queue']).optional(),
    }),
  ),
  census: z
    .object({
      topologies: count,
      violating: z.array(count),
      listed: z.array(z.object({ index: count, links, verdicts: z.array(verdict) })),
    })
    .optional(),
});
