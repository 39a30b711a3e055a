// A command that may run a user's model runs in a child process, so that the model can neither hang it nor speak for it.
// The parent owns standard output, the signals and the exit code. A thread in the child, the watchdog, looks on.

/** The child's files beyond the usual three: the real standard output, and a socket from the parent to the watchdog. */
export const REAL_OUTPUT = 3;
export const WATCHDOG_SOCKET = 4;

/** From the child's main thread. Both streams take this way, to keep their order. With `listens`, an interruption gives a report, and no longer just ends it. */
export type ChildMessage =
  { readonly out: string } | { readonly err: string } | { readonly listens: true } | { readonly exitCode: number };

/** Why the watchdog gave up. */
export interface Alarm {
  readonly message: string;
  readonly exitCode: number;
}

export interface WatchdogData {
  /** Counts up for as long as the main thread's event loop turns. */
  readonly heartbeat: Int32Array;
  readonly args: readonly string[];
}

export const HEARTBEAT_MS = 50;
