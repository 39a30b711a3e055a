import { setTimeout } from 'node:timers/promises';
import type { AuditProgress } from '../audit/audit.js';
import type { PlannedProbe } from '../audit/plan.js';
import type { ProbeOutcome } from '../audit/probe.js';
import type { Job } from '../job/job.js';
import { usualProperties } from '../load/catalogue.js';
import { loadProperties } from '../load/load.js';
import type { Configured } from '../model/definition.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Protocol } from '../model/protocol.js';
import { range } from '../network/scenario.js';
import { ATTACKER, configureProtocol } from '../options/configure.js';
import { limitsOf, RESOURCE_KEYS, type ResourceOptions, rejectUnknownOptions, whole } from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { Pool, workerCount } from '../parallel/pool.js';
import { toPortable } from '../parallel/portable-job.js';
import { Budget } from '../search/budget.js';
import { HolecheckError, UsageError } from '../support/errors.js';
import { type AuditReport, COST_SETTING, type Cost, type Finding } from '../verdict/audit-report.js';
import { simulate } from './simulate.js';

export interface AuditOptions extends ResourceOptions {
  /** Seconds. Default 60. */
  readonly time?: number;
  /** Parameters of the protocol. */
  readonly set?: ParameterValues;
  /** Default: one for each core. A protocol that is given as a value runs on this thread. */
  readonly workers?: number;
  /** Fixes which searches are drawn. How far they get depends on the machine. Default: a new one. */
  readonly seed?: number;
  readonly onProgress?: (progress: AuditProgress) => void;
  /** Is told of each new one at once. A simpler one may later take its place. */
  readonly onFinding?: (finding: Finding) => void;
  /** As for `check`. */
  readonly onPartial?: (report: AuditReport) => void;
}

/** What a thread takes before it searches, and the least that is worth a thread. */
const THREAD_MEGABYTES = { idle: 120, least: 300 };
/** Of the time: when the simulation begins, since the first findings come first, and when it must end. */
const COST_SHARES = { from: 0.1, to: 0.25 };
/** Of the time, for the searches under way to hand in what they have. */
const CLOSING_SHARE = 0.03;
const TICK_MS = 250;
const INTERRUPT_TICKS = 2;

async function costOf(
  reference: string | Protocol,
  protocol: Configured,
  set: ParameterValues,
  signal: AbortSignal,
): Promise<Cost[]> {
  const base = protocol.definition.undefended?.id ?? 'aodv';
  const protocols = base === protocol.definition.id ? [reference] : [reference, base];
  const { results } = await simulate(protocols, {
    ...COST_SETTING,
    attacker: ['none', 'classic'],
    set,
    workers: 1,
    signal,
  });
  return results.map(({ protocol, attacker, deliveryRatio, meanDelayMs, routingBytes }) => ({
    protocol,
    attacker,
    deliveryRatio,
    meanDelayMs,
    routingBytes,
  }));
}

async function auditHere(reference: string | Protocol, options: AuditOptions): Promise<AuditReport> {
  rejectUnknownOptions(options, [...RESOURCE_KEYS, 'set', 'workers', 'seed', 'onProgress', 'onFinding', 'onPartial']);
  const { set = {}, seed = Math.floor(Math.random() * 2 ** 31), time = 60, signal, onProgress, onPartial } = options;
  const budget = new Budget(limitsOf({ ...options, time }));
  whole('the seed', seed, -(2 ** 31), 2 ** 32 - 1);
  if (Object.keys(set).some((name) => name.startsWith(ATTACKER)))
    throw new UsageError("an audit chooses its own attackers, so it takes only the protocol's parameters.");
  const [protocol, { Audit }, { runProbe }] = await Promise.all([
    configureProtocol(reference, set),
    import('../audit/audit.js'),
    import('../audit/probe.js'),
  ]);
  const { idle, least } = THREAD_MEGABYTES;
  const lanes = Math.max(1, Math.min(workerCount(options.workers), Math.floor(budget.megabytes / least)));
  const megabytes = Math.max((budget.megabytes - idle) / lanes - idle, idle / 2);
  const pool = typeof reference === 'string' ? new Pool(budget.within({ megabytes })) : undefined;
  const searching = budget.within({ seconds: budget.secondsLeft * (1 - CLOSING_SHARE) });
  const properties = await loadProperties(usualProperties(protocol.definition));
  const work = new Audit(protocol, properties, seed, searching, options.onFinding);
  const run = (job: Job, { question: _, ...probe }: PlannedProbe): Promise<ProbeOutcome> =>
    pool?.run('probe', toPortable(job), probe, { ...searching.limits, megabytes }) ?? runProbe(job, probe, searching);

  const simulation = new AbortController();
  let cost: Cost[] = [];
  const reportSoFar = (): Promise<AuditReport> => work.report(set, cost, signal?.aborted === true);
  const keep = async (): Promise<unknown> =>
    work.progress.searches > 0 && onPartial?.({ ...(await reportSoFar()), complete: false });

  async function simulateOnce(): Promise<void> {
    while (budget.seconds < COST_SHARES.from * time && !simulation.signal.aborted) await setTimeout(TICK_MS / 5);
    cost = await costOf(reference, protocol, set, simulation.signal).catch((error) =>
      error instanceof HolecheckError ? [] : Promise.reject(error),
    );
  }

  /** Ends with the time, or soon after an interruption, even if a search does not. */
  async function tick(): Promise<void> {
    for (
      let grace = INTERRUPT_TICKS;
      grace > 0 && budget.secondsLeft > 0 && !work.isOver;
      grace -= Number(budget.isOver)
    ) {
      onProgress?.(work.progress);
      await keep();
      if (budget.isOver || budget.seconds > COST_SHARES.to * time) simulation.abort();
      await setTimeout(Math.min(TICK_MS, 1000 * budget.secondsLeft));
    }
  }

  try {
    await Promise.race([Promise.all([...range(pool ? lanes : 1).map(() => work.lane(run)), simulateOnce()]), tick()]);
    return await reportSoFar();
  } finally {
    work.isOver = true;
    simulation.abort();
    await keep();
    await pool?.close();
  }
}

/** Spends a fixed time on the searches that are likeliest to find something, and gives one assessment. */
export function audit(reference: string | Protocol, options: AuditOptions = {}): Promise<AuditReport> {
  return isolated('audit', auditHere, [reference, options]);
}
