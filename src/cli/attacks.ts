import { counterexampleFiles, readCounterexamples } from '../counterexample/files.js';
import type { Counterexample } from '../counterexample/format.js';
import { UsageError } from '../support/errors.js';
import { withOutput } from './outcome.js';

/** The counterexamples in some files, reports and folders. There is at least one. */
export async function attacksIn(paths: readonly string[]): Promise<{ file: string; stored: Counterexample }[]> {
  const attacks: { file: string; stored: Counterexample }[] = [];
  for (const file of paths.flatMap(counterexampleFiles))
    for (const stored of await readCounterexamples(file)) attacks.push({ file, stored });
  if (attacks.length === 0) throw new UsageError(`there is no counterexample in ${paths.join(', ')}.`);
  return attacks;
}

/** Gives `output` the answer for each attack, or after a model's fault those that were finished. */
export function tryEach<A>(
  attacks: readonly { file: string; stored: Counterexample }[],
  attempt: (stored: Counterexample) => Promise<A>,
  output: (answers: readonly (A & { file: string })[]) => void,
): Promise<void> {
  return withOutput(async (onPartial) => {
    const answers: (A & { file: string })[] = [];
    for (const { file, stored } of attacks) {
      answers.push({ file, ...(await attempt(stored)) });
      onPartial(answers);
    }
    return answers;
  }, output);
}
