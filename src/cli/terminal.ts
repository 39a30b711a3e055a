// What a command may do to the outside world.
import type { Verdict } from '../search/search-result.js';
import { formatJson } from '../support/json.js';

export interface Streams {
  /** May return a promise, for a writer of long output to wait on. */
  out(text: string): unknown;
  /** Default: standard input. */
  readonly input?: NodeJS.ReadableStream;
  /** Whether nobody reads standard output any more. */
  readonly isClosed?: boolean;
  err(text: string): void;
  /** Whether standard error is a terminal. */
  readonly isTerminal: boolean;
  /** From this call on, Ctrl-C aborts the signal instead of ending the process. */
  interruption(): AbortSignal;
}

export const EXIT = { ok: 0, violated: 1, badInput: 2, undecided: 3 } as const;

export function exitCodeOf(verdict: Verdict, expected?: Verdict): number {
  const code = verdict === 'holds' ? EXIT.ok : verdict === 'violated' ? EXIT.violated : EXIT.undecided;
  return expected === undefined ? code : verdict === expected ? EXIT.ok : code || EXIT.violated;
}

const PROGRESS_MS = 200;

/** Names from users' files must not steer the terminal. */
const harmless = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?');

export class Terminal {
  exitCode: number = EXIT.ok;
  #progressAt = performance.now();
  #hasProgress = false;

  constructor(readonly streams: Streams) {}

  /** Prints the value as JSON, or else its text. */
  show(isJson: boolean | undefined, value: unknown, text: () => string): void {
    this.#clearProgress();
    this.streams.out(`${isJson ? formatJson(value) : harmless(text())}\n`);
  }

  /** Goes to standard error. */
  tell(text: string): void {
    this.#clearProgress();
    this.streams.err(`${harmless(text)}\n`);
  }

  /** One line that is drawn again and again, on a terminal only. */
  progress(text: () => string): void {
    if (performance.now() - this.#progressAt < PROGRESS_MS || !this.streams.isTerminal) return;
    this.#progressAt = performance.now();
    this.#hasProgress = true;
    this.streams.err(`\r\x1b[K${harmless(text()).slice(0, 79)}`);
  }

  /** The options that tie a long job to this terminal. */
  hooks(): { signal: AbortSignal; onWarning: (warning: string) => void } {
    return { signal: this.streams.interruption(), onWarning: (warning) => this.tell(`warning: ${warning}`) };
  }

  #clearProgress(): void {
    if (this.#hasProgress) this.streams.err('\r\x1b[K');
    this.#hasProgress = false;
  }
}
