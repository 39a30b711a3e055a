import type { Job } from '../job/job.js';
import { ModelError } from '../model/model-error.js';
import { traceLines } from '../report/trace-text.js';
import { counted, indented } from '../report/words.js';
import { BrokenModel } from '../verdict/broken-model.js';
import { placeOfFault } from './load.js';

/** Adds to a broken model's message the line of the user's file, and the run that led there. */
function withDiagnosis(error: BrokenModel, { scenario, properties }: Job): ModelError {
  const place = placeOfFault([scenario.protocol, ...scenario.attackers, ...properties], error);
  const more = error.stepsLeftOut > 0 ? [`  ... and ${counted(error.stepsLeftOut, 'more step')}`] : [];
  const run = error.trace
    ? ['', 'The run that led there:', '', ...indented([...traceLines(error.trace), ...more])]
    : [];
  const message = [place + error.message, ...run].join('\n');
  return Object.assign(new ModelError(error.fault, message), { cause: error.cause });
}

export function diagnosing<R>(job: Job, work: () => Promise<R>): Promise<R> {
  return work().catch((error) => Promise.reject(error instanceof BrokenModel ? withDiagnosis(error, job) : error));
}
