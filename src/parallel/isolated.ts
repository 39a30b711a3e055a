// Where a command runs. With a user's file it gets a thread of its own, which can be watched, patched and ended.
import { namesFile } from '../load/load.js';
import { watchingSources } from '../machine/sealing.js';
import { limitsOf, type QuestionOptions, type ResourceOptions } from '../options/options.js';
import { Budget } from '../search/budget.js';
import { hasOwner } from '../support/pulse.js';
import { type Arguments, Thread } from './thread.js';

/** To start a thread takes longer than a small check, so one is kept for the next command. */
let spare: Thread | undefined;

/** A graphology graph would lose its methods on the way. */
function sendable(options: QuestionOptions): object {
  const graph = Object(options.topology);
  return typeof graph.export === 'function' ? { ...options, topology: graph.export() } : options;
}

/** `task` is the name of `work` in `src/worker.ts`. `models` are the ids, files and values that it will load. */
export async function isolated<A extends Arguments, O>(
  task: string,
  work: (...args: A) => Promise<O>,
  args: A,
  models?: readonly unknown[],
): Promise<O> {
  const options = args.at(-1) as ResourceOptions & QuestionOptions;
  const given = (models ?? [args[0], options.attacker, options.property]).flat().filter((each) => each !== undefined);
  if (hasOwner()) return work(...args);
  // A value cannot leave its thread.
  if (!given.every((model) => typeof model === 'string')) return watchingSources(() => work(...args));
  if (!given.some(namesFile)) return work(...args);

  const budget = new Budget(limitsOf(options));
  const thread = spare?.isIdle && spare.megabytes === budget.megabytes ? spare : new Thread(budget.megabytes);
  if (thread === spare) spare = undefined;
  try {
    return await thread.run<O>(task, [...args.slice(0, -1), sendable(options)], budget);
  } finally {
    void spare?.close();
    spare = thread;
  }
}
