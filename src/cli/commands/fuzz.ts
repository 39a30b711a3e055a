import type { Command } from 'commander';
import { type FuzzOptions, fuzz, hasPassed } from '../../commands/fuzz.js';
import { counted } from '../../report/words.js';
import type { FuzzProgress } from '../../stages/fuzzing/random-runs.js';
import { SHAPES } from '../../topology/shapes.js';
import type { Report } from '../../verdict/result.js';
import * as flags from '../options.js';
import { conclude, type OutcomeFlags, tryOutputs, withOutput } from '../outcome.js';
import { EXIT, type Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('look for attacks with random runs on large networks, and shrink what turns up')
    .argument('<protocol>', 'a built-in id, or a .ts or .js file')
    .option('--nodes <n>', 'each network has exactly this many nodes (default: 20)', flags.number)
    .option('--runs <n>', 'how many runs (default: 1000, or with --time as many as fit)', flags.number)
    .option('--seed <n>', 'repeats a search (default: a new one, which is printed)', flags.number)
    .option('--shape <shapes>', `${SHAPES.join(', ')}; may be repeated (default: all)`, flags.repeated(flags.commaList))
    .option(
      '--workers <n>',
      'threads, each of which takes a share of the runs and a seed of its own (default: 1)',
      flags.number,
    )
    .option('--no-shrink', 'report a violation as it was found');
  for (const add of [
    flags.attackerOptions,
    flags.questionOptions,
    flags.topologyOptions,
    flags.limitOptions,
    flags.outcomeOptions,
  ])
    add(command);
  flags.example(command, 'fuzz risaodv --nodes 50', 'fuzz my-defence.ts --attacker low-seq --link-changes 2 --time 60');

  command.action(
    async (
      protocol: string,
      { json, out, expect, verbose, ...options }: FuzzOptions & flags.RepeatedFlags & OutcomeFlags,
    ) => {
      tryOutputs({ folder: out });
      const onProgress = ({ runs, seconds, shrinking }: FuzzProgress): void =>
        terminal.progress(
          () =>
            `${counted(runs, 'run')}, ${seconds.toFixed(0)} s${shrinking ? `: shrinking a violation of ${shrinking}` : ''}`,
        );
      await withOutput<Report>(
        (onPartial) => fuzz(protocol, { ...flags.libraryOptions(options), ...terminal.hooks(), onProgress, onPartial }),
        (report) => {
          conclude(report, { json, out, expect, verbose }, terminal);
          if (expect === undefined && hasPassed(report)) terminal.exitCode = EXIT.ok;
        },
      );
    },
  );
}
