import type { Searcher } from '../diff/comparison.js';
import type { Checkout } from '../load/revision.js';
import type { Configured } from '../model/definition.js';
import { framesUnder, roleOf } from '../model/fields.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Protocol } from '../model/protocol.js';
import { same } from '../model/tables.js';
import { ATTACKER, configureProtocol, only } from '../options/configure.js';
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
import { settingTexts } from '../report/words.js';
import { Budget } from '../search/budget.js';
import { HolecheckError, UsageError } from '../support/errors.js';
import { DIFF_VERSION, type DiffReport, type Side } from '../verdict/diff-report.js';

export interface DiffOptions extends ResourceOptions, Pick<QuestionOptions, 'property'> {
  /** Seconds. Default 30, or with `searches`, no limit. */
  readonly time?: number;
  /** Ends the sequence of searches after this many. */
  readonly searches?: number;
  /** Parameters of both versions. One whose name begins with `old.` or `new.` is for that version alone. */
  readonly set?: QuestionOptions['set'];
  /** Default: one for each core, up to 8. A protocol that is given as a value runs on this thread. */
  readonly workers?: number;
  /** With the models, it fixes the sequence of searches. Default 1. */
  readonly seed?: number;
  /** Is given the report so far, a few times a second. */
  readonly onProgress?: (report: DiffReport) => void;
}

type Version = string | Protocol;

const KEYS = ['set', 'property', 'searches', 'workers', 'seed', 'onProgress'];

function ownSettings(set: ParameterValues, side: Side): ParameterValues {
  const own = Object.entries(only(set, (name) => name.startsWith(`${side}.`)));
  return Object.fromEntries(own.map(([name, value]) => [name.slice(side.length + 1), value]));
}

/** The two get the same frames, so they must agree on most of a request, and on which nodes play a role. */
function checkRelated(old: Configured, now: Configured): void {
  const fieldsOf = ({ definition, params }: Configured): string[] =>
    Object.entries(framesUnder(definition.undefended?.frames ?? definition.frames, params)).flatMap(([type, frame]) =>
      roleOf(frame) === 'request' ? Object.keys(frame.fields).map((name) => `${type}.${name}`) : [],
    );
  const [ours, theirs] = [fieldsOf(old), fieldsOf(now)];
  const names = `${old.definition.id} and ${now.definition.id}`;
  if (2 * ours.filter((field) => theirs.includes(field)).length < new Set([...ours, ...theirs]).size)
    throw new UsageError(
      `${names} are no versions of one protocol: their route requests have little in common. To compare unrelated protocols, audit each.`,
    );
  if (!same(Object.keys(old.definition.roles), Object.keys(now.definition.roles)))
    throw new UsageError(
      `${names} have other roles for honest nodes, so they share no network. To compare them, audit each.`,
    );
}

export async function diffHere(old: Version, now: Version, options: DiffOptions): Promise<DiffReport> {
  rejectUnknownOptions(options, [...RESOURCE_KEYS, ...KEYS]);
  const { set = {}, searches, time = searches === undefined ? 30 : undefined, signal, onProgress } = options;
  const budget = new Budget(limitsOf({ ...options, time }));
  const seed = whole('the seed', options.seed ?? 1, -(2 ** 31), 2 ** 32 - 1);
  if (searches !== undefined) whole('searches', searches, 1, 2 ** 31);
  if (Object.keys(set).some((name) => name.includes(ATTACKER)))
    throw new UsageError("a diff chooses its own attackers, so it takes only the protocols' parameters.");
  const [{ Brief }, { Comparison }, { loadScripts }, { runComparison }] = await Promise.all([
    import('../audit/brief.js'),
    import('../diff/comparison.js'),
    import('../diff/questions.js'),
    import('../diff/search.js'),
  ]);
  const common = only(set, (name) => !/^(old|new)\./.test(name));
  const briefOf = async (version: Version, side: Side) =>
    Brief.of(await configureProtocol(version, { ...common, ...ownSettings(set, side) }), {
      property: options.property,
    });
  const briefs = { old: await briefOf(old, 'old'), new: await briefOf(now, 'new') };
  checkRelated(briefs.old.protocol, briefs.new.protocol);

  const lanes = new Lanes(budget, options.workers, [old, now, options.property]);
  const searcher: Searcher = (job, other, order) =>
    lanes.pool?.run('compare', toPortable(job), toPortable(other), order, lanes.limits) ??
    runComparison(job, other.scenario.protocol, order, new Budget(lanes.limits));
  const comparison = new Comparison(briefs, await loadScripts(), seed, searcher);
  const nameOf = (version: Version, side: Side): string =>
    [typeof version === 'string' ? version : version.id, ...settingTexts(ownSettings(set, side))].join(' ');
  let firstChangeSeconds: number | undefined;
  function reportSoFar(): DiffReport {
    const { findings } = comparison;
    const own = { old: nameOf(old, 'old'), new: nameOf(now, 'new'), seed, seconds: budget.seconds, firstChangeSeconds };
    return { version: DIFF_VERSION, ...own, ...findings, complete: findings.complete && !signal?.aborted };
  }
  await lanes.run(comparison, {
    isEnough: () => comparison.searches >= (searches ?? Number.POSITIVE_INFINITY),
    onFiled() {
      if (comparison.hasChange) firstChangeSeconds ??= budget.seconds;
    },
    onTick: () => onProgress?.(reportSoFar()),
  });
  return reportSoFar();
}

/** The files of a revision are gone afterwards, so nothing may point at them. */
function withoutCheckout(report: DiffReport, reference: string, { file }: Checkout): DiffReport {
  const text = JSON.stringify(report, (key, value) => (key === 'file' && value === file ? undefined : value));
  const bare: DiffReport = JSON.parse(text);
  return { ...bare, old: bare.old.replace(file, () => reference), new: bare.new.replace(file, () => reference) };
}

/** Finds where two versions of a protocol behave differently, and the attacks that only one of them has. */
export async function diff(old: Version, now: Version, options: DiffOptions = {}): Promise<DiffReport> {
  const { checkOut, namesRevision } = await import('../load/revision.js');
  const revision = [old, now].find(namesRevision);
  if (revision === undefined) return isolated('diffHere', diffHere, [old, now, options], [old, now, options.property]);
  const checkout = checkOut(revision);
  const [first, second] = [old, now].map((version) => (version === revision ? checkout.file : version));
  try {
    return withoutCheckout(await diff(first!, second!, options), revision, checkout);
  } catch (error) {
    if (error instanceof HolecheckError)
      error.message = error.message.replaceAll(`${checkout.root}/`, revision.replace(/[^:]+$/, ''));
    throw error;
  } finally {
    checkout.remove();
  }
}
