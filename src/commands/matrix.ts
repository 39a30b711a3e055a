import { attackerLabel } from '../counterexample/files.js';
import { referenceTo } from '../counterexample/record.js';
import { CATALOGUE } from '../load/catalogue.js';
import type { Configured } from '../model/definition.js';
import { valuesBefore } from '../model/parameters.js';
import type { Protocol } from '../model/protocol.js';
import { parametersOf } from '../network/scenario.js';
import { limitsOf, listOf, rejectUnknownOptions } from '../options/options.js';
import { type Pair, pairsOf } from '../options/pairs.js';
import { isolated } from '../parallel/isolated.js';
import { eachInParallel, workerCount } from '../parallel/pool.js';
import { isPortable, toPortable } from '../parallel/portable-job.js';
import { checkPair, type PairOrder, type PairOutput } from '../parallel/tasks/pair.js';
import { sizeWarning } from '../report/advice.js';
import { Budget } from '../search/budget.js';
import { NOT_REACHED } from '../stages/stage.js';
import { type Baseline, type Cell, compare, type MatrixReport } from '../verdict/baseline.js';
import { unsearched } from '../verdict/describe.js';
import { doubtsOf } from '../verdict/matrix-doubts.js';
import { type Result, reportOf } from '../verdict/result.js';
import { CHECK_KEYS, type CheckOptions } from './check.js';

export interface MatrixOptions
  extends Omit<
    CheckOptions,
    'attacker' | 'onProgress' | 'onPartial' | 'time' | 'shard' | 'checkpoint' | 'readings' | 'worstLoss'
  > {
  /** One for each row of a protocol. Default: `none` and the scripted ones. */
  readonly attacker?: CheckOptions['attacker'];
  /** Seconds for the whole matrix. */
  readonly time?: number;
  /** Threads. Default: one for each core. Models given as values stay on this thread. */
  readonly workers?: number;
  /** An earlier report, or the file that holds it, to compare with. */
  readonly baseline?: string | Baseline;
  readonly onProgress?: (progress: { readonly pairs: number; readonly done: number }) => void;
  /** As for `check`. */
  readonly onPartial?: (report: MatrixReport) => void;
}

const MATRIX_KEYS = [
  ...CHECK_KEYS.filter((key) => !['shard', 'checkpoint', 'readings', 'worstLoss'].includes(key)),
  'baseline',
];

/** With less of the time than this, a second try would get no further than the first. */
const MIN_SHARE_LEFT = 0.1;

const statesOf = ({ results }: PairOutput): number => Math.max(0, ...results.map(({ states }) => states));

function unsearchedPair({ job, unfit }: Pair, reason: string): PairOutput {
  return { results: unsearched(job, unfit ? 'vacuous' : 'inconclusive', unfit ?? reason), notes: [] };
}

async function baselineOf(baseline: MatrixOptions['baseline']): Promise<Baseline | undefined> {
  return typeof baseline === 'string' ? (await import('../stored/report-schema.js')).readBaseline(baseline) : baseline;
}

/** A parameter that a saved cell lacks had the value that it stood for then. */
function completed({ results }: Baseline, pairs: readonly Pair[]): Baseline {
  const complete = (cell: Cell): Cell => {
    const { parameters } = cell;
    const models = pairs
      .map(({ job }) => job.scenario)
      .find(
        ({ protocol, attackers }) =>
          protocol.definition.id === cell.protocol && attackerLabel(attackers.map(referenceTo)) === cell.attacker,
      );
    if (!models || !parameters) return cell;
    const before = (model: Configured): Configured => ({
      ...model,
      params: valuesBefore(model.definition.parameters, {}),
    });
    const old = parametersOf({ protocol: before(models.protocol), attackers: models.attackers.map(before) });
    return { ...cell, parameters: { ...old, ...parameters } };
  };
  return { results: results.map(complete) };
}

/** Shares are set beside those of plain aodv, whether or not it is a row. */
function matrixOf(pairs: readonly Pair[], outputs: ReadonlyMap<Pair, PairOutput>, baseline?: Baseline): MatrixReport {
  const resultsOf = (pair: Pair): readonly Result[] => outputs.get(pair)!.results;
  const reference = [...outputs.keys()].filter(({ protocol }) => protocol === 'aodv').flatMap(resultsOf);
  const results = pairs.flatMap(resultsOf).map((result) => {
    const twin =
      result.sizes &&
      reference.find(({ attacker, property }) => attacker === result.attacker && property === result.property);
    // With honest roles it has other topologies.
    return twin?.sizes && !result.bounds.roles ? { ...result, aodvSizes: twin.sizes } : result;
  });
  const report = reportOf(results, [...new Set([...outputs.values()].flatMap(({ notes }) => notes))]);
  const compared = baseline ? { ...report, comparison: compare(baseline, results) } : report;
  const doubts = doubtsOf(compared);
  return doubts.length > 0 ? { ...compared, doubts } : compared;
}

async function matrixHere(
  protocols: string | Protocol | readonly (string | Protocol)[],
  options: MatrixOptions,
): Promise<MatrixReport> {
  rejectUnknownOptions(options, MATRIX_KEYS);
  const { baseline: given, workers, signal, onProgress, onPartial, onWarning, ...shared } = options;
  const [budget, threads, saved] = [new Budget(limitsOf(options)), workerCount(workers), await baselineOf(given)];

  const warnings = new Set<string>();
  const named = listOf(protocols).length > 0 ? listOf(protocols) : Object.keys(CATALOGUE.protocol);
  const pairs = await pairsOf(named, { ...shared, onWarning: (warning) => warnings.add(warning) });
  const tooLarge = pairs.map(({ job }) => sizeWarning(job)).find(Boolean);
  for (const warning of [...warnings, ...listOf(tooLarge)]) onWarning?.(warning);
  const plain = shared.each && !named.includes('aodv') ? await pairsOf(['aodv'], shared, { lenient: true }) : [];
  const baseline = saved && completed(saved, pairs);

  const all = [...pairs, ...plain];
  const outputs = new Map(all.map((pair) => [pair, unsearchedPair(pair, NOT_REACHED)]));
  const searched = all.filter(({ unfit }) => !unfit);
  const lanes = searched.every(({ job }) => isPortable(job)) ? threads : 1;
  let done = 0;
  // Each pair gets its share of the time, so that a hard one cannot starve the rest. What they leave goes to the hard ones.
  const run = (some: readonly Pair[]): Promise<void> => {
    const orderOf = (pair: Pair): PairOrder => {
      const sharedBy = Math.ceil((some.length - some.indexOf(pair)) / lanes);
      return { ...budget.limits, caveats: shared.caveats, sharedBy };
    };
    return eachInParallel(some, {
      workers: lanes,
      budget,
      here: (pair) => checkPair(pair.job, orderOf(pair)),
      there: (pair, pool) => pool.run('checkPair', toPortable(pair.job), orderOf(pair)),
      ifLost: unsearchedPair,
      onDone(pair, output) {
        if (statesOf(output) >= statesOf(outputs.get(pair)!)) outputs.set(pair, output);
        onProgress?.({ pairs: searched.length, done: Math.min(++done, searched.length) });
        onPartial?.(matrixOf(pairs, outputs, baseline));
      },
    });
  };
  await run(searched);
  if (budget.secondsLeft > MIN_SHARE_LEFT * (options.time ?? 0) && !budget.isOver)
    await run(searched.filter((pair) => outputs.get(pair)!.isCutShort));
  return matrixOf(pairs, outputs, baseline);
}

/** Checks each protocol against each attacker. With no protocol named, it takes all that are built in. */
export function matrix(
  protocols: string | Protocol | readonly (string | Protocol)[] = [],
  options: MatrixOptions = {},
): Promise<MatrixReport> {
  return isolated('matrix', matrixHere, [protocols, options]);
}
