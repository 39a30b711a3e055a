// holecheck/vitest: importing it adds the matchers to vitest's `expect`.
import { basename, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, type RunnerTestCase, test } from 'vitest';
import type { CheckOptions } from './commands/check.js';
import type { ConformOptions } from './commands/conform.js';
import type { DiffOptions } from './commands/diff.js';
import type { FuzzOptions } from './commands/fuzz.js';
import {
  type Assessment,
  assessCheck,
  assessConformance,
  assessDiff,
  assessFuzz,
  replayFile,
} from './commands/regression.js';
import type { ReplayOptions } from './commands/replay.js';
import { counterexampleFiles } from './counterexample/files.js';
import type { Protocol } from './model/protocol.js';
import './index.js';
import { UsageError } from './support/errors.js';

type Attackers = NonNullable<CheckOptions['attacker']>;

/**
 * They take a protocol, its id or its file. A vacuous or unfinished search fails each of them, with `.not` too. So does
 * a script that wins only once it improvises, unless `caveats` is false.
 */
export interface HolecheckMatchers {
  /** Every property holds on every network within the bounds. With `.not`: some property is violated. */
  toWithstand(attacker: Attackers, options?: Omit<CheckOptions, 'attacker'>): Promise<void>;
  /** Some random runs were non-vacuous, and none violated. The seed is 1 unless given. With `.not`: one violated. */
  toSurviveFuzzing(attacker: Attackers, options?: Omit<FuzzOptions, 'attacker'>): Promise<void>;
  /** No search finds a change from `old`, which may also be a file at a git revision. With `.not`: one does. */
  toBehaveLike(old: string | Protocol, options?: DiffOptions): Promise<void>;
  /** No search finds an attack that `old` withstands. With `.not`: one does. */
  toBeNoWorseThan(old: string | Protocol, options?: DiffOptions): Promise<void>;
  /** The model and the real code agree on random runs. The seed is 1 unless given. With `.not`: they differ on one. */
  toConform(options?: ConformOptions): Promise<void>;
}

declare module 'vitest' {
  // Its type parameters differ between releases of vitest. Each has a default, so a declaration with none fits all.
  interface Matchers extends HolecheckMatchers {}
}

interface MatcherState {
  readonly isNot: boolean;
  /** Older releases of vitest do not tell it. */
  readonly task?: Readonly<RunnerTestCase>;
}

async function outcome(
  assessment: Promise<Assessment>,
  { isNot, task }: MatcherState,
): Promise<{ pass: boolean; message: () => string }> {
  let isPending = true;
  // Among concurrent tests, vitest may take another one for the caller.
  if (task?.result?.state === 'run' && !task.concurrent)
    task.context.onTestFinished(() => {
      if (isPending && task.result?.state !== 'fail')
        throw new UsageError('the test ended before its holecheck matcher did. Put `await` before `expect`.');
    });
  const { isSafe, message, caveats } = await assessment.finally(() => {
    isPending = false;
  });
  // biome-ignore lint/style/noRestrictedGlobals: vitest shows this under the test's name
  if (isSafe && !isNot && caveats.length > 0) console.warn(`holecheck: ${caveats.join('\n')}`);
  return { pass: isSafe ?? isNot, message: () => message };
}

expect.extend({
  toWithstand(protocol, attacker, options) {
    return outcome(assessCheck(protocol, attacker, options), this);
  },
  toSurviveFuzzing(protocol, attacker, options) {
    return outcome(assessFuzz(protocol, attacker, options), this);
  },
  toBehaveLike(protocol, old, options) {
    return outcome(assessDiff(protocol, old, true, options), this);
  },
  toBeNoWorseThan(protocol, old, options) {
    return outcome(assessDiff(protocol, old, false, options), this);
  },
  toConform(protocol, options) {
    return outcome(assessConformance(protocol, options), this);
  },
});

export interface CounterexampleTestOptions extends ReplayOptions {
  /** What each attack must turn out to be. Default `fixed`; `works` guards a corpus of known attacks. */
  readonly expect?: 'fixed' | 'works';
  /** For each test, in milliseconds. Default 60,000. */
  readonly timeout?: number;
}

/** Declares one test for each saved counterexample in a folder and below it. */
export function testCounterexamples(folder: string | URL, options: CounterexampleTestOptions = {}): void {
  const { expect: expected = 'fixed', timeout = 60_000, ...rest } = options;
  if (expected !== 'fixed' && expected !== 'works')
    throw new UsageError(`expect must be fixed or works, not ${expected}.`);
  const path = folder instanceof URL ? fileURLToPath(folder) : folder;
  const files = counterexampleFiles(path);
  describe(`counterexamples in ${basename(path)}`, () => {
    // An empty folder must not pass for a clean bill.
    if (files.length === 0) test('exist', () => expect.fail(`there is no counterexample in ${path}.`));
    for (const file of files) {
      test(`${relative(path, file) || basename(file)} ${expected === 'fixed' ? 'is fixed' : 'still works'}`, {
        timeout,
      }, async ({ signal }) => {
        const complaints = await replayFile(file, expected, { signal, ...rest });
        if (complaints.length > 0) expect.fail(complaints.join('\n\n'));
      });
    }
  });
}
