import type { Command } from 'commander';
import { type FuzzOptions, fuzz, hasPassed } from '../../commands/fuzz.js';
import { counted } from '../../report/words.js';
import type { FuzzProgress } from '../../stages/fuzzing/random-runs.js';
import type { Report } from '../../verdict/result.js';
import * as flags from '../options.js';
import { conclude, type OutcomeFlags, tryOutputs, withOutput } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('look for attacks with random runs on large networks, and shrink what turns up')
    .argument('<protocol>', 'a built-in id, or a .ts or .js file')
    .option('--nodes <n>', 'each network has exactly this many nodes (default: 20)', flags.number)
    .option(
      '--workers <n>',
      'threads, each of which takes a share of the runs and a seed of its own (default: 1)',
      flags.number,
    );
  flags.add(
    command,
    flags.randomOptions,
    flags.attackerOptions,
    flags.questionOptions,
    flags.topologyOptions,
    flags.limitOptions,
    flags.outcomeOptions,
  );
  flags.example(command, 'fuzz risaodv --nodes 50', 'fuzz my-defence.ts --attacker low-seq --link-changes 2 --time 60');

  command.action(async (protocol: string, { json, out, expect, verbose, ...options }: FuzzOptions & OutcomeFlags) => {
    tryOutputs({ folder: out });
    const onProgress = ({ runs, seconds, shrinking }: FuzzProgress): void =>
      terminal.progress(
        () =>
          `${counted(runs, 'run')}, ${seconds.toFixed(0)} s${shrinking ? `: shrinking a violation of ${shrinking}` : ''}`,
      );
    await withOutput<Report>(
      (onPartial) => fuzz(protocol, { ...options, ...terminal.hooks(), onProgress, onPartial }),
      (report) => {
        conclude(report, { json, out, expect, verbose }, terminal);
        if (expect === undefined && hasPassed(report)) terminal.exitCode = EXIT.ok;
      },
    );
  });
}
