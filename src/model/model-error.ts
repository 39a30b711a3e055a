import { HolecheckError } from '../support/errors.js';

export type ModelFault =
  | 'definition'
  | 'throws'
  | 'mutation'
  | 'nondeterminism'
  | 'node-order'
  | 'endless-loop'
  | 'unbounded'
  | 'not-data'
  | 'bad-frame'
  | 'made-up-token';

/** A broken model, which gets a diagnosis and no verdict. The layers above add the event and the trace. */
export class ModelError extends HolecheckError {
  constructor(
    readonly fault: ModelFault,
    message: string,
  ) {
    super(`model-${fault}`, message);
  }
}

const SPOILING: readonly ModelFault[] = ['definition', 'mutation', 'nondeterminism', 'node-order', 'not-data'];

/** Whether a fault casts doubt on the searches of the same model that did not meet it. */
export const spoilsResults = (error: unknown): boolean =>
  error instanceof HolecheckError && SPOILING.some((fault) => error.code === `model-${fault}`);
