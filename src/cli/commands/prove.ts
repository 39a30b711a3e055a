import type { Command } from 'commander';
import { type ProveOptions, prove } from '../../commands/prove.js';
import {
  add,
  attackerOptions,
  example,
  flowOptions,
  limitOptions,
  number,
  outcomeOptions,
  propertyOption,
} from '../options.js';
import { conclude, type OutcomeFlags, tryOutputs } from '../outcome.js';
import type { Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('prove safety on any number of nodes, under any loss, mobility and timing')
    .argument('<protocol>', 'a built-in id, or a .ts or .js file')
    .option('--nodes <n>', 'only networks of up to this many nodes (default: any number)', number)
    .option('--caps <level>', 'how wide the caps are, from 1 (default: the widest that closes quickly)', number);
  add(command, attackerOptions, propertyOption, flowOptions, limitOptions, outcomeOptions);
  example(command, 'prove aran --attacker general --set attacker.about=flows --property route-validity');
  command.action(async (protocol: string, { json, out, expect, verbose, ...options }: ProveOptions & OutcomeFlags) => {
    tryOutputs({ folder: out });
    conclude(await prove(protocol, { ...options, ...terminal.hooks() }), { json, out, expect, verbose }, terminal);
  });
}
