import type { Job } from '../job/job.js';
import { ModelError } from '../model/model-error.js';
import { traceLines } from '../report/trace-text.js';
import { counted, indented } from '../report/words.js';
import { BrokenModel } from '../verdict/broken-model.js';
import { placeOfFault } from './load.js';

/** Adds to a broken model's message the line of the user's file, and the run that led there. */
export function withDiagnosis(error: unknown, { scenario, properties }: Job): unknown {
  if (!(error instanceof BrokenModel)) return error;
  const place = placeOfFault([scenario.protocol, ...scenario.attackers, ...properties], error);
  const more = error.stepsLeftOut > 0 ? [`  ... and ${counted(error.stepsLeftOut, 'more step')}`] : [];
  const run = error.trace
    ? ['', 'The run that led there:', '', ...indented([...traceLines(error.trace), ...more])]
    : [];
  const message = [place + error.message, ...run].join('\n');
  return Object.assign(new ModelError(error.fault, message), { cause: error.cause });
}
