// What a stored counterexample must look like. zod is slow to load, so import this only to read one.

import { z } from 'zod';
import { MAX_SEQ } from '../model/sequence.js';
import { MAX_NODES } from '../network/progress.js';
import { SENDS, SENDS_BEFORE } from '../network/scenario.js';
import { COUNTEREXAMPLE_VERSION, type Counterexample, missersOf } from './format.js';

const name = z.string().min(1);
const names = z.array(name);
const texts = z.array(z.string()).optional();
const count = z.int().min(0);
const seq = count.max(MAX_SEQ);
const pair = z.tuple([name, name]);

const model = z.object({
  id: name,
  file: name.optional(),
  parameters: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
});

const change = z.object({
  node: name,
  states: texts,
  queue: texts,
  timers: texts,
  routes: z
    .array(z.object({ dest: name, next: name, hops: z.number(), seq: z.number(), valid: z.boolean() }))
    .optional(),
  blacklist: texts,
  variables: texts,
  notes: texts,
});

const step = z.object({
  kind: z.enum(['start', 'send', 'transmit', 'timer', 'move', 'link-change', 'new-round']),
  node: name.optional(),
  to: name.optional(),
  as: name.optional(),
  forged: z.literal(true).optional(),
  tunnel: z.literal(true).optional(),
  frame: z.looseObject({ type: name }).optional(),
  heardBy: names.optional(),
  overheardBy: names.optional(),
  missedBy: name.optional(),
  alsoMissedBy: names.optional(),
  packet: count.optional(),
  timer: z.string().optional(),
  refusals: z.array(z.object({ node: name, guards: z.array(z.string()) })).optional(),
  isLastTick: z.boolean().optional(),
  up: z.boolean().optional(),
  numbers: z.array(z.object({ node: name, seq })).optional(),
  waits: z.array(z.object({ node: name, time: z.number().positive() })).optional(),
  choices: z.array(z.object({ node: name, chose: z.unknown() })).optional(),
  changes: z.array(change).optional(),
});

export const boundsSchema = z.object({
  packets: count.min(1),
  sends: z.enum(SENDS).default(SENDS_BEFORE),
  rounds: count.min(1),
  losses: count,
  linkChanges: count,
  timers: z.enum(['patient', 'eager']),
  schedule: z.enum(['any', 'attacker-first']),
  initialSeq: z.tuple([seq, seq]),
  ticks: count.optional(),
  tolerate: count.optional(),
});

export const counterexampleSchema: z.ZodType<Counterexample> = z
  .object({
    version: z.literal(COUNTEREXAMPLE_VERSION),
    protocol: model,
    property: model,
    bounds: boundsSchema,
    routes: z.array(z.object({ node: name, dest: name, next: name, hops: count, seq })).optional(),
    minimality: z.enum(['minimal', 'shortest', 'locally-minimal', 'unproved']),
    reason: z.string(),
    isPlainRun: z.literal(true).optional(),
    nodes: names.min(2).max(MAX_NODES),
    links: z.array(pair),
    flows: z.array(pair).min(1),
    attackers: z.array(z.object({ node: name, ...model.shape })),
    roles: z.array(z.object({ node: name, role: name })).optional(),
    start: step,
    steps: z.array(step),
    cycleStart: count.optional(),
  })
  .superRefine(({ nodes, links, flows, attackers, roles = [], steps, start, cycleStart }, context) => {
    const complain = (message: string, ...path: (string | number)[]): void =>
      context.addIssue({ code: 'custom', message, path });
    const known = new Set(nodes);
    const require = (used: readonly (string | undefined)[], ...path: (string | number)[]): void => {
      const stranger = used.find((node) => node !== undefined && !known.has(node));
      if (stranger !== undefined) complain(`"${stranger}" is not one of the nodes`, ...path);
    };
    if (known.size < nodes.length) complain('two nodes have the same name', 'nodes');
    for (const [i, link] of links.entries()) require(link, 'links', i);
    for (const [i, flow] of flows.entries()) require(flow, 'flows', i);
    for (const [i, { node }] of attackers.entries()) require([node], 'attackers', i);
    for (const [i, { node }] of roles.entries()) require([node], 'roles', i);
    for (const [i, step] of [start, ...steps].entries()) {
      const { node, heardBy = [], overheardBy = [], changes = [] } = step;
      const named = [node, ...missersOf(step), ...heardBy, ...overheardBy, ...changes.map((each) => each.node)];
      require(named, ...(i === 0 ? ['start'] : ['steps', i - 1]));
    }
    if (cycleStart !== undefined && cycleStart >= steps.length) complain('it lies past the last step', 'cycleStart');
  });
