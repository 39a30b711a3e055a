/** A fault in what the user gave us. The command line prints its message and exits with 2. */
export class HolecheckError extends Error {
  override name = 'HolecheckError';

  constructor(
    /** Stable across releases, unlike the message. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** A bad option or combination of options. */
export class UsageError extends HolecheckError {
  constructor(message: string) {
    super('usage', message);
  }
}

/** A file that cannot be read, with the place and the cause. */
export class InputError extends HolecheckError {
  constructor(file: string, line: number | undefined, cause: string) {
    super('input', `${file}${line === undefined ? '' : `:${line}`}: ${cause}`);
  }
}

/** A user's code that cost its thread, as by an endless loop. */
export class UnrulyModel extends HolecheckError {
  constructor(message: string) {
    super('model-unruly', message);
  }
}

/** Thrown through a search when a limit cuts it short. */
export class Stopped extends Error {
  constructor(
    readonly limit: 'time' | 'memory' | 'states' | 'interrupt' | 'worker' | 'driver' | 'disk',
    message: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const asStop = (error: unknown): Promise<Stopped> =>
  error instanceof Stopped ? Promise.resolve(error) : Promise.reject(error);

/** The result of `work`, or nothing if a limit stops it. */
export function unlessStopped<V>(work: Promise<V>): Promise<V | undefined> {
  return work.catch((error) => asStop(error).then(() => undefined));
}

/** The limit that stopped `work`, if one did. */
export function stopOf(work: Promise<unknown>): Promise<Stopped | undefined> {
  return work.then(() => undefined, asStop);
}
