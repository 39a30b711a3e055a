import type { Command } from 'commander';
import { explain } from '../../commands/explain.js';
import { explanationText } from '../../report/explanation-text.js';
import { example, jsonOption } from '../options.js';
import type { Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description("print a model's claim, rules, parameters and statecharts")
    .argument('<id>', 'a protocol, an attacker or a property: a built-in id, or a .ts or .js file');
  example(jsonOption(command), 'explain brtcm', 'explain my-defence.ts');

  command.action(async (id: string, { json }: { json?: boolean }) => {
    const explanation = await explain(id);
    terminal.show(json, explanation, () => explanationText(explanation));
  });
}
