// JUnit XML: a suite for each protocol, and a case for each attacker and property.
import { type CellName, cellKey, isDecided, type MatrixReport, standingText } from '../verdict/baseline.js';
import { emptinessOf } from '../verdict/matrix-doubts.js';
import { improvisedIn, type Result } from '../verdict/result.js';
import { attackIn } from './matrix-table.js';
import { counterexampleText } from './trace-text.js';

interface Case {
  readonly suite: string;
  readonly name: string;
  readonly outcome?: 'failure' | 'skipped';
  readonly message: string;
  readonly detail?: string;
}

/** XML has no way to write most control characters. */
const xml = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF]/gu, '?').replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

const placeOf = ({ protocol, attacker, property }: CellName): Pick<Case, 'suite' | 'name'> => ({
  suite: protocol,
  name: `${attacker}: ${property}`,
});

/** A case passes only on a proof that stands, or on a verdict that is no worse than the baseline's. */
function casesOf(report: MatrixReport): Case[] {
  const { results, comparison } = report;
  const { worse = [], other = [] } = comparison ?? {};
  const failed = new Map(
    [...worse, ...other.filter(({ isUndecided }) => isUndecided)].map((change) => [cellKey(change), change.summary]),
  );
  const added = new Set(other.filter(({ before }) => !before).map(cellKey));
  const outcomeOf = (result: Result): Case['outcome'] => {
    if (failed.has(cellKey(result)) || result.verdict === 'inconclusive') return 'failure';
    if (result.verdict === 'holds' && !improvisedIn(result)) return undefined;
    if (!comparison) return result.verdict === 'not-applicable' ? 'skipped' : 'failure';
    return isDecided(result) && !added.has(cellKey(result)) ? undefined : 'skipped';
  };
  const caseOf = (result: Result): Case => {
    const [outcome, attack] = [outcomeOf(result), attackIn(result)];
    const detail = outcome !== 'failure' ? undefined : attack ? counterexampleText(attack) : result.reason;
    return { ...placeOf(result), outcome, message: failed.get(cellKey(result)) ?? standingText(result), detail };
  };
  const cases = [
    ...results.map(caseOf),
    ...worse
      .filter(({ after }) => !after)
      .map((change): Case => ({ ...placeOf(change), outcome: 'failure', message: change.summary })),
  ];
  const message = emptinessOf(report).join('; ');
  // Skipped cases alone would be shown as green.
  if (message === '' || cases.some(({ outcome }) => outcome === 'failure')) return cases;
  return [...cases, { suite: 'matrix', name: 'shows something', outcome: 'failure', message }];
}

const count = (cases: readonly Case[], outcome: Case['outcome']): number =>
  cases.filter((each) => each.outcome === outcome).length;

const totals = (cases: readonly Case[]): string =>
  `tests="${cases.length}" failures="${count(cases, 'failure')}" errors="0"`;

function caseXml({ suite, name, outcome, message, detail = '' }: Case): string {
  const body = outcome
    ? `<${outcome} message="${xml(message)}">${xml(detail)}</${outcome}>`
    : `<system-out>${xml(message)}</system-out>`;
  return `    <testcase classname="${xml(suite)}" name="${xml(name)}">${body}</testcase>`;
}

export function matrixJunit(report: MatrixReport): string {
  const cases = casesOf(report);
  const suites = [...new Set(cases.map(({ suite }) => suite))].flatMap((suite) => {
    const own = cases.filter((each) => each.suite === suite);
    // Jenkins' schema allows `skipped` on a suite, and not on the root.
    const start = `  <testsuite name="${xml(suite)}" ${totals(own)} skipped="${count(own, 'skipped')}">`;
    return [start, ...own.map(caseXml), '  </testsuite>'];
  });
  const head = ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites name="holecheck matrix" ${totals(cases)}>`];
  return [...head, ...suites, '</testsuites>\n'].join('\n');
}
