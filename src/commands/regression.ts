// What a regression test asks, and what it says when it fails. It knows no test runner.
import { readCounterexamples } from '../counterexample/files.js';
import type { Protocol } from '../model/protocol.js';
import { listOf } from '../options/options.js';
import { conformanceText } from '../report/conformance-text.js';
import { diffText } from '../report/diff-text.js';
import { reportText } from '../report/report-text.js';
import { counterexampleText } from '../report/trace-text.js';
import { UsageError } from '../support/errors.js';
import { isAcceptable } from '../verdict/diff-report.js';
import { improvisedIn, type Report, type Result } from '../verdict/result.js';
import { type CheckOptions, check } from './check.js';
import { type ConformOptions, conform, showsAgreement } from './conform.js';
import { type DiffOptions, diff } from './diff.js';
import { type FuzzOptions, fuzz, hasPassed } from './fuzz.js';
import { type Replay, type ReplayOptions, replay } from './replay.js';

export interface Assessment {
  /** Absent if the search shows neither. */
  readonly isSafe?: boolean;
  readonly message: string;
  /** What a passing test should tell all the same. */
  readonly caveats: readonly string[];
}

const IMPROVISED_ADVICE =
  "Give `caveats: false` to test the script as it is, or `set: { 'attacker.improvise': true }` to test the one that wins.";

function improvisedText(results: readonly Result[]): string | undefined {
  const fallen = results.filter(improvisedIn);
  if (fallen.length === 0) return undefined;
  const { message, counterexample } = improvisedIn(fallen[0]!)!;
  return [
    `An improvised attack violates ${fallen.map(({ property }) => property).join(', ')}. ${message}`,
    IMPROVISED_ADVICE,
    ...(counterexample ? ['', counterexampleText(counterexample)] : []),
  ].join('\n');
}

function assessmentOf(report: Report, isClean: boolean, options: CheckOptions | FuzzOptions): Assessment {
  const { verdict, results } = report;
  const listed = (verdicts: readonly string[]): string =>
    results
      .flatMap(({ property, verdict }) => (verdicts.includes(verdict) ? `${property} is ${verdict}` : []))
      .join(', ');
  const caveats = results.flatMap(({ property, caveats = [] }) =>
    caveats
      .filter(({ kind }) => kind !== 'untested')
      .map(({ message }) => `${property} ${verdict === 'holds' ? verdict : 'passes'}, but with a caveat. ${message}`),
  );
  const untested = results.flatMap(({ caveats = [] }) => caveats).find(({ kind }) => kind === 'untested');
  const assessed = (isSafe: boolean | undefined, headline: string): Assessment => ({
    isSafe,
    message: `${headline}\n\n${reportText(report)}\n`,
    caveats: [...caveats, ...(untested ? [untested.message] : [])],
  });
  // A property that was asked for by name and says nothing must not hide behind the others.
  const isIdle = listOf(options.property).length > 0 && results.some((each) => each.verdict === 'not-applicable');
  if (verdict === 'violated')
    return assessed(isIdle ? undefined : false, `${listed(isIdle ? ['violated', 'not-applicable'] : ['violated'])}.`);
  // The attacker that was named does not win, so this passes no `.not` either.
  const improvised = improvisedText(results);
  if (improvised) return assessed(undefined, improvised);
  if (isClean && !isIdle) return assessed(true, 'No property is violated.');
  return assessed(
    undefined,
    `The search shows nothing either way: ${listed(['vacuous', 'inconclusive', 'not-applicable'])}.`,
  );
}

function against<O extends object>(attacker: CheckOptions['attacker'], options: O): O & Pick<CheckOptions, 'attacker'> {
  if (listOf(attacker).length === 0 || 'attacker' in options)
    throw new UsageError("the attacker is the matcher's first argument: an id, a file, a value, or 'none'.");
  return { ...options, attacker };
}

export async function assessCheck(
  protocol: string | Protocol,
  attacker: CheckOptions['attacker'],
  options: CheckOptions = {},
): Promise<Assessment> {
  const report = await check(protocol, against(attacker, options));
  return assessmentOf(report, report.verdict === 'holds', options);
}

export async function assessConformance(
  protocol: string | Protocol,
  options: ConformOptions = {},
): Promise<Assessment> {
  const conformance = await conform(protocol, { seed: 1, ...options });
  const isSafe = conformance.difference ? false : showsAgreement(conformance) ? true : undefined;
  return { isSafe, message: `${conformanceText(conformance)}\n`, caveats: [] };
}

export async function assessFuzz(
  protocol: string | Protocol,
  attacker: CheckOptions['attacker'],
  options: FuzzOptions = {},
): Promise<Assessment> {
  // A script that cannot speak the protocol survives any number of runs, so they get the second look that a proof gets.
  const report = await fuzz(protocol, against(attacker, { seed: 1, caveats: true, ...options }));
  return assessmentOf(report, hasPassed(report), options);
}

/** About what the command makes in its default time if it finds no change. */
const DIFF_SEARCHES = 80;

/** It is bounded by searches unless it is given a time, so that a test does the same on any machine. */
export async function assessDiff(
  protocol: string | Protocol,
  old: string | Protocol,
  expectsSame: boolean,
  options: DiffOptions = {},
): Promise<Assessment> {
  const report = await diff(old, protocol, {
    ...(options.time === undefined && { searches: DIFF_SEARCHES }),
    ...options,
  });
  return { isSafe: isAcceptable(report, expectsSame), message: `${diffText(report)}\n`, caveats: [] };
}

/** A text for each counterexample of the file that does not turn out as expected. */
export async function replayFile(file: string, expected: Replay['outcome'], options: ReplayOptions): Promise<string[]> {
  const stored = await readCounterexamples(file);
  const complaints = stored.length === 0 ? [`there is no counterexample in ${file}.`] : [];
  for (const each of stored) {
    const { outcome, detail, counterexample } = await replay(each, options);
    const said = {
      works: 'The attack still works',
      fixed: 'The attack no longer works',
      inconclusive: 'The replay is inconclusive',
    };
    if (outcome !== expected)
      complaints.push(
        [`${said[outcome]}: ${detail}.`, ...(counterexample ? [counterexampleText(counterexample)] : [])].join('\n\n'),
      );
  }
  return complaints;
}
