import type { Searcher } from '../audit/audit.js';
import type { Protocol } from '../model/protocol.js';
import { ATTACKER, configureProtocol } from '../options/configure.js';
import {
  limitsOf,
  type QuestionOptions,
  RESOURCE_KEYS,
  type ResourceOptions,
  rejectUnknownOptions,
  whole,
} from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { Lanes } from '../parallel/lanes.js';
import { toPortable } from '../parallel/portable-job.js';
import { Budget } from '../search/budget.js';
import { UsageError } from '../support/errors.js';
import { causesIn, compareAudits } from '../verdict/audit-baseline.js';
import { AUDIT_VERSION, type AuditReport, type Finding } from '../verdict/audit-report.js';
import { wholeAudit } from '../verdict/stored-audit.js';

export interface AuditProgress {
  readonly seconds: number;
  readonly searches: number;
  readonly findings: number;
  readonly proofs: number;
  readonly untested: number;
  /** Whether the core of the searches is done. */
  readonly isComplete: boolean;
}

export interface AuditOptions extends ResourceOptions, Pick<QuestionOptions, 'property' | 'packets'> {
  /** Seconds. Default 60, or with `searches`, no limit. */
  readonly time?: number;
  /** Ends the sequence of searches after this many. */
  readonly searches?: number;
  /** Parameters of the protocol. */
  readonly set?: QuestionOptions['set'];
  /** Default: one for each core, up to 8. A protocol that is given as a value runs on this thread. */
  readonly workers?: number;
  /** With the model, it fixes the sequence of searches. Default: that of the baseline, or a new one. */
  readonly seed?: number;
  /** An earlier audit to compare with, or the path of its JSON. */
  readonly baseline?: string | AuditReport;
  readonly onProgress?: (progress: AuditProgress) => void;
  /** Is told of each new one at once. A simpler one may later take its place. */
  readonly onFinding?: (finding: Finding) => void;
  /** As for `check`. */
  readonly onPartial?: (report: AuditReport) => void;
}

const KEYS = [
  'set',
  'property',
  'packets',
  'searches',
  'workers',
  'seed',
  'baseline',
  'onProgress',
  'onFinding',
  'onPartial',
];

/** Kept at the end, for proofs on any number of nodes. */
const WIDENING_SECONDS = 3;

async function baselineOf({ baseline }: AuditOptions): Promise<AuditReport | undefined> {
  if (typeof baseline === 'string') return (await import('../stored/audit-schema.js')).readAudit(baseline);
  if (baseline !== undefined && !Array.isArray(baseline?.findings))
    throw new UsageError('the baseline must be an audit, or the path of one.');
  return baseline && wholeAudit(baseline);
}

async function auditHere(reference: string | Protocol, options: AuditOptions): Promise<AuditReport> {
  rejectUnknownOptions(options, [...RESOURCE_KEYS, ...KEYS]);
  const { set = {}, searches, time = searches === undefined ? 60 : undefined, signal, onProgress, onPartial } = options;
  const budget = new Budget(limitsOf({ ...options, time }));
  const baseline = await baselineOf(options);
  const seed = whole(
    'the seed',
    options.seed ?? baseline?.seed ?? Math.floor(Math.random() * 2 ** 31),
    -(2 ** 31),
    2 ** 32 - 1,
  );
  if (searches !== undefined) whole('searches', searches, 1, 2 ** 31);
  if (Object.keys(set).some((name) => name.startsWith(ATTACKER)))
    throw new UsageError("an audit chooses its own attackers, so it takes only the protocol's parameters.");
  const [protocol, { Audit }, { Brief }, { baseOf }, { runProbe }, { studyOf }] = await Promise.all([
    configureProtocol(reference, set),
    import('../audit/audit.js'),
    import('../audit/brief.js'),
    import('../audit/controls.js'),
    import('../audit/probe.js'),
    import('../audit/study.js'),
  ]);
  const brief = await Brief.of(protocol, options);

  const searching = budget.within({ seconds: budget.secondsLeft - Math.min(WIDENING_SECONDS, (time ?? 0) / 10) });
  const lanes = new Lanes(searching, options.workers, [reference, options.property]);
  const { pool, limits } = lanes;
  const searcher: Searcher = {
    probe: (job, probe) =>
      pool?.run('probe', toPortable(job), probe, limits) ?? runProbe(job, probe, new Budget(limits)),
    study: (job, attack) =>
      pool?.run('study', toPortable(job), attack, limits) ?? studyOf(job, attack, new Budget(limits)),
  };
  const { frames } = protocol.definition;
  const base = (await baseOf(protocol)).definition.id;
  const work = new Audit(brief, base, seed, searcher, options.onFinding, baseline && causesIn(baseline, frames));

  let firstFindingSeconds: number | undefined;
  function reportSoFar(): AuditReport {
    const { judgement } = work;
    const interrupted = signal?.aborted === true;
    const own = { set, seed, seconds: budget.seconds, interrupted, firstFindingSeconds, cost: [] };
    const report: AuditReport = {
      version: AUDIT_VERSION,
      ...judgement,
      ...own,
      complete: judgement.complete && !interrupted,
    };
    return baseline ? { ...report, comparison: compareAudits(baseline, report, frames) } : report;
  }

  function tell(): void {
    if (!onProgress && !onPartial) return;
    const report = reportSoFar();
    const { seconds, searches, findings, held, untested } = report;
    onProgress?.({
      seconds,
      searches,
      findings: findings.length,
      proofs: held.length,
      untested: untested.length,
      isComplete: work.isComplete,
    });
    if (searches > 0) onPartial?.({ ...report, complete: false });
  }

  // What lies beyond the baseline's last search would look new, though the old model may have it too.
  const isPastBaseline = (): boolean =>
    baseline?.complete === true && work.isComplete && work.searches >= baseline.searches;
  const isEnough = (): boolean => (searches === undefined ? isPastBaseline() : work.searches >= searches);
  const onFiled = (): void => {
    if (work.hasFault) firstFindingSeconds ??= budget.seconds;
  };
  await lanes.run(work, { isEnough, onFiled, onTick: tell });
  if (!work.isComplete || budget.isOver) return reportSoFar();
  const anySize = await (await import('../audit/any-size.js')).provedForAnySize(await work.provedJobs(), budget);
  return { ...reportSoFar(), anySize };
}

/** Judges a protocol's claims, and shows against whom it stands. */
export function audit(reference: string | Protocol, options: AuditOptions = {}): Promise<AuditReport> {
  return isolated('audit', auditHere, [reference, options]);
}
