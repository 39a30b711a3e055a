import type { ParameterValues } from '../model/parameters.js';
import type { Verdict } from '../search/survey.js';
import type { Result } from '../verify/result.js';

/** A reading of several parameters is the literal one. */
export function settingsText(set: ParameterValues): string {
  const settings = Object.entries(set).map(([name, value]) => `${name}=${value}`);
  return settings.length > 1 ? 'reading=literal' : settings.join();
}

/** What an attack needs, or what breaks a proof. `show` sets off each reading. */
export function readingsText(
  { verdict, readings = [] }: Pick<Result, 'verdict' | 'readings'>,
  show = (reading: string): string => reading,
): string {
  const listed = (start: string, ...verdicts: Verdict[]): string[] => {
    const names = readings.filter((each) => verdicts.includes(each.verdict)).map(({ set }) => show(settingsText(set)));
    return names.length > 0 ? [`${start} ${names.join(', ')}.`] : [];
  };
  const changes =
    verdict === 'violated'
      ? [
          ...listed('On this network it is stopped by', 'holds'),
          ...listed('Nothing tests the property under', 'vacuous', 'not-applicable'),
        ]
      : [...listed('It is broken by', 'violated'), ...listed('Nothing tests it under', 'vacuous', 'not-applicable')];
  const sentences = [...changes, ...listed('It is undecided under', 'inconclusive')];
  const count = readings.filter((each) => each.verdict === verdict).length;
  const rest = `It ${verdict === 'violated' ? 'works' : 'holds'} under ${sentences.length > 0 ? 'the' : 'all'} ${count} other readings.`;
  return [...sentences, ...(count > 0 ? [rest] : [])].join(' ');
}
