import type { Command } from 'commander';
import { type InitOptions, init } from '../../commands/init.js';
import { example, jsonOption } from '../options.js';
import type { Terminal } from '../terminal.js';

export default function define(command: Command, terminal: Terminal): void {
  command
    .description('write a working defence to start from')
    .argument('<file>', 'a new .ts or .js file')
    .option(
      '--base <protocol>',
      'aodv or dsr, or a copy of the example trust, two-hop-ack or monitors (default: aodv)',
    );
  example(jsonOption(command), 'init my-defence.ts', 'init my-defence.ts --base dsr');

  command.action((file: string, { json, base }: InitOptions & { json?: boolean }) => {
    init(file, { base });
    terminal.show(json, { file }, () => `Wrote ${file}. Now try: npx holecheck check ${file}`);
  });
}
