import type { Command } from 'commander';
import { merge } from '../../commands/merge.js';
import { example, outcomeOptions } from '../options.js';
import { conclude, type OutcomeFlags } from '../outcome.js';
import type { Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('join the reports of shards into one verdict')
    .argument('<files...>', 'what `check --shard i/N --json` printed');
  example(outcomeOptions(command), 'merge shard-*.json');

  command.action(async (files: string[], flags: OutcomeFlags) => conclude(await merge(files), flags, terminal));
}
