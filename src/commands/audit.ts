import type { AuditProgress } from '../audit/audit.js';
import type { PlannedProbe } from '../audit/plan.js';
import type { ProbeOutcome } from '../audit/probe.js';
import type { Configured } from '../model/definition.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Protocol } from '../model/protocol.js';
import { ATTACKER, configureProtocol } from '../options/configure.js';
import { limitsOf, RESOURCE_KEYS, type ResourceOptions, rejectUnknownOptions, whole } from '../options/options.js';
import { Pool, workerCount } from '../parallel/pool.js';
import { toPortable } from '../parallel/portable-job.js';
import type { AuditOrder } from '../parallel/tasks/audit.js';
import { DEFAULT_MEGABYTES } from '../search/budget.js';
import { HolecheckError, UsageError } from '../support/errors.js';
import { type AuditReport, COST_SETTING, type Cost, type Finding } from '../verify/audit-report.js';
import type { Job } from '../verify/job.js';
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
}

/** What a thread takes before it searches, and the least that is worth a thread. */
const THREAD_MEGABYTES = { idle: 120, least: 300 };
/** The most of the time that the simulation may take. */
const COST_SHARE = 0.15;
const INTERRUPT_GRACE_MS = 500;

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

/** Resolves after that long, or soon after an interruption. It keeps nothing running once `over` has aborted. */
function timeUp(milliseconds: number, signal: AbortSignal | undefined, over: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timers = [setTimeout(resolve, Math.min(milliseconds, 2 ** 31 - 1))];
    signal?.addEventListener('abort', () => timers.push(setTimeout(resolve, INTERRUPT_GRACE_MS)), { signal: over });
    over.addEventListener('abort', () => timers.forEach(clearTimeout));
  });
}

/** Spends a fixed time on the searches that are likeliest to find something, and gives one assessment. */
export async function audit(reference: string | Protocol, options: AuditOptions = {}): Promise<AuditReport> {
  rejectUnknownOptions(options, [...RESOURCE_KEYS, 'set', 'workers', 'seed', 'onProgress', 'onFinding']);
  const begun = Date.now();
  const { seconds: time = 60, megabytes = DEFAULT_MEGABYTES, signal } = limitsOf(options);
  const { set = {}, seed = Math.floor(Math.random() * 2 ** 31), onProgress } = options;
  whole('the seed', seed, -(2 ** 31), 2 ** 32 - 1);
  if (Object.keys(set).some((name) => name.startsWith(ATTACKER)))
    throw new UsageError("an audit chooses its own attackers, so it takes only the protocol's parameters.");
  const lanes = Math.max(1, Math.min(workerCount(options.workers), Math.floor(megabytes / THREAD_MEGABYTES.least)));
  const [protocol, { Audit }, { default: runHere }] = await Promise.all([
    configureProtocol(reference, set),
    import('../audit/audit.js'),
    import('../parallel/tasks/audit.js'),
  ]);
  const left = Math.max(time - (Date.now() - begun) / 1000, 0.01);
  const work = new Audit(protocol, seed, left, options.onFinding);

  const pool = typeof reference === 'string' ? new Pool(lanes, signal) : undefined;
  const share = Math.max(
    (megabytes - THREAD_MEGABYTES.idle) / lanes - THREAD_MEGABYTES.idle,
    THREAD_MEGABYTES.idle / 2,
  );
  const run = (job: Job, { question: _, ...probe }: PlannedProbe, deadline: number): Promise<ProbeOutcome> => {
    const order = { probe, megabytes: pool ? share : megabytes, deadline };
    return pool
      ? pool.run<AuditOrder, ProbeOutcome>('audit', { ...order, job: toPortable(job) })
      : runHere({ ...order, job }, signal);
  };
  const over = new AbortController();
  const ticker = setInterval(() => onProgress?.(work.progress), 250);
  let cost: Cost[] = [];
  const simulateOnce = async (): Promise<void> => {
    // The first findings come first.
    await timeUp(100 * left, signal, over.signal);
    if (signal?.aborted) return;
    const stop = new AbortController();
    void timeUp(1000 * left * COST_SHARE, signal, over.signal).then(() => stop.abort());
    cost = await costOf(reference, protocol, set, stop.signal).catch((error) =>
      error instanceof HolecheckError ? [] : Promise.reject(error),
    );
  };
  try {
    const searches = Array.from({ length: pool ? lanes : 1 }, () => work.lane(run, signal));
    await Promise.race([Promise.all([...searches, simulateOnce()]), timeUp(1000 * left, signal, over.signal)]);
    return await work.report(set, cost, signal?.aborted === true);
  } finally {
    work.stop();
    over.abort();
    clearInterval(ticker);
    await pool?.close();
  }
}
