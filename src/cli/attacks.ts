import { counterexampleFiles, readCounterexamples } from '../counterexample/files.js';
import type { Counterexample } from '../counterexample/format.js';
import { UsageError } from '../support/errors.js';

/** The counterexamples in some files, reports and folders. There is at least one. */
export async function attacksIn(paths: readonly string[]): Promise<{ file: string; stored: Counterexample }[]> {
  const attacks: { file: string; stored: Counterexample }[] = [];
  for (const file of paths.flatMap(counterexampleFiles))
    for (const stored of await readCounterexamples(file)) attacks.push({ file, stored });
  if (attacks.length === 0) throw new UsageError(`there is no counterexample in ${paths.join(', ')}.`);
  return attacks;
}
