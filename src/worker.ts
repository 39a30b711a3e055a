// What each thread of the pool runs.
import { offerLibrary } from './load/library.js';
import type { Answer, Order, Task } from './parallel/pool.js';
import { HolecheckError } from './support/errors.js';

const POLL_MS = 20;

offerLibrary(() => import('./index.js'));

export default async function work({ task, input, stop }: Order): Promise<Answer<unknown>> {
  const run: Task<unknown, unknown> = (await import(`./parallel/tasks/${task}.js`)).default;
  const interrupt = new AbortController();
  const look = (): unknown => Atomics.load(stop, 0) === 1 && interrupt.abort();
  const poll = setInterval(look, POLL_MS);
  look();
  try {
    return { output: await run(input, interrupt.signal) };
  } catch (error) {
    // An error loses its class on the way to the main thread.
    if (error instanceof HolecheckError) return { error: { code: error.code, message: error.message } };
    throw error;
  } finally {
    clearInterval(poll);
  }
}
