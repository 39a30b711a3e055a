// Which readings of its source an attack needs, and which break a proof. Each is tried alone, by running it.

import { type Job, onNetwork, withProtocol } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import type { Configured } from '../model/definition.js';
import { ModelError } from '../model/model-error.js';
import { fixedBy, type ParameterValues } from '../model/parameters.js';
import { withSettings } from '../model/variants.js';
import { settingsText } from '../report/readings-text.js';
import type { Budget } from '../search/budget.js';
import type { ReadingResult, Result } from '../verdict/result.js';
import { tryAttack } from './attempt.js';
import { search } from './chains.js';
import type { Stage } from './stage.js';

/** Each other value of each parameter that is a reading, and then all literal values at once. */
export function otherReadings({ definition, params }: Configured): ParameterValues[] {
  const fixed = fixedBy(definition.parameters, params);
  const single = Object.entries(definition.parameters).flatMap(([name, parameter]) => {
    if (fixed.includes(name)) return [];
    const { literal, readings = literal ? [parameter.default, literal.value] : [] } = parameter;
    return [...new Set(readings)].filter((value) => value !== params[name]).map((value) => ({ [name]: value }));
  });
  const literals = Object.entries(definition.parameters).flatMap(([name, { literal }]) =>
    literal && literal.value !== params[name] ? [[name, literal.value] as const] : [],
  );
  return literals.length > 1 ? [...single, Object.fromEntries(literals)] : single;
}

async function verdictsUnder(
  job: Job,
  results: readonly Result[],
  budget: () => Budget,
): Promise<Map<Result, Omit<ReadingResult, 'set'>>> {
  const verdicts = new Map<Result, Omit<ReadingResult, 'set'>>();
  const propertiesOf = (some: readonly Result[]) => some.map((result) => job.properties[results.indexOf(result)]!);
  for (const result of results) {
    if (!result.counterexample) continue;
    const own = onNetwork({ ...job, properties: propertiesOf([result]) }, result.counterexample);
    const { verdict, sameSteps } = await tryAttack(result.counterexample, own, budget());
    verdicts.set(result, { verdict, sameSteps });
  }
  const proofs = results.filter(({ verdict }) => verdict === 'holds');
  const again = proofs.length > 0 ? (await search({ ...job, properties: propertiesOf(proofs) }, budget())).results : [];
  for (const [i, result] of proofs.entries()) verdicts.set(result, { verdict: again[i]!.verdict });
  return verdicts;
}

/** The time that is left is shared among the readings, so that a slow one does not starve the others. */
export const underOtherReadings: Stage = async (job, whole, report) => {
  const { protocol } = job.scenario;
  const readings = otherReadings(protocol);
  const found = new Map<Result, ReadingResult[]>();
  for (const [i, set] of readings.entries()) {
    const varied = { ...withProtocol(job, withSettings(protocol, set)), each: false, keepGoing: false };
    const budget = (): Budget => whole.within({ seconds: whole.secondsLeft / (readings.length - i) });
    const verdicts = await diagnosing(varied, () => verdictsUnder(varied, report.results, budget)).catch((error) => {
      if (error instanceof ModelError) error.message = `under ${settingsText(set)}: ${error.message}`;
      throw error;
    });
    for (const [result, verdict] of verdicts) found.set(result, [...(found.get(result) ?? []), { set, ...verdict }]);
  }
  const results = report.results.map((result) =>
    found.has(result) ? { ...result, readings: found.get(result) } : result,
  );
  return { ...report, results };
};
