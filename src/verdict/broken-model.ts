import type { Trace } from '../counterexample/format.js';
import { Naming } from '../counterexample/naming.js';
import { narrate } from '../counterexample/record.js';
import { ModelError } from '../model/model-error.js';
import type { NodeStates } from '../network/node-states.js';
import { ReactionError } from '../network/reactions.js';
import { GrowthError } from '../search/growth.js';
import { FaultOnRun } from '../search/sweep/sweep.js';

/** A model's fault in people's words, with the start of a run that leads to it. */
export class BrokenModel extends ModelError {
  constructor(
    error: ModelError,
    message: string,
    readonly trace?: Trace,
    /** How many more steps the run has. */
    readonly stepsLeftOut = 0,
  ) {
    super(error.fault, message);
    this.cause = error.cause;
  }
}

const MAX_STEPS = 25;

export function explainFault(thrown: ModelError, states: NodeStates, names: readonly string[]): BrokenModel {
  const error = thrown instanceof FaultOnRun ? thrown.error : thrown;
  const naming = new Naming(names);
  let message = naming.text(error.message);
  if (error instanceof GrowthError)
    message = `the model ${error.model} is broken: at node ${naming.text(error.self)}, ${message}`;
  if (error instanceof ReactionError) {
    const { local, event } = error;
    const { type, ...details } = (event.type.startsWith('holecheck.') ? event.event : event) as typeof event;
    const charts = local.charts.map(
      ({ chart, key, state }) => `${chart}${key ? `(${key})` : ''}: ${JSON.stringify(state)}`,
    );
    message = [
      `the model ${error.model} is broken: ${message}`,
      `  node:  ${naming.text(`${local.self} (${charts.join(', ') || 'not started'})`)}`,
      `  event: ${type} ${JSON.stringify(naming.brief(details))}`,
    ].join('\n');
  }
  if (!(thrown instanceof FaultOnRun)) return new BrokenModel(error, message);
  const { links, steps } = thrown.run;
  try {
    const trace = narrate(states, names, { links, steps: steps.slice(0, MAX_STEPS + 1) });
    return new BrokenModel(error, message, trace, steps.length - 1 - trace.steps.length);
  } catch {
    // Telling the run calls the model's views, which may be what is broken.
    return new BrokenModel(error, message);
  }
}

/** Explains a model's fault that `work` meets. `where` has the cache and the names of the network at that moment. */
export async function explaining<R>(
  where: { readonly states: NodeStates; readonly names: readonly string[] },
  work: () => Promise<R>,
): Promise<R> {
  try {
    return await work();
  } catch (error) {
    const isNew = error instanceof ModelError && !(error instanceof BrokenModel);
    throw isNew ? explainFault(error, where.states, where.names) : error;
  }
}
