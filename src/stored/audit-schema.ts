// What a saved audit must look like. The optional fields are those that a stored one may lack.
import { z } from 'zod';
import { counterexampleSchema } from '../counterexample/schema.js';
import { StoredFile } from '../support/stored.js';
import { AUDIT_VERSION, type AuditReport, FINDING_KINDS, LEVEL_VERDICTS } from '../verdict/audit-report.js';
import { CONDITIONS, LEVELS, VERBS } from '../verdict/cause.js';
import { wholeAudit } from '../verdict/stored-audit.js';
import { parameters, result, verdict } from './report-schema.js';

const name = z.string().min(1);
const count = z.int().min(0);
const texts = z.array(z.string());
const [kind, level, levelVerdict] = [z.enum(FINDING_KINDS), z.enum(LEVELS), z.enum(LEVEL_VERDICTS)];
const proof = {
  nodes: count.optional(),
  proved: texts.optional(),
  packets: count.optional(),
  command: z.string().optional(),
};
const number = z.int().min(1).optional();

const finding = z.looseObject({
  kind,
  level: level.optional(),
  isAddressed: z.boolean().optional(),
  property: name,
  attacker: name,
  summary: z.string(),
  rule: z.string().nullable().optional(),
  why: z.string().optional(),
  readings: texts.optional(),
  openReadings: texts.optional(),
  share: z.object({ nodes: count, violating: count, topologies: count }).optional(),
  also: texts,
  needs: z.object({ attacker: texts, network: texts }),
  command: z.string(),
  counterexample: counterexampleSchema,
  implementations: z.record(z.string(), verdict).optional(),
});

const claim = z.looseObject({
  says: z.string(),
  verdict: z.enum(['holds', 'refuted', 'undecided']),
  finding: number,
  fragile: number,
  attacker: name,
  set: parameters.optional(),
  properties: texts,
  ...proof,
});

const cause = z.looseObject({
  kind,
  property: name,
  deeds: z.array(z.object({ verb: z.enum(VERBS), frame: name, to: z.enum(['source', 'relay']).optional() })),
  conditions: z.array(z.enum(CONDITIONS)),
  implementation: name.optional(),
  levels: z.array(level),
});

export const auditSchema = z
  .looseObject({
    version: z.literal(AUDIT_VERSION),
    protocol: name,
    about: z
      .object({
        summary: z.string().optional(),
        source: z.string().optional(),
        claim: z.string().optional(),
        rules: texts.optional(),
      })
      .optional(),
    base: name,
    set: parameters,
    seed: z.int(),
    seconds: z.number(),
    interrupted: z.boolean(),
    complete: z.boolean().optional(),
    searches: count,
    claims: z.array(claim).optional(),
    levels: z
      .array(
        z.looseObject({
          id: level,
          verdict: levelVerdict,
          base: levelVerdict,
          beaten: texts.optional(),
          excused: texts.optional(),
          finding: number,
          ...proof,
        }),
      )
      .optional(),
    judged: texts.optional(),
    findings: z.array(finding),
    causes: z.array(cause).optional(),
    held: z.array(result),
    anySize: z.array(result).optional(),
    untested: texts,
    unasked: texts.optional(),
    terms: z.record(z.string(), z.string()).optional(),
    assumptions: texts,
    notes: texts,
    comparison: z.object({ worse: texts, better: texts }).optional(),
  })
  .refine(
    ({ claims = [], findings }) =>
      claims.every(({ verdict, finding = 0 }) => verdict !== 'refuted' || findings[finding - 1]),
    {
      path: ['claims'],
      error: 'a refuted claim names no finding of this audit',
    },
  );

export const auditIn = (file: StoredFile): AuditReport =>
  wholeAudit(file.parse('audit', AUDIT_VERSION, auditSchema) as unknown as AuditReport);

export const readAudit = (path: string): AuditReport => auditIn(new StoredFile(path));
