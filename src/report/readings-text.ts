import type { ParameterValues } from '../model/parameters.js';
import type { ReadingResult, Result } from '../verdict/result.js';
import { counted, settingTexts } from './words.js';

/** A reading of several parameters is the literal one. */
export function settingsText(set: ParameterValues): string {
  const settings = settingTexts(set);
  return settings.length > 1 ? 'reading=literal' : settings.join();
}

/** What an attack needs, or what breaks a proof. `show` sets off each reading. */
export function readingsText(
  { verdict, readings = [] }: Pick<Result, 'verdict' | 'readings'>,
  show = (reading: string): string => reading,
): string {
  const isAttack = verdict === 'violated';
  const listed = (start: string, fits: (reading: ReadingResult) => boolean): string[] => {
    const names = readings.filter(fits).map(({ set }) => show(settingsText(set)));
    return names.length > 0 ? [`${start} ${names.join(', ')}.`] : [];
  };
  const sentences = [
    ...(isAttack
      ? listed('On this network it is stopped by', (each) => each.verdict === 'holds')
      : listed('It is broken by', (each) => each.verdict === 'violated')),
    ...listed('It takes other steps under', (each) => each.sameSteps === false),
    ...listed('Nothing tests the property under', (each) => ['vacuous', 'not-applicable'].includes(each.verdict)),
    ...listed('It is undecided under', (each) => each.verdict === 'inconclusive'),
  ];
  const count = readings.filter((each) => each.verdict === verdict && each.sameSteps !== false).length;
  const others =
    count === 1
      ? 'the one other reading'
      : `${sentences.length > 0 ? 'the' : 'all'} ${counted(count, 'other reading')}`;
  return [...sentences, ...(count > 0 ? [`It ${isAttack ? 'works' : 'holds'} under ${others}.`] : [])].join(' ');
}
