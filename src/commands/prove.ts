import type { Protocol } from '../model/protocol.js';
import { jobOf } from '../options/job.js';
import {
  limitsOf,
  listOf,
  type QuestionOptions,
  RESOURCE_KEYS,
  type ResourceOptions,
  rejectUnknownOptions,
  whole,
} from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { LAST_RUNG } from '../prove/ladder.js';
import { beyondProof } from '../prove/prover.js';
import { Budget } from '../search/budget.js';
import { attacksBehindDoubts, plainAttacks, saturating, USUAL_EFFORT } from '../stages/proving.js';
import { runStages } from '../stages/stage.js';
import { type Report, reportOf } from '../verdict/result.js';

const QUESTION_KEYS = ['attacker', 'attackers', 'property', 'set', 'flows', 'packets', 'roles'] as const;
/** A world has a name for each node. */
const MAX_NODES = 16;

export interface ProveOptions extends Pick<QuestionOptions, (typeof QUESTION_KEYS)[number]>, ResourceOptions {
  /** Every network up to this size. Default: any number of nodes. */
  readonly nodes?: number;
  /** How wide the caps are, from 1. Default: the widest that closes quickly. */
  readonly caps?: number;
}

async function proveHere(protocol: string | Protocol, options: ProveOptions): Promise<Report> {
  rejectUnknownOptions(options, [...QUESTION_KEYS, ...RESOURCE_KEYS, 'nodes', 'caps']);
  const { caps, ...asked } = options;
  const budget = new Budget(limitsOf(options));
  const { tolerantBounds: _, ...job } = await jobOf(protocol, asked);
  const nodes = options.nodes === undefined ? undefined : whole('nodes', options.nodes, job.roles.length, MAX_NODES);
  const fixed = caps !== undefined && { rung: whole('caps', caps, 1, LAST_RUNG), isFixed: true };
  const first = options.time === undefined ? USUAL_EFFORT.first : Number.POSITIVE_INFINITY;
  const question = { nodes, effort: { ...USUAL_EFFORT, first, ...fixed } };

  // Unless they are asked for, what no proof can reach would only hide the verdict on the rest.
  const within = job.properties.filter((property) => !beyondProof(property));
  const properties = listOf(options.property).length > 0 || within.length === 0 ? job.properties : within;
  const left = job.properties.filter((property) => !properties.includes(property)).map(({ id }) => id);
  const notes = [
    ...(job.notes ?? []),
    ...(left.length > 0 ? [`Left to \`holecheck check\`: ${left.join(', ')}.`] : []),
  ];
  const stages = [plainAttacks(question), saturating(question), attacksBehindDoubts(question)];
  const { results } = await runStages(stages, { ...job, properties }, budget);
  return reportOf(results, notes);
}

/** Proves safety properties under any loss, mobility and timing, on any number of nodes. Each cap of a proof is in its result. */
export function prove(protocol: string | Protocol, options: ProveOptions = {}): Promise<Report> {
  return isolated('prove', proveHere, [protocol, options]);
}
